import { shiftBits, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, FALSE, TRUE } from "../../engine/literal.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import {
  explainAtLeast,
  explainAtMost,
  explainLacks,
  explainNoOverlap,
  maxOf,
  minOf,
  overlap,
  windowOf,
} from "../common/overlap.js";

const RAISED = 0;
const LOWERED = 1;
const FILTERED = 2;
const EXCLUDED = 3;
const CANNOT_BE_EQUAL = 4;
const CANNOT_DIFFER = 5;

/** Relates two distinct variables by `x = sign * y + offset`. */
export interface Equation {
  readonly x: Variable;
  readonly y: Variable;
  readonly sign: number;
  readonly offset: number;
}

/** Domain consistency for: the equation holds if `ifEqual` does, and fails if `ifDifferent` does. */
export class Equality extends Propagator {
  protected readonly x: Variable;
  protected readonly y: Variable;
  private readonly sign: number;
  private readonly offset: number;
  /** The same equation read the other way is `y = sign * x + inverse`. */
  private readonly inverse: number;

  constructor(
    engine: Engine,
    { x, y, sign, offset }: Equation,
    protected readonly ifEqual: Condition,
    protected readonly ifDifferent: Condition,
  ) {
    super(engine);
    this.x = x;
    this.y = y;
    this.sign = sign;
    this.offset = offset;
    this.inverse = sign > 0 ? 0 - offset : offset;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_ANY);
    on.wake(this.y, ON_ANY);
    for (const condition of [this.ifEqual, this.ifDifferent]) {
      if (condition !== TRUE && condition !== FALSE) on.wake(condition.cell, ON_ANY, condition);
    }
  }

  propagate(): boolean {
    const { store, x, y, sign, offset, inverse, ifEqual, ifDifferent } = this;
    this.engine.fuel -= 6;
    if (store.holds(ifEqual) && !(this.narrow(x, y, offset) && this.narrow(y, x, inverse))) return false;
    if (!overlap(store, x, y, sign, offset)) return store.refute(ifEqual, CANNOT_BE_EQUAL) && this.retire();
    if (store.isFixed(x) && store.isFixed(y)) return store.refute(ifDifferent, CANNOT_DIFFER) && this.retire();
    if (!store.holds(ifDifferent)) return true;
    if (store.isFixed(x)) return store.remove(y, minOf(store, x, sign, inverse), EXCLUDED);
    return !store.isFixed(y) || store.remove(x, minOf(store, y, sign, offset), EXCLUDED);
  }

  private narrow(target: Variable, source: Variable, offset: number): boolean {
    const { store, sign } = this;
    if (!store.setMin(target, minOf(store, source, sign, offset), RAISED)) return false;
    if (!store.setMax(target, maxOf(store, source, sign, offset), LOWERED)) return false;
    if (store.isWide(target) || store.isWide(source)) return true;
    for (let from = store.min(target), last = store.max(target); from <= last; from = store.nextWindow(target, from)) {
      if (!store.removeWindow(target, from, ~windowOf(store, source, sign, offset, from), FILTERED)) return false;
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { x, y, sign } = this;
    const source = reason.subject === x ? y : x;
    const offset = reason.subject === x ? this.offset : this.inverse;
    if (hint <= FILTERED) reason.holds(this.ifEqual);
    if (hint === RAISED) explainAtLeast(reason, source, sign, offset, reason.high + 1);
    else if (hint === LOWERED) explainAtMost(reason, source, sign, offset, reason.low - 1);
    else if (hint === FILTERED) explainLacks(reason, source, sign, offset, reason.low, reason.bits);
    else if (hint === CANNOT_BE_EQUAL) explainNoOverlap(reason, x, y, sign, this.offset);
    else if (hint === EXCLUDED) {
      reason.holds(this.ifDifferent);
      reason.bounds(source);
    } else {
      reason.bounds(x);
      reason.bounds(y);
    }
  }

  override linearise(move: BoundMove, hint: number): void {
    if (hint > FILTERED) return;
    move.facts.holds(this.ifEqual);
    move.addCase([this.x, this.y], [1, -this.sign], this.offset, this.offset);
  }
}

/** `Equality` for two small variables and a sign of 1, where each rule is an operation on one word. */
export class SmallEquality extends Equality {
  /** How far y's bits move to line up with x's. */
  private readonly shift: number;

  constructor(engine: Engine, equation: Equation, ifEqual: Condition, ifDifferent: Condition) {
    super(engine, equation, ifEqual, ifDifferent);
    this.shift = engine.store.base(equation.y) + equation.offset - engine.store.base(equation.x);
  }

  override get idempotent(): boolean {
    const { x, y, ifEqual, ifDifferent } = this;
    return ifEqual.cell !== x && ifEqual.cell !== y && ifDifferent.cell !== x && ifDifferent.cell !== y;
  }

  override propagate(): boolean {
    const { store, x, y, shift, ifEqual, ifDifferent } = this;
    const { cells } = store;
    const common = cells[x] & shiftBits(cells[y], shift);
    if (common === 0) return store.refute(ifEqual, CANNOT_BE_EQUAL) && this.retire();
    if (store.holds(ifEqual)) {
      store.keep(x, common, FILTERED);
      store.keep(y, shiftBits(common, 0 - shift), FILTERED);
    }
    const xIsFixed = withoutLowest(cells[x]) === 0;
    const yIsFixed = withoutLowest(cells[y]) === 0;
    if (xIsFixed && yIsFixed) return store.refute(ifDifferent, CANNOT_DIFFER) && this.retire();
    if (!(xIsFixed || yIsFixed) || !store.holds(ifDifferent)) return true;
    if (xIsFixed) store.keep(y, ~shiftBits(common, 0 - shift), EXCLUDED);
    else store.keep(x, ~common, EXCLUDED);
    return store.refute(ifEqual, CANNOT_BE_EQUAL) && this.retire();
  }
}
