import { UsageError } from "../core/errors.js";
import { MAX_THREADS } from "../core/limits.js";
import { Run } from "../run/run.js";
import { CONSISTENCIES, LEARNING_MODES } from "../search/options.js";
import { FlatZincWriter } from "../syntax/flatzinc/solution-writer.js";
import { parseFlatZinc } from "../syntax/parse.js";
import { deadlineOf, shareOf, wholeNumber } from "./arguments/numbers.js";
import { shortcutsOfEnvironment } from "./arguments/shortcuts.js";
import { runCommand } from "./process/command.js";
import { Interruption } from "./process/interruption.js";
import { FlatZincReport } from "./streams/flatzinc-report.js";
import { openText } from "./streams/input.js";
import { warn } from "./streams/messages.js";
import { openOutput } from "./streams/output.js";

/** MiniZinc passes on any integer, even of 64 bits. */
function seedOf(text = "0"): number {
  if (!/^-?\d+$/.test(text)) throw new UsageError(`-r takes an integer, not "${text}"`);
  return Number(BigInt.asUintN(32, BigInt(text)));
}

/** MiniZinc's temporary file is gone by the time that anybody reads a message, so it is not named. */
const nameOf = (source: string): string =>
  /[/\\](mznfile\w{6}|tmp\w+\.tmp)\.fzn$/.test(source) ? "<compiled model>" : source;

runCommand({
  name: "fzn-minion",
  description: "Solve a FlatZinc model, as a solver for MiniZinc",
  args: {
    file: { type: "positional", default: "-", description: "The model, perhaps gzipped; - is standard input" },
    "all-solutions": { type: "boolean", alias: "a", description: "Write every solution, or every improving one" },
    "num-solutions": { type: "string", alias: "n", valueHint: "N", description: "Stop after N solutions" },
    intermediate: { type: "boolean", alias: "i", description: "Write every improving solution" },
    "free-search": { type: "boolean", alias: "f", description: "Let the solver pick its own order" },
    parallel: { type: "string", alias: "p", valueHint: "N", default: "1", description: "Search on N threads" },
    "random-seed": { type: "string", alias: "r", valueHint: "N", description: "Seed for random choices" },
    "time-limit": { type: "string", alias: "t", valueHint: "MS", description: "Stop after MS milliseconds" },
    statistics: { type: "boolean", alias: "s", description: "End with statistics" },
    verbose: { type: "boolean", alias: "v", description: "Log progress to standard error" },
    learn: { type: "enum", options: [...LEARNING_MODES], valueHint: "MODE", description: "Learn from failure" },
    preprocess: {
      type: "enum",
      options: [...CONSISTENCIES],
      valueHint: "LEVEL",
      description: "Consistency to enforce before search",
    },
    check: { type: "boolean", description: "Verify every solution, and not just a sample" },
    "node-limit": { type: "string", valueHint: "N", description: "Stop after N nodes" },
    gap: {
      type: "string",
      valueHint: "SHARE",
      description: "Stop once the optimum is proved within SHARE, such as 1%",
    },
  },
  examples: ["minizinc --solver minion model.mzn data.dzn", "fzn-minion -a -s model.fzn"],
  async run(args) {
    // As in other FlatZinc solvers, 0 lifts a limit.
    const wanted = wholeNumber("-n", args["num-solutions"], 0);
    const milliseconds = wholeNumber("-t", args["time-limit"], 0);
    const threads = wholeNumber("-p", args.parallel, 0, MAX_THREADS) || undefined;
    const seed = seedOf(args["random-seed"]);
    const nodeLimit = wholeNumber("--node-limit", args["node-limit"], 0) || undefined;
    const gap = shareOf("--gap", args.gap);
    const deadline = milliseconds ? deadlineOf("-t", String(milliseconds / 1000)) : undefined;
    const report = new FlatZincReport(openOutput(), args);
    const interruption = new Interruption();
    const { source, text, admit } = openText(args.file);
    const onWarning = args["free-search"] ? undefined : warn;
    const parsed = await interruption.race(parseFlatZinc(text, nameOf(source), { onWarning }), deadline);
    if (!parsed) report.unread();
    else {
      const { model, outline } = parsed;
      await admit(model);
      const wantsSeveral = args["all-solutions"] || wanted !== undefined;
      const limit = wanted || (wantsSeveral || model.objective ? Infinity : 1);
      const enumerates = limit > 1 && !model.objective;
      const mayRepeat = enumerates && outline.searchesHidden;
      const writer = new FlatZincWriter(model, outline.outputs);
      const run = new Run(model, {
        terms: writer.terms,
        limit: mayRepeat ? Infinity : limit,
        free: args["free-search"] || !(outline.hasSearch || enumerates),
        threads,
        seed,
        deadline,
        nodeLimit,
        gap,
        learn: args.learn,
        preprocess: args.preprocess,
        check: args.check,
        shortcuts: shortcutsOfEnvironment(),
        signal: interruption.signal,
        onPhase: (phase) => report.phase(phase),
      });
      const keepsLast = model.objective !== undefined && !wantsSeveral && !args.intermediate;
      await report.search(run, { model, outline, writer, limit, mayRepeat, keepsLast });
    }
    await interruption.endIfReceived();
  },
});
