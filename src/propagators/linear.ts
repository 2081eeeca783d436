import { NONE, type Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { type Condition, TRUE } from "../engine/literal.js";
import { ON_ANY, ON_MAX, ON_MIN, Propagator, type Subscriber } from "../engine/propagator.js";

/** `low <= Σ weights[i] * vars[i] <= high`. Either limit may be infinite. No variable repeats and no weight is 0. */
export interface LinearRelation {
  readonly vars: readonly Variable[];
  readonly weights: readonly number[];
  readonly low: number;
  readonly high: number;
}

// A hint is twice the term that was pruned, plus the limit that pruned it. The term past the last is the guard.
const BY_HIGH = 0;
const BY_LOW = 1;

/** Bounds consistency for a linear relation that must hold if the guard does. All sums must be exact in doubles. */
export class Linear extends Propagator {
  protected readonly vars: readonly Variable[];
  protected readonly weights: readonly number[];
  protected readonly low: number;
  protected readonly high: number;

  constructor(
    engine: Engine,
    relation: LinearRelation,
    protected readonly guard: Condition,
  ) {
    super(engine);
    this.vars = relation.vars;
    this.weights = relation.weights;
    this.low = relation.low;
    this.high = relation.high;
  }

  /** With one limit, it writes only the bounds that it does not read. */
  override get idempotent(): boolean {
    return this.low === -Infinity || this.high === Infinity;
  }

  subscribe(on: Subscriber): void {
    for (let i = 0; i < this.vars.length; i++) on.wake(this.vars[i], this.eventsOf(i), this.guard);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  protected eventsOf(term: number): number {
    const positive = this.weights[term] > 0;
    const raisesLeast = positive ? ON_MIN : ON_MAX;
    const lowersMost = positive ? ON_MAX : ON_MIN;
    return (this.high === Infinity ? 0 : raisesLeast) | (this.low === -Infinity ? 0 : lowersMost);
  }

  propagate(): boolean {
    const { store, vars, weights } = this;
    let least = 0;
    let most = 0;
    let widest = 0;
    for (let i = 0; i < vars.length; i++) {
      const atMin = weights[i] * store.min(vars[i]);
      const atMax = weights[i] * store.max(vars[i]);
      least += atMin < atMax ? atMin : atMax;
      most += atMin < atMax ? atMax : atMin;
      const width = Math.abs(atMax - atMin);
      if (width > widest) widest = width;
    }
    this.engine.fuel -= vars.length;
    const roomAbove = this.high - least;
    const roomBelow = most - this.low;
    if (roomAbove < 0 || roomBelow < 0) return this.violated(roomAbove < 0);
    if (most <= this.high && least >= this.low) return this.retire();
    if ((widest <= roomAbove && widest <= roomBelow) || !store.holds(this.guard)) return true;
    for (let i = 0; i < vars.length; i++) if (!this.prune(i, roomAbove, roomBelow)) return false;
    return true;
  }

  protected violated(above: boolean): boolean {
    return this.store.refute(this.guard, 2 * this.vars.length + (above ? BY_HIGH : BY_LOW)) && this.retire();
  }

  /** Keeps a term from adding more than `roomAbove` to the least sum, or taking more than `roomBelow` from the most. */
  protected prune(term: number, roomAbove: number, roomBelow: number): boolean {
    const { store } = this;
    const x = this.vars[term];
    const min = store.min(x);
    const max = store.max(x);
    const positive = this.weights[term] > 0;
    const weight = Math.abs(this.weights[term]);
    const width = weight * (max - min);
    const roomUp = positive ? roomAbove : roomBelow;
    const roomDown = positive ? roomBelow : roomAbove;
    if (width > roomUp) {
      const newMax = (min + Math.floor(roomUp / weight)) | 0;
      if (!store.setMax(x, newMax, 2 * term + (positive ? BY_HIGH : BY_LOW))) return false;
    }
    if (width <= roomDown) return true;
    return store.setMin(x, (max - Math.floor(roomDown / weight)) | 0, 2 * term + (positive ? BY_LOW : BY_HIGH));
  }

  /** Gives the other terms' bounds, weakened for as long as the limit would still be broken. */
  override explain(reason: Reason, hint: number): void {
    const { vars, weights } = this;
    const sign = (hint & 1) === BY_HIGH ? 1 : -1;
    const pruned = hint >> 1 === vars.length ? NONE : hint >> 1;
    let spare = (sign > 0 ? -this.high : this.low) - 1;
    if (pruned !== NONE) {
      reason.holds(this.guard);
      const weight = sign * weights[pruned];
      spare += weight * (weight > 0 ? reason.low : reason.high);
    }
    for (let i = 0; i < vars.length; i++) {
      const weight = sign * weights[i];
      if (i !== pruned) spare += weight * (weight > 0 ? reason.min(vars[i]) : reason.max(vars[i]));
    }
    for (let i = vars.length - 1; i >= 0; i--) {
      if (i === pruned) continue;
      const x = vars[i];
      const rising = sign * weights[i] > 0;
      const weight = Math.abs(weights[i]);
      const bound = rising ? reason.min(x) : reason.max(x);
      const moved = Math.abs(bound - (rising ? reason.min(x, reason.rootTime) : reason.max(x, reason.rootTime)));
      const slack = Math.min(moved, Math.floor(spare / weight));
      spare -= slack * weight;
      if (slack === moved) continue;
      if (rising) reason.atLeast(x, (bound - slack) | 0);
      else reason.atMost(x, (bound + slack) | 0);
    }
    this.engine.fuel -= 2 * vars.length;
  }
}
