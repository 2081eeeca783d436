import { UsageError } from "../core/errors.js";
import { MAX_THREADS } from "../core/limits.js";
import type { Model } from "../ir/model.js";
import { readModel } from "../ir/read-model.js";
import { VALUE_ORDERS } from "../ir/records.js";
import { SolutionWriter, shownNames } from "../ir/solution-writer.js";
import type { SummaryRecord } from "../ir/solutions.js";
import { objectivesOf } from "../run/objectives.js";
import { Run } from "../run/run.js";
import { CONSISTENCIES, LEARNING_MODES, VAR_ORDERS } from "../search/options.js";
import { deadlineOf, secondsOf, shareOf, wholeNumber } from "./arguments/numbers.js";
import { shortcutsOfEnvironment } from "./arguments/shortcuts.js";
import { Destination } from "./durable/destination.js";
import { runCommand } from "./process/command.js";
import { EXIT_DONE, EXIT_NO, EXIT_STOPPED } from "./process/exit-codes.js";
import { Interruption } from "./process/interruption.js";
import { openText } from "./streams/input.js";
import { warn } from "./streams/messages.js";
import type { Output } from "./streams/output.js";
import { objectiveFields, ProgressLine } from "./streams/progress-line.js";
import { uptime } from "./supervision/handover.js";

type Result = Pick<Run, "status" | "solutions" | "nodes"> & Partial<Pick<Run, "best" | "bound">>;

const DEFAULT_INTERVAL = "10";

async function writeSolutions(
  run: Run,
  writer: SolutionWriter | undefined,
  output: Output,
  progress: ProgressLine,
): Promise<void> {
  try {
    for await (const { values, count } of run.batches()) {
      if (!writer) continue;
      progress.makeWay();
      if (!output.write(writer.write(values, count, run.solutions - count + 1)) || output.isTerminal)
        await output.flush();
    }
  } finally {
    progress.end();
  }
}

function summaryOf(result: Result, model: Model | undefined): SummaryRecord {
  const { status, solutions, nodes } = result;
  const seconds = Number(uptime().toFixed(3));
  const part = { part: model?.part?.index, of: model?.part?.of };
  return { type: "summary", status, solutions, nodes, seconds, ...objectivesOf(result, model?.objective), ...part };
}

