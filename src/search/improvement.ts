import type { Operand } from "../compile/space.js";
import type { Integers } from "../core/integer.js";
import { GIVEN } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";
import { explainAtLeast, maxOf, minOf } from "../propagators/common/overlap.js";
import { type Costs, isCheaper } from "./costs.js";

/** Branch and bound: the costs must be lexicographically below the best so far. Search wakes it after backtracking. */
export class Improvement extends Propagator {
  /** The engine's count of work when `best` last changed. */
  improvedAt = 0;
  private bestCosts: Costs | undefined = undefined;
  /** The same, where translated code can read them. */
  private readonly limits: Integers;
  private hasBest = false;

  constructor(
    protected override readonly engine: Engine,
    private readonly costs: readonly Operand[],
  ) {
    super(engine);
    this.limits = new Float64Array(costs.length);
  }

  get best(): Costs | undefined {
    return this.bestCosts;
  }

  set best(costs: Costs | undefined) {
    this.bestCosts = costs;
    this.improvedAt = this.engine.work;
    this.hasBest = costs !== undefined;
    if (costs) this.limits.set(costs);
  }

  /** The least that each cost can still be. At a solution, its costs. */
  least(): Costs {
    return this.costs.map(({ x, sign, offset }) => minOf(this.store, x, sign, offset));
  }

  /** Makes the current solution the one to beat. Returns false if a bound that has just arrived beats it. @script */
  accept(): boolean {
    const costs = this.least();
    if (!isCheaper(costs, this.best)) return false;
    this.best = costs;
    return true;
  }

  subscribe(on: Subscriber): void {
    // A single cost is capped once and for all. In a list, the cap moves on as the earlier ones tie.
    if (this.costs.length > 1) for (const { x } of this.costs) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, costs, limits } = this;
    if (!this.hasBest) return true;
    for (let i = 0; i < costs.length; i++) {
      const { x, sign, offset } = costs[i];
      const cap = i === costs.length - 1 ? limits[i] - 1 : limits[i];
      // The first cap only ever tightens, so learnt clauses may take it for granted.
      store.cause = i === 0 ? GIVEN : this.id;
      if (
        maxOf(store, x, sign, offset) > cap &&
        !(sign > 0 ? store.setMax(x, cap - offset, i) : store.setMin(x, offset - cap, i))
      ) {
        return false;
      }
      if (minOf(store, x, sign, offset) < limits[i]) break;
    }
    return true;
  }

  /** The earlier costs could do no better than tie. If `best` has fallen since, that is still reason enough. */
  override explain(reason: Reason, capped: number): void {
    for (let i = 0; i < capped; i++) {
      const { x, sign, offset } = this.costs[i];
      explainAtLeast(reason, x, sign, offset, minOf(reason, x, sign, offset));
    }
  }
}
