import { FAR } from "../../core/integer.js";
import { countBits } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, ON_MIN, type Subscriber } from "../../engine/propagator.js";
import { ValueCount } from "./value-count.js";

const TOO_FEW_VALUES = 0;
const TOO_FEW_NEWCOMERS = 1;
const MUST_BE_NEW = 2;

/**
 * Distinct variables take at least `count + offset` values. They cannot take more than they have between them, nor more
 * than the taken values and one for each newcomer, an open variable with a value that is not taken.
 */
export class ManyValues extends ValueCount {
  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
    on.wake(this.count, ON_MIN);
  }

  propagate(): boolean {
    const { store, vars, count, offset, taken } = this;
    taken.collect(store);
    let most = taken.count;
    let last = NONE;
    for (const x of vars) {
      if (!this.isNewcomer(x)) continue;
      most++;
      last = x;
    }
    this.engine.fuel -= vars.length * (8 + taken.windowCount);
    if (!store.setMax(count, most - offset, TOO_FEW_NEWCOMERS)) return false;
    // One newcomer often has values enough for all.
    const isAmple = last === NONE || taken.count + store.size(last) - taken.sharedWith(store, last) >= most;
    if (!isAmple && !store.setMax(count, this.unionSize(most) - offset, TOO_FEW_VALUES)) return false;
    if (most > store.min(count) + offset) return true;
    for (const x of vars) if (this.isNewcomer(x) && !this.removeTaken(x)) return false;
    return true;
  }

  private isNewcomer(x: Variable): boolean {
    const { store, taken } = this;
    if (store.isFixed(x)) return false;
    const shared = taken.sharedWith(store, x);
    return shared < 2 || shared < store.size(x);
  }

  private removeTaken(x: Variable): boolean {
    const { store, taken } = this;
    for (let k = taken.windowReaching(store.min(x)); k < taken.windowCount && taken.froms[k] <= store.max(x); k++) {
      if (!store.removeWindow(x, taken.froms[k], taken.bits[k], MUST_BE_NEW)) return false;
    }
    return true;
  }

  /** How many values the variables have between them, if that is less than `enough`. */
  private unionSize(enough: number): number {
    const { store, vars } = this;
    let size = 0;
    for (let from = this.nextStart(-FAR); from !== FAR && size < enough; from = this.nextStart(from + 32)) {
      let union = 0;
      for (const x of vars) union |= store.window(x, from);
      size += countBits(union);
      this.engine.fuel -= 2 * vars.length;
    }
    return size;
  }

  /** No variable has a value from `from` up to this. */
  private nextStart(from: number): number {
    const { store } = this;
    let start = FAR;
    for (const x of this.vars) {
      if (from <= store.max(x)) start = Math.min(start, store.skipGap(x, Math.max(from, store.min(x))));
    }
    return start;
  }

  /** Each newcomer adds at most one value whatever its domain, so the reason leaves them out. */
  override explain(reason: Reason, hint: number): void {
    const { vars, taken, count } = this;
    if (hint === TOO_FEW_VALUES) {
      for (const x of vars) reason.domain(x);
      return;
    }
    taken.collect(reason);
    if (hint === MUST_BE_NEW) reason.atLeast(count, reason.min(count));
    for (const x of vars) if (this.wasAllTaken(reason, x)) reason.domain(x);
    this.engine.fuel -= vars.length * (8 + taken.windowCount);
  }

  private wasAllTaken(reason: Reason, x: Variable): boolean {
    const shared = this.taken.sharedWith(reason, x);
    let size = 0;
    for (let from = reason.min(x); from <= reason.max(x) && size <= shared; from = this.store.nextWindow(x, from)) {
      size += countBits(reason.window(x, from));
    }
    return size === shared;
  }
}
