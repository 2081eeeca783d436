import type { Model } from "../ir/model.js";
import { Columns } from "../ir/template.js";
import { Run } from "../run/run.js";
import type { ClassicIo } from "./io.js";
import { remainderOf } from "./remainder.js";
import type { Result } from "./report.js";
import type { SelfTest } from "./self-test.js";
import type { Settings } from "./settings.js";
import { SolutionPrinter } from "./solution-printer.js";
import { JsonTree } from "./tree-json.js";
import { TextTree } from "./tree-text.js";
import { type TreeFormat, TreeTrace } from "./tree-trace.js";

/**
 * Searches as the switches ask, and writes the solutions and the tree as it goes. If it was asked for and
 * a limit was met, `remainder` is the model of what is left.
 */
export async function search(
  model: Model,
  settings: Settings,
  io: ClassicIo,
  test?: SelfTest,
): Promise<Result & { readonly remainder?: Model }> {
  const { report } = io;
  const columns = new Columns();
  const printer = new SolutionPrinter(model, settings, io, columns);
  const inspect = test?.inspector(model, columns);
  const trees: TreeFormat[] = [];
  if (settings.dumpTree) trees.push(new TextTree(io.stdout));
  if (io.files.dumptreejson) trees.push(new JsonTree(io.files.dumptreejson));
  const trace = trees.length > 0 ? new TreeTrace(trees) : undefined;
  // Minion counts the node at which it stops, but does not examine it.
  const nodeLimit = settings.nodeLimit === undefined ? undefined : Math.max(0, settings.nodeLimit - 1);
  const run = new Run(model, {
    ...settings.search,
    terms: columns.terms,
    limit: settings.solutionLimit ?? (settings.findAll || test?.findsAll || model.objective ? Infinity : 1),
    nodeLimit,
    check: settings.check,
    deadline: settings.deadline,
    signal: io.signal,
    threads: settings.threads,
    resumable: settings.resume !== undefined,
    observer: trace,
    onPhase(phase, { problem }) {
      if (phase === "compiled") trace?.attach(problem);
      report.endPhase(phase, problem);
    },
  });

  const width = columns.terms.length;
  for await (const batch of run.batches()) {
    if (inspect) for (let i = 0; i < batch.count; i++) inspect(batch.values.subarray(i * width, (i + 1) * width));
    await printer.print(batch, { solutions: run.solutions, nodes: run.nodes, seconds: report.elapsed }, () => {
      for (const tree of trees) tree.solution();
    });
  }
  const { status, solutions, nodes } = run;
  for (const tree of trees) tree.finish(status !== "stopped" && status !== "solved");
  printer.finish();
  const isCutShort = status === "stopped" || (status === "solved" && settings.solutionLimit !== undefined);
  const remainder = settings.resume && isCutShort ? remainderOf(model, run.remaining(), run.best) : undefined;
  if (status !== "stopped") return { solutions, nodes, remainder };
  const isOutOfTime = io.signal.aborted || Date.now() >= (settings.deadline ?? Infinity);
  return { solutions, nodes: isOutOfTime ? nodes : nodes + 1, stoppedBy: isOutOfTime ? "time" : "nodes", remainder };
}
