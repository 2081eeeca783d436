import { UsageError } from "../core/errors.js";
import { type Flaw, SolutionChecker } from "../ir/check-solution.js";
import { locate } from "../ir/json-stream.js";
import { readModel } from "../ir/read-model.js";
import { readLocatedSolutions } from "../ir/solutions.js";
import { runCommand } from "./process/command.js";
import { EXIT_NO } from "./process/exit-codes.js";
import { openSolutions, openText, type TextInput } from "./streams/input.js";
import { warn } from "./streams/messages.js";
import { openOutput } from "./streams/output.js";
import { writeRecords } from "./streams/record-output.js";

interface Verdict extends Partial<Flaw> {
  readonly type: "verdict";
  readonly index: number;
  readonly valid: boolean;
}

async function* verdictsOn({ source, text }: TextInput, checker: SolutionChecker): AsyncGenerator<Verdict> {
  let count = 0;
  for await (const [record, json] of readLocatedSolutions(text, source)) {
    if (record.type !== "solution") continue;
    count++;
    try {
      const flaw = checker.check(record);
      yield { type: "verdict", index: record.index ?? count, valid: flaw === undefined, ...flaw };
    } catch (error) {
      throw locate(error, json);
    }
  }
  if (count === 0) warn("minion-check: there are no solutions to check");
}

runCommand({
  name: "minion-check",
  description: "Verify solutions or a certificate against a model, without the solver",
  args: {
    model: { type: "positional", description: "The model's IR" },
    solutions: {
      type: "positional",
      default: "-",
      description: "Output of minion-solve --show all; - is standard input",
    },
    proof: {
      type: "string",
      valueHint: "FILE",
      description: "Check a certificate of minion-solve --proof, or those of all parts joined; - is standard input",
    },
  },
  examples: [
    "minion-solve --all --show all model.ir | minion-check model.ir",
    "minion-check <(minion-parse model.minion) solutions.ndjson | jq 'select(.valid | not)'",
    "minion-check --proof model.proof model.ir",
    "cat part-*.proof | minion-check --proof - model.ir",
  ],
  async run(args) {
    if (args.proof === "") throw new UsageError("--proof needs the name of a file");
    if (args.proof && args._.length > 1)
      throw new UsageError("--proof takes one file, and no solutions; join the proofs of parts with cat");
    if (args.model === "-" && (args.proof ?? args.solutions) === "-") {
      throw new UsageError(
        `the model and the ${args.proof ? "proof" : "solutions"} cannot both come from standard input`,
      );
    }
    const output = openOutput();
    const { source, text, admit } = openText(args.model);
    const model = await readModel(text, source).then(admit);
    if (args.proof) {
      const { reportOnProof } = await import("./streams/proof-report.js");
      return reportOnProof(model, openSolutions(args.proof), output);
    }
    await writeRecords(output, async (write) => {
      for await (const verdict of verdictsOn(openSolutions(args.solutions), new SolutionChecker(model))) {
        if (!verdict.valid && process.exitCode !== EXIT_NO) {
          // Set at once, so that it stands if the reader leaves early.
          process.exitCode = EXIT_NO;
          const place = verdict.line === undefined ? model.source : `${model.source}:${verdict.line}`;
          const rule = verdict.label === undefined ? "" : `${verdict.label}: `;
          warn(`${place}: solution ${verdict.index} is wrong: ${rule}${verdict.reason}`);
        }
        await write(verdict);
      }
    });
    return undefined;
  },
});
