import type { Integers } from "../../core/integer.js";
import type { Engine } from "../../engine/engine.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import { ON_ANY, type Subscriber } from "../../engine/propagator.js";
import { Linear, type LinearRelation } from "./linear.js";

/**
 * `Linear` for many terms: a change updates the two sums in constant time, and a run looks only at terms that are
 * wide enough to be pruned. The terms must come widest first.
 */
export class LongLinear extends Linear {
  /** How far each term could move at the start. */
  private readonly widths: Integers;
  /** Trailed: the minimum and maximum of each variable that the sums include. */
  private readonly seen: number;
  private readonly leastSum: number;
  private readonly mostSum: number;
  /** Trailed: a bound on the width of every term but the first, which is often the total and far wider. */
  private readonly widestOther: number;

  constructor(engine: Engine, relation: LinearRelation, guard: Condition) {
    super(engine, relation, guard);
    const { store, trailed } = engine;
    const { vars } = relation;
    this.widths = Float64Array.from(vars, (_, i) => this.widthOf(i));
    this.seen = trailed.allocate(2 * vars.length);
    vars.forEach((x, i) => {
      trailed.values[this.seen + 2 * i] = store.min(x);
      trailed.values[this.seen + 2 * i + 1] = store.max(x);
    });
    this.leastSum = trailed.allocateLong(this.extreme(-1));
    this.mostSum = trailed.allocateLong(this.extreme(1));
    this.widestOther = trailed.allocateLong(this.widths[1]);
  }

  override subscribe(on: Subscriber): void {
    for (let i = 0; i < this.vars.length; i++) on.tell(this.vars[i], this.eventsOf(i), i);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  override onChange(term: number): boolean {
    const { trailed, queue } = this.engine;
    const weight = this.weights[term];
    const at = this.seen + 2 * term;
    const min = this.store.min(this.vars[term]);
    const max = this.store.max(this.vars[term]);
    if (min !== trailed.values[at]) {
      const sum = weight > 0 ? this.leastSum : this.mostSum;
      trailed.setLong(sum, trailed.longAt(sum) + weight * (min - trailed.values[at]));
      trailed.set(at, min);
    }
    if (max !== trailed.values[at + 1]) {
      const sum = weight > 0 ? this.mostSum : this.leastSum;
      trailed.setLong(sum, trailed.longAt(sum) + weight * (max - trailed.values[at + 1]));
      trailed.set(at + 1, max);
    }
    if (this.high - trailed.longAt(this.leastSum) < this.widths[0]) queue.schedule(this.id);
    else if (trailed.longAt(this.mostSum) - this.low < this.widths[0]) queue.schedule(this.id);
    return true;
  }

  override propagate(): boolean {
    const { trailed } = this.engine;
    const { widths } = this;
    const roomAbove = this.high - trailed.longAt(this.leastSum);
    const roomBelow = trailed.longAt(this.mostSum) - this.low;
    if (roomAbove < 0 || roomBelow < 0) return this.violated(roomAbove < 0);
    if (!this.store.holds(this.guard)) return true;
    if (!this.conclude(this.prune(0, roomAbove, roomBelow))) return false;
    const room = Math.min(roomAbove, roomBelow);
    if (trailed.longAt(this.widestOther) <= room) return true;
    let widest = 0;
    let term = 1;
    for (; term < widths.length && widths[term] > room; term++) {
      if (this.widthOf(term) > room && !this.conclude(this.prune(term, roomAbove, roomBelow))) return false;
      widest = Math.max(widest, this.widthOf(term));
    }
    this.engine.fuel -= term;
    trailed.setLong(this.widestOther, term < widths.length ? Math.max(widest, widths[term]) : widest);
    return true;
  }

  private widthOf(term: number): number {
    return Math.abs(this.weights[term]) * (this.store.max(this.vars[term]) - this.store.min(this.vars[term]));
  }
}
