import type { Objective } from "../ir/model.js";
import type { SummaryRecord } from "../ir/solutions.js";
import { type Costs, objectiveOf } from "../search/costs.js";

export type Objectives = Pick<SummaryRecord, "objective" | "bound">;

/** The best objective so far and the proved bound on it, as records give them. What is not known is left out. */
export function objectivesOf({ best, bound }: { best?: Costs; bound?: Costs }, objective?: Objective): Objectives {
  const written = (costs: Costs): number | readonly number[] => {
    const values = objectiveOf(costs, objective);
    return values.length === 1 ? values[0] : values;
  };
  return objective ? { ...(best && { objective: written(best) }), ...(bound && { bound: written(bound) }) } : {};
}
