import { tidy } from "../../core/integer.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import { ON_ANY, ON_BOUNDS, ON_FIX, Propagator, type Subscriber } from "../../engine/propagator.js";

/**
 * `Σ weights[i] * vars[i] != total` if the guard holds. No variable repeats, and all sums are exact in doubles.
 * A hint is the term that lost a value; the term past the last is the guard.
 */
export class UnequalSum extends Propagator {
  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly weights: readonly number[],
    private readonly total: number,
    private readonly guard: Condition,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    // A wide variable can lose a value only once a bound reaches it.
    for (const x of this.vars) on.wake(x, this.store.isWide(x) ? ON_BOUNDS : ON_FIX, this.guard);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, vars, weights, guard } = this;
    let open = NONE;
    let rest = this.total;
    this.engine.fuel -= vars.length;
    for (let i = 0; i < vars.length; i++) {
      if (store.isFixed(vars[i])) rest -= weights[i] * store.min(vars[i]);
      else if (open === NONE) open = i;
      else return true;
    }
    if (open === NONE) return rest !== 0 || store.refute(guard, vars.length);
    if (!store.holds(guard) || rest % weights[open] !== 0) return true;
    return store.remove(vars[open], tidy(rest / weights[open]), open);
  }

  override explain(reason: Reason, pruned: number): void {
    const { vars } = this;
    if (pruned < vars.length) reason.holds(this.guard);
    for (let i = 0; i < vars.length; i++) if (i !== pruned) reason.bounds(vars[i]);
  }
}
