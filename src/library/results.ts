import type { Value } from "../builder/expressions.js";
import type { SolutionRecord, SummaryRecord } from "../ir/solutions.js";

/** The record that minion-solve writes. */
export type Solution = SolutionRecord & Required<Pick<SolutionRecord, "index" | "values" | "print">>;

/** A solution of a `CpModel`. */
export interface CpSolution extends Solution {
  /** The value of any expression, or of arrays and plain objects of them, in the same shape. */
  value<Asked extends object | number | []>(asked: Asked): Value<Asked>;
}

/** The record that minion-solve --summary ends with. */
export type Summary = Pick<
  SummaryRecord,
  "type" | "status" | "solutions" | "nodes" | "seconds" | "objective" | "bound"
>;
