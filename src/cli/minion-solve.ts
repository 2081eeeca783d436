import { readModel } from "../ir/read-model.js";
import { VALUE_ORDERS } from "../ir/records.js";
import { SolutionWriter, shownNames } from "../ir/solution-writer.js";
import { CONSISTENCIES, LEARNING_MODES, VAR_ORDERS } from "../search/options.js";
import { Run } from "../search/run.js";
import { runCommand } from "./command.js";
import { EXIT_DONE, EXIT_NO, EXIT_STOPPED } from "./exit-codes.js";
import { openText } from "./input.js";
import { Interruption } from "./interruption.js";
import { warn } from "./messages.js";
import { deadlineOf, wholeNumber } from "./numbers.js";
import { openOutput } from "./output.js";

runCommand({
  name: "minion-solve",
  description: "Solve a model, and write each solution as a line of JSON",
  args: {
    file: { type: "positional", default: "-", description: "The model's IR; - is standard input" },
    all: { type: "boolean", description: "Find every solution" },
    limit: { type: "string", valueHint: "N", description: "Find at most N solutions" },
    count: { type: "boolean", description: "Write only the number of solutions" },
    show: { type: "string", valueHint: "NAMES", description: "What values holds: a comma-separated list, or all" },
    summary: { type: "boolean", description: "End with a summary record" },
    "time-limit": { type: "string", valueHint: "S", description: "Stop after S seconds" },
    "node-limit": { type: "string", valueHint: "N", description: "Stop after N nodes" },
    "var-order": { type: "enum", options: [...VAR_ORDERS], description: "Replace the variable heuristic" },
    "val-order": { type: "enum", options: [...VALUE_ORDERS], description: "Replace the value order" },
    seed: { type: "string", valueHint: "N", description: "Seed for random orders" },
    preprocess: { type: "enum", options: [...CONSISTENCIES], description: "Consistency to enforce before search" },
    learn: { type: "enum", options: [...LEARNING_MODES], default: "auto", description: "Learn from failure" },
    free: { type: "boolean", description: "Let the solver pick its own order" },
    threads: { type: "string", valueHint: "N", description: "Search on N threads" },
  },
  examples: [
    "minion-parse model.minion | minion-solve --all | minion-print",
    "minion-solve --all --count model.ir",
    "minion-solve --free --time-limit 60 model.ir | tail -1 | jq .objective",
  ],
  async run(args) {
    const limit = wholeNumber("--limit", args.limit, 1);
    const deadline = deadlineOf("--time-limit", args["time-limit"]);
    const options = {
      nodeLimit: wholeNumber("--node-limit", args["node-limit"], 1),
      seed: wholeNumber("--seed", args.seed, 0),
      threads: wholeNumber("--threads", args.threads, 1),
      varOrder: args["var-order"],
      valOrder: args["val-order"],
      preprocess: args.preprocess,
      learn: args.learn,
      free: args.free,
      deadline,
    };
    const output = openOutput();
    const interruption = new Interruption();
    const { source, text } = openText(args.file);
    const model = await interruption.race(readModel(text, source), deadline);
    let result: Pick<Run, "status" | "solutions" | "nodes"> = { status: "stopped", solutions: 0, nodes: 0 };
    if (model) {
      const names = shownNames(model, args.show === "all" ? "all" : args.show?.split(","));
      const writer = args.count ? undefined : new SolutionWriter(model, names);
      const run = new Run(model, {
        ...options,
        terms: writer?.terms ?? [],
        limit: limit ?? (args.all || model.objective ? Infinity : 1),
        signal: interruption.signal,
      });
      for await (const { values, count } of run.batches()) {
        if (writer && !output.write(writer.write(values, count, run.solutions - count + 1))) await output.flush();
      }
      result = run;
    }
    const { status, solutions, nodes } = result;
    if (args.count) output.writeLine(String(solutions));
    if (args.summary) {
      const seconds = Number(process.uptime().toFixed(3));
      output.writeLine(JSON.stringify({ type: "summary", status, solutions, nodes, seconds }));
    }
    if (status === "unsatisfiable") warn("minion-solve: no solution");
    if (status === "stopped")
      warn(`minion-solve: stopped before the answer was complete; solutions so far: ${solutions}`);
    await interruption.endIfReceived();
    return status === "unsatisfiable" ? EXIT_NO : status === "stopped" ? EXIT_STOPPED : EXIT_DONE;
  },
});
