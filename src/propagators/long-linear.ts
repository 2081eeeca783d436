import type { Integers } from "../core/integer.js";
import type { Engine } from "../engine/engine.js";
import { type Condition, TRUE } from "../engine/literal.js";
import { ON_ANY, type Subscriber } from "../engine/propagator.js";
import { Linear, type LinearRelation } from "./linear.js";

/**
 * `Linear` for many terms: a change updates the two sums in constant time, and a run looks only at terms that are
 * wide enough to be pruned. The terms must come widest first.
 */
export class LongLinear extends Linear {
  /** How far each term could move at the start. */
  private readonly widths: Integers;
  /** In memory, the minimum and maximum of each variable that the sums include. */
  private readonly seen: number;
  private readonly leastSum: number;
  private readonly mostSum: number;
  /** In memory, a bound on the width of every term but the first, which is often the total and far wider. */
  private readonly widestOther: number;

  constructor(engine: Engine, relation: LinearRelation, guard: Condition) {
    super(engine, relation, guard);
    const { store, memory } = engine;
    const { vars } = relation;
    this.widths = Float64Array.from(vars, (_, i) => this.widthOf(i));
    this.seen = memory.allocate(2 * vars.length);
    vars.forEach((x, i) => {
      memory.values[this.seen + 2 * i] = store.min(x);
      memory.values[this.seen + 2 * i + 1] = store.max(x);
    });
    this.leastSum = memory.allocateLong(this.extreme(-1));
    this.mostSum = memory.allocateLong(this.extreme(1));
    this.widestOther = memory.allocateLong(this.widths[1]);
  }

  override subscribe(on: Subscriber): void {
    for (let i = 0; i < this.vars.length; i++) on.tell(this.vars[i], this.eventsOf(i), i);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  override onChange(term: number): boolean {
    const { memory, queue } = this.engine;
    const weight = this.weights[term];
    const at = this.seen + 2 * term;
    const min = this.store.min(this.vars[term]);
    const max = this.store.max(this.vars[term]);
    if (min !== memory.values[at]) {
      const sum = weight > 0 ? this.leastSum : this.mostSum;
      memory.setLong(sum, memory.longAt(sum) + weight * (min - memory.values[at]));
      memory.set(at, min);
    }
    if (max !== memory.values[at + 1]) {
      const sum = weight > 0 ? this.mostSum : this.leastSum;
      memory.setLong(sum, memory.longAt(sum) + weight * (max - memory.values[at + 1]));
      memory.set(at + 1, max);
    }
    if (this.high - memory.longAt(this.leastSum) < this.widths[0]) queue.schedule(this.id);
    else if (memory.longAt(this.mostSum) - this.low < this.widths[0]) queue.schedule(this.id);
    return true;
  }

  override propagate(): boolean {
    const { memory } = this.engine;
    const { widths } = this;
    const roomAbove = this.high - memory.longAt(this.leastSum);
    const roomBelow = memory.longAt(this.mostSum) - this.low;
    if (roomAbove < 0 || roomBelow < 0) return this.violated(roomAbove < 0);
    if (!this.store.holds(this.guard)) return true;
    if (!this.conclude(this.prune(0, roomAbove, roomBelow))) return false;
    const room = Math.min(roomAbove, roomBelow);
    if (memory.longAt(this.widestOther) <= room) return true;
    let widest = 0;
    let term = 1;
    for (; term < widths.length && widths[term] > room; term++) {
      if (this.widthOf(term) > room && !this.conclude(this.prune(term, roomAbove, roomBelow))) return false;
      widest = Math.max(widest, this.widthOf(term));
    }
    this.engine.fuel -= term;
    memory.setLong(this.widestOther, term < widths.length ? Math.max(widest, widths[term]) : widest);
    return true;
  }

  private widthOf(term: number): number {
    return Math.abs(this.weights[term]) * (this.store.max(this.vars[term]) - this.store.min(this.vars[term]));
  }
}
