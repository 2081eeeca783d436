import type { Model } from "../../src/ir/model.js";
import { type Batch, Run, type RunOptions } from "../../src/run/run.js";
import { costsOf, identityOf } from "./enumerate.js";

export const everyTerm = (model: Model) => model.domains.map((_, variable) => 2 * variable);

export const rowsOf = ({ count, values }: Batch, width: number) =>
  Array.from({ length: count }, (_, i) => [...values.subarray(i * width, (i + 1) * width)]);

/** Runs for every solution, and gathers the value of every variable in each. */
export async function runAll(model: Model, options: Partial<RunOptions> = {}) {
  const terms = options.terms ?? everyTerm(model);
  const run = new Run(model, { limit: Infinity, threads: 1, ...options, terms });
  const found: number[][] = [];
  for await (const batch of run.batches()) if (terms.length > 0) found.push(...rowsOf(batch, terms.length));
  return { run, found };
}

/** What must be the same under any order: the optimum, or else which solutions there are and how often each comes. */
export const essenceOf = (model: Model, solutions: number[][]) =>
  model.objective
    ? solutions.slice(-1).map((it) => costsOf(model, it))
    : solutions.map((it) => identityOf(model, it)).sort();
