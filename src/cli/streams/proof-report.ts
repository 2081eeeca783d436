import { BadStep } from "../../checker/bad-step.js";
import { checkProof } from "../../checker/check-proof.js";
import type { Claim } from "../../checker/records.js";
import { counted, printable } from "../../core/printable.js";
import { linesOf } from "../../ir/lines.js";
import type { Model } from "../../ir/model.js";
import { EXIT_DONE, EXIT_NO } from "../process/exit-codes.js";
import type { TextInput } from "./input.js";
import { warn } from "./messages.js";
import type { Output } from "./output.js";

function inWords({ status, solutions, objective, bound }: Claim): string {
  if (status === "unsatisfiable") return "no solution";
  if (status === "optimal") return `the optimum is ${objective}`;
  if (bound === undefined) return `${status === "complete" ? "exactly" : "at least"} ${counted(solutions, "solution")}`;
  return `${objective === undefined ? "" : `a solution has ${objective}, and `}no solution is better than ${bound}`;
}

/** Checks a proof, writes the verdict, and gives the exit code. */
export async function reportOnProof(model: Model, { source, text }: TextInput, output: Output): Promise<number> {
  try {
    const claim = await checkProof(model, linesOf(text), source);
    output.writeLine(JSON.stringify({ type: "verdict", valid: true, proves: inWords(claim), ...claim }));
    return EXIT_DONE;
  } catch (error) {
    if (!(error instanceof BadStep)) throw error;
    // Set at once, so that it stands if the reader leaves early.
    process.exitCode = EXIT_NO;
    warn(`${source}:${error.line}: ${printable(error.message)}`);
    output.writeLine(JSON.stringify({ type: "verdict", valid: false, reason: error.message, line: error.line }));
    return EXIT_NO;
  }
}
