import type { Objective } from "../ir/model.js";
import { BadStep } from "./bad-step.js";
import type { Claim } from "./records.js";

/** The objective's values, negated when maximising. */
export type Costs = readonly number[];

/** What the steps of a proof have shown. */
export interface Outcome {
  readonly solutions: number;
  /** No other solution exists, or when optimising, no better one. */
  readonly isFinished: boolean;
  readonly best?: Costs;
  /** No solution is cheaper. There is none if that goes for any costs. */
  readonly floor?: Costs;
}

/** Turns the objective's values into costs, or back. */
export const signed = (values: readonly number[], objective: Objective | undefined): Costs =>
  values.map((value) => (objective?.direction === "maximise" ? 0 - value : value));

export function isCheaper(costs: Costs, other: Costs): boolean {
  const at = costs.findIndex((cost, i) => cost !== other[i]);
  return at >= 0 && costs[at] < other[at];
}

export const cheaperOf = (a: Costs | undefined, b: Costs | undefined): Costs | undefined =>
  a && (!b || isCheaper(a, b)) ? a : b;

/** The most that can be claimed. */
export function claimOf({ solutions, isFinished, best, floor }: Outcome, objective: Objective | undefined): Claim {
  const written = (costs: Costs): number | Costs =>
    costs.length === 1 ? signed(costs, objective)[0] : signed(costs, objective);
  const ending = solutions === 0 ? "unsatisfiable" : objective ? "optimal" : "complete";
  const figures = { ...(best && { objective: written(best) }), ...(floor && { bound: written(floor) }) };
  return { status: isFinished ? ending : "stopped", solutions, ...figures };
}

/** Throws unless the steps bear a claim out. */
export function checkClaim(claim: Claim, outcome: Outcome, objective: Objective | undefined): void {
  const shown = claimOf(outcome, objective);
  const refuse = (key: keyof Claim): never => {
    throw new BadStep(`the claim has ${key} ${claim[key] ?? "none"}, but the steps show ${shown[key] ?? "none"}`);
  };
  if (claim.solutions !== shown.solutions) refuse("solutions");
  if (String(claim.objective) !== String(shown.objective)) refuse("objective");
  const isModest = claim.status === "stopped" || (claim.status === "solved" && claim.solutions > 0);
  if (!isModest && claim.status !== shown.status) refuse("status");
  if (claim.bound === undefined) return;
  const bound = signed([claim.bound].flat(), objective);
  if (bound.length !== objective?.terms.length || (outcome.floor && isCheaper(outcome.floor, bound))) refuse("bound");
}
