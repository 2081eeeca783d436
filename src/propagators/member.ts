import { type Domain, rangeReaching } from "../core/domain.js";
import { rangesToWords, wordsFor } from "../engine/bits.js";
import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { type Condition, TRUE } from "../engine/literal.js";
import { ON_ANY, ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";

const NARROWED = 0;
const DISJOINT = 1;

/** If the guard holds, a dense variable is in a set. Domain consistent. */
export class DenseMember extends Propagator {
  private readonly base: number;
  private readonly allowed: Int32Array;

  constructor(
    engine: Engine,
    private readonly x: Variable,
    set: Domain,
    private readonly guard: Condition,
  ) {
    super(engine);
    this.base = engine.store.base(x);
    this.allowed = rangesToWords(set, this.base, wordsFor(engine.store.max(x) - this.base + 1));
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_ANY, this.guard);
    on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, x, base, allowed, guard } = this;
    const last = (store.max(x) - base) >> 5;
    let word = (store.min(x) - base) >> 5;
    if (store.holds(guard)) {
      for (; word <= last; word++) if (!store.removeWindow(x, base + 32 * word, ~allowed[word], NARROWED)) return false;
      return this.retire();
    }
    for (; word <= last; word++) if ((store.window(x, base + 32 * word) & allowed[word]) !== 0) return true;
    return store.refute(guard, DISJOINT) && this.retire();
  }

  override explain(reason: Reason, hint: number): void {
    const { x, base, allowed } = this;
    if (hint === NARROWED) reason.holds(this.guard);
    else for (let word = 0; word < allowed.length; word++) reason.lacks(x, base + 32 * word, allowed[word]);
  }
}

/** If the guard holds, a wide variable is in a set. Keeps both bounds on members. */
export class WideMember extends Propagator {
  constructor(
    engine: Engine,
    private readonly x: Variable,
    private readonly set: Domain,
    private readonly guard: Condition,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_BOUNDS, this.guard);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, x, set, guard } = this;
    const max = store.max(x);
    const first = rangeReaching(set, store.min(x));
    if (first === set.length || set[first] > max) return store.refute(guard, 0) && this.retire();
    if (!store.holds(guard)) return true;
    const last = rangeReaching(set, max);
    const endsInGap = last === set.length || set[last] > max;
    return store.setMin(x, set[first], 0) && (!endsInGap || store.setMax(x, set[last - 1], 0));
  }
}
