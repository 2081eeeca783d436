import { ProofChecker } from "../../src/checker/check-proof.js";
import { isCheaper } from "../../src/checker/outcome.js";
import type { Claim } from "../../src/checker/records.js";
import type { Model } from "../../src/ir/model.js";
import { Prover } from "../../src/prover/prover.js";
import type { RunOptions } from "../../src/run/run.js";
import { costsOf, enumerate } from "./enumerate.js";
import { runAll } from "./runs.js";

/** Solves with a proof, and gives its records, and the value of every variable in each solution. */
export async function prove(model: Model, options: Partial<RunOptions> = {}) {
  let text = "";
  const send = (piece) => {
    text += piece;
  };
  const prover = new Prover(model, send, options.thresholds);
  const { run, found } = await runAll(model, { ...options, ...prover.optionsFor(options.shortcuts) });
  prover.conclude(run);
  const lines = text.trimEnd().split("\n");
  return { run, found, records: lines.map((line) => JSON.parse(line)) };
}

export function check(model: Model, records): Claim {
  const checker = new ProofChecker(model);
  for (const record of records) checker.take(record);
  return checker.finish();
}

/** Judges a claim by enumeration. */
export function isTrueOf(
  model: Model,
  { status, solutions, objective, bound }: Claim,
  all = enumerate(model),
): boolean {
  if (status === "unsatisfiable") return all.length === 0;
  if (!model.objective) return status === "complete" ? solutions === all.length : solutions <= all.length;
  if (all.length === 0) return objective === undefined && status === "stopped";
  const sign = model.objective.direction === "maximise" ? -1 : 1;
  const asCosts = (values) => [values].flat().map((value) => sign * value);
  const optimum = costsOf(model, all.at(-1) as number[]);
  if (objective !== undefined && isCheaper(asCosts(objective), optimum)) return false;
  return !isCheaper(optimum, asCosts(status === "optimal" ? objective : bound));
}
