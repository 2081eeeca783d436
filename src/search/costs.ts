import type { Objective } from "../ir/model.js";

/** The objective's values, negated when maximising. */
export type Costs = readonly number[];

/** Turns costs into the objective's values. It is its own inverse. */
export function objectiveOf(costs: Costs, objective: Objective | undefined): readonly number[] {
  return objective?.direction === "maximise" ? costs.map((cost) => 0 - cost) : costs;
}

/** Whether one list of costs comes lexicographically before another. */
export function isCheaper(costs: Costs, other: Costs | undefined): boolean {
  if (!other) return true;
  const at = costs.findIndex((cost, i) => cost !== other[i]);
  return at >= 0 && costs[at] < other[at];
}
