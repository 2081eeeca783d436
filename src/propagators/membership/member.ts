import { type Domain, rangeReaching } from "../../core/domain.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";

const NARROWED = 0;
const DISJOINT = 1;

/** If the guard holds, a large variable is in a set. Domain consistent, and keeps a wide one's bounds on members. */
export class Member extends Propagator {
  /** The offset of the range in which x last had a value. */
  private support = 0;

  constructor(
    engine: Engine,
    private readonly x: Variable,
    private readonly set: Domain,
    private readonly guard: Condition,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_ANY, this.guard);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, x, set, guard } = this;
    if (!this.findSupport()) return store.refute(guard, DISJOINT) && this.retire();
    if (!store.holds(guard)) return true;
    const first = rangeReaching(set, store.min(x));
    const last = rangeReaching(set, store.max(x));
    if (store.isWide(x)) return this.removeGapBefore(first) && this.removeGapBefore(last);
    this.engine.fuel -= last - first;
    for (let at = first; at <= last; at += 2) if (!this.removeGapBefore(at)) return false;
    return this.retire();
  }

  private findSupport(): boolean {
    const { store, x, set } = this;
    if (store.hasAnyOf(x, set[this.support], set[this.support + 1])) return true;
    for (let at = rangeReaching(set, store.min(x)); at < set.length && set[at] <= store.max(x); at += 2) {
      this.engine.fuel -= 2;
      this.support = at;
      if (store.hasAnyOf(x, set[at], set[at + 1])) return true;
    }
    return false;
  }

  private removeGapBefore(at: number): boolean {
    const { store, x, set } = this;
    const low = at === 0 ? store.min(x) : set[at - 1] + 1;
    return store.removeRange(x, low, at === set.length ? store.max(x) : set[at] - 1, NARROWED);
  }

  override explain(reason: Reason, hint: number): void {
    const { x, set } = this;
    if (hint === NARROWED) {
      reason.holds(this.guard);
      return;
    }
    // The ranges next to the bounds stand for all that lie beyond.
    const last = Math.min(rangeReaching(set, reason.max(x)) + 2, set.length - 2);
    for (let at = Math.max(rangeReaching(set, reason.min(x)) - 2, 0); at <= last; at += 2) {
      reason.lacksRange(x, set[at], set[at + 1]);
    }
  }
}
