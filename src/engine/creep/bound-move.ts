import type { Variable } from "../cells.js";
import type { Reason } from "../learning/reason.js";

/** A move of one bound, for which a propagator is asked to give the linear relations behind it. */
export interface BoundMove {
  readonly subject: Variable;
  /** Whether it was the minimum that moved. */
  readonly rises: boolean;
  /** Shows the domains as they are now, and collects the facts under which the cases hold. */
  readonly facts: Reason;
  /**
   * Adds the case `low <= Σ weights[i] * vars[i] <= high`. In every solution that agrees with the facts, one of the
   * cases must hold. To be of use, each must bound the subject on the side that moved, or be plainly impossible.
   */
  addCase(vars: readonly Variable[], weights: readonly Integer[], low: Integer, high: Integer): void;
}

export type Integer = number | bigint;

export function addEquality(move: BoundMove, x: Variable, y: Variable): void {
  move.addCase([x, y], [1, -1], 0, 0);
}
