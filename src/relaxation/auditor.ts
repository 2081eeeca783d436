// What a certificate needs to hear from the relaxation: where each row comes from, and which sums it propagates.
import type { Cycle, Relation } from "../compile/relation.js";
import type { Columns } from "./columns.js";
import type { Rounded } from "./cuts/distances.js";
import type { Multiple, Row } from "./row.js";

export type Origin =
  /** With no relation, the row only ties the columns of one variable together. */
  | { readonly kind: "model"; readonly relation?: Relation }
  /** One limit of another row, as an upper limit. */
  | { readonly kind: "side"; readonly row: Row; readonly side: number }
  /** If both `ends` are visited, the tour leaves the nodes `inside`. */
  | {
      readonly kind: "tour";
      readonly cycle: Cycle;
      readonly inside: readonly number[];
      readonly ends: readonly number[];
    }
  | ({ readonly kind: "rounding" } & Rounded);

export interface Auditor {
  /** Which limits of a relation's rows it can account for. The others are left out of the program. */
  limitsOf(relation: Relation): "none" | "upper" | "both";
  /** Every row has one before it is in a sum. */
  noteOrigin(row: Row, origin: Origin): void;
  /** A new program takes the place of any other. `standing` tells how many of its deductions search has not undone. */
  begin(columns: Columns, standing: () => number): void;
  /** The deductions from `place` on, which replace any that were there, come from this sum. */
  noteSum(multiples: readonly Multiple[], place: number): void;
}
