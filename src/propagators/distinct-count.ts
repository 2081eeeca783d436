import { countBits } from "../engine/bits.js";
import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { LINEAR, ON_ANY, ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";

/** The union of the domains is counted value by value only if it spans less than this. */
const MAX_COUNTED_SPAN = 1024;

/** The number of distinct values among some variables is at most `count + offset`, or else at least that. */
export class DistinctCount extends Propagator {
  /** The distinct values of the fixed variables, ascending. */
  private readonly taken: Int32Array;

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly atMost: boolean,
    private readonly count: Variable,
    private readonly offset: number,
  ) {
    super(engine);
    this.taken = new Int32Array(vars.length);
  }

  override get priority(): number {
    return LINEAR;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
    on.wake(this.count, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, vars, count, offset } = this;
    const distinct = this.collectTaken();
    let newcomers = 0;
    let someMustBeNew = false;
    for (const x of vars) {
      if (store.isFixed(x)) continue;
      let shared = 0;
      for (let k = 0; k < distinct; k++) if (store.has(x, this.taken[k])) shared++;
      if (shared < store.size(x)) newcomers++;
      if (shared === 0) someMustBeNew = true;
    }
    this.engine.fuel -= vars.length * (2 + distinct);
    if (!this.atMost) return store.setMax(count, Math.min(distinct + newcomers, this.unionSize()) - offset, 0);
    if (!store.setMin(count, distinct + (someMustBeNew ? 1 : 0) - offset, 0)) return false;
    if (distinct < store.max(count) + offset) return true;
    for (const x of vars) if (!this.keepTaken(x, distinct)) return false;
    return true;
  }

  private collectTaken(): number {
    const { store, taken } = this;
    let distinct = 0;
    for (const x of this.vars) {
      if (!store.isFixed(x)) continue;
      const value = store.min(x);
      let at = distinct;
      while (at > 0 && taken[at - 1] > value) at--;
      if (at > 0 && taken[at - 1] === value) continue;
      for (let k = distinct++; k > at; k--) taken[k] = taken[k - 1];
      taken[at] = value;
    }
    return distinct;
  }

  private unionSize(): number {
    const { store, vars } = this;
    let low = Infinity;
    let high = -Infinity;
    for (const x of vars) {
      low = Math.min(low, store.min(x));
      high = Math.max(high, store.max(x));
    }
    if (high - low >= MAX_COUNTED_SPAN) return high - low + 1;
    let size = 0;
    for (let from = low; from <= high; from += 32) {
      let union = 0;
      for (const x of vars) union |= store.window(x, from);
      size += countBits(union);
    }
    return size;
  }

  private keepTaken(x: Variable, distinct: number): boolean {
    const { store, taken } = this;
    let first = 0;
    let last = distinct - 1;
    while (first < last && taken[first] < store.min(x)) first++;
    while (first < last && taken[last] > store.max(x)) last--;
    if (!store.setMin(x, taken[first], 0) || !store.setMax(x, taken[last], 0)) return false;
    if (store.isWide(x)) return true;
    for (let from = store.min(x), end = store.max(x), k = first; from <= end; from += 32) {
      let allowed = 0;
      for (; k <= last && taken[k] < from + 32; k++) if (taken[k] >= from) allowed |= 1 << (taken[k] - from);
      if (!store.removeWindow(x, from, ~allowed, 0)) return false;
    }
    return true;
  }
}