runCommand({
  name: "minion-solve",
  description: "Solve a model, and write each solution as a line of JSON",
  args: {
    file: { type: "positional", default: "-", description: "The model's IR; - is standard input" },
    all: { type: "boolean", description: "Find every solution" },
    limit: { type: "string", valueHint: "N", description: "Find at most N solutions" },
    count: { type: "boolean", description: "Write only the number of solutions" },
    show: { type: "string", valueHint: "NAMES", description: "Variables to write: names with commas between, or all" },
    summary: { type: "boolean", description: "End with a summary record" },
    output: {
      type: "string",
      valueHint: "FILE",
      default: "-",
      description: "Write to FILE, in step with the checkpoint; - is standard output",
    },
    "time-limit": { type: "string", valueHint: "S", description: "Stop after S seconds" },
    "node-limit": { type: "string", valueHint: "N", description: "Stop after N nodes" },
    gap: {
      type: "string",
      valueHint: "SHARE",
      description: "Stop once the optimum is proved within SHARE, such as 1%",
    },
    "var-order": {
      type: "enum",
      options: [...VAR_ORDERS],
      valueHint: "ORDER",
      description: "Replace the variable heuristic",
    },
    "val-order": {
      type: "enum",
      options: [...VALUE_ORDERS],
      valueHint: "ORDER",
      description: "Replace the value order",
    },
    seed: { type: "string", valueHint: "N", description: "Seed for random orders" },
    preprocess: {
      type: "enum",
      options: [...CONSISTENCIES],
      valueHint: "LEVEL",
      description: "Consistency to enforce before search",
    },
    learn: {
      type: "enum",
      options: [...LEARNING_MODES],
      valueHint: "MODE",
      default: "auto",
      description: "Learn from failure",
    },
    free: { type: "boolean", description: "Let the solver pick its own order" },
    check: { type: "boolean", description: "Verify every solution, and not just a sample" },
    proof: {
      type: "string",
      valueHint: "FILE",
      description: "Write a certificate of the answer to FILE, for minion-check; gzipped if it ends in .gz",
    },
    threads: {
      type: "string",
      valueHint: "N",
      description: "Search on N threads; by default all cores, once a run proves long",
    },
    checkpoint: {
      type: "string",
      valueHint: "FILE",
      description: "Save the remaining work in FILE, and resume from it",
    },
    "checkpoint-interval": {
      type: "string",
      valueHint: "S",
      description: `Save every S seconds; by default ${DEFAULT_INTERVAL}`,
    },
  },
  examples: [
    "minion-parse model.minion | minion-solve --all | minion-print",
    "minion-solve --all --count model.ir",
    "minion-solve --all --count --proof model.proof model.ir",
    "minion-solve --free --time-limit 60 model.ir | tail -1 | jq .objective",
    "minion-solve --all --checkpoint model.checkpoint --output solutions.ndjson model.ir",
  ],
  async run(args) {
    const limit = wholeNumber("--limit", args.limit, 1);
    const deadline = deadlineOf("--time-limit", args["time-limit"]);
    const options = {
      nodeLimit: wholeNumber("--node-limit", args["node-limit"], 1),
      gap: shareOf("--gap", args.gap),
      seed: wholeNumber("--seed", args.seed, 0),
      threads: wholeNumber("--threads", args.threads, 1, MAX_THREADS),
      varOrder: args["var-order"],
      valOrder: args["val-order"],
      preprocess: args.preprocess,
      learn: args.learn,
      free: args.free,
      check: args.check,
      deadline,
      shortcuts: shortcutsOfEnvironment(),
    };
    const interval = 1000 * secondsOf("--checkpoint-interval", args["checkpoint-interval"] ?? DEFAULT_INTERVAL);
    if (args["checkpoint-interval"] && !args.checkpoint)
      throw new UsageError("--checkpoint-interval needs --checkpoint");
    for (const flag of ["checkpoint", "output", "proof"] as const)
      if (args[flag] === "") throw new UsageError(`--${flag} needs the name of a file`);
    if (args.proof && args.checkpoint)
      throw new UsageError("--proof cannot be used with --checkpoint; minion-split cuts a long search into parts");
    const interruption = new Interruption();
    const destination = new Destination(args, interruption);
    const { source, text, admit } = openText(args.file);
    const model = await interruption.race(readModel(text, source).then(admit), deadline);
    const names = model && shownNames(model, args.show === "all" ? "all" : args.show?.trim().split(/\s*,\s*/));
    await destination.open(model, options);
    const { output, checkpointing } = destination;
    const proof = args.proof ? (await import("./streams/proof-file.js")).openProof(args.proof, args, model) : undefined;
    let result: Result = { status: "stopped", solutions: 0, nodes: 0 };
    if (model && names) {
      const writer = args.count ? undefined : new SolutionWriter(model, names);
      const run = new Run(model, {
        ...options,
        ...proof?.optionsFor(options.shortcuts),
        terms: writer?.terms ?? [],
        limit: limit ?? (args.all || model.objective ? Infinity : 1),
        signal: interruption.signal,
        ...(checkpointing && {
          from: checkpointing.from,
          resumable: true,
          checkpoints: { interval, save: (standing) => checkpointing.save(standing) },
        }),
      });
      const progress = new ProgressLine(run, { objective: model.objective, isFree: args.free }, output.isTerminal);
      await writeSolutions(run, writer, output, progress);
      await checkpointing?.finish(run);
      if (writer && run.solutions > 0 && run.solutions === checkpointing?.from.solutions && run.status !== "stopped")
        warn(`minion-solve: no further solution; earlier runs with ${args.checkpoint} found ${run.solutions}`);
      proof?.conclude(run);
      result = run;
    }
    const { status, solutions } = result;
    // The count of an unfinished part would be added up with the others, and an unread model may be a part.
    const withholdsCount = args.count && status === "stopped" && (!model || model.part !== undefined);
    if (args.count && !withholdsCount) output.writeLine(String(solutions));
    if (args.summary || withholdsCount) output.writeLine(JSON.stringify(summaryOf(result, model)));
    if (status === "unsatisfiable") warn("minion-solve: no solution");
    if (status === "stopped") {
      const figures = [`solutions so far: ${solutions}`, ...objectiveFields(result, model?.objective)];
      warn(`minion-solve: stopped before the answer was complete; ${figures.join(", ")}`);
    }
    await interruption.endIfReceived();
    return status === "unsatisfiable" ? EXIT_NO : status === "stopped" ? EXIT_STOPPED : EXIT_DONE;
  },
});
