import { KIND, LOWER, type Variable } from "../cells.js";
import type { Propagator } from "../propagator.js";
import type { BoundMove, Integer } from "./bound-move.js";
import type { Facts } from "./facts.js";
import { bounds, type Inequality, inequalityOf } from "./inequality.js";

/** What a propagator says lay behind the move of a bound: given some facts, one of some inequalities holds. */
export class Statement implements BoundMove {
  readonly subject: Variable;
  readonly rises: boolean;
  /** Those that are still possible. Each bounds the subject. */
  readonly cases: Inequality[] = [];
  readonly cited: Int32Array;
  /** The terms of all the cases that were given. */
  size = 0;
  private hasUselessCase = false;

  constructor(
    readonly cell: number,
    readonly facts: Facts,
    propagator: Propagator,
    hint: number,
  ) {
    this.subject = cell & ~KIND;
    this.rises = (cell & KIND) === LOWER;
    propagator.linearise(this, hint);
    this.cited = facts.take();
  }

  get isUsable(): boolean {
    return this.size > 0 && !this.hasUselessCase;
  }

  addCase(vars: readonly Variable[], weights: readonly Integer[], low: Integer, high: Integer): void {
    const sides: Inequality[] = [];
    if (low !== -Infinity) sides.push(inequalityOf(vars, weights, low, -1n));
    if (high !== Infinity) sides.push(inequalityOf(vars, weights, high, 1n));
    this.size += vars.length;
    if (sides.some((side) => this.facts.refute(side))) return;
    const side = sides.find((inequality) => bounds(inequality, this.subject, this.rises));
    if (side) this.cases.push(side);
    else this.hasUselessCase = true;
  }
}
