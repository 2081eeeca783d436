import type { Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";

/** Bounds consistency for `Σ weights[i] * vars[i] <= limit` where a sum could pass 2^53. Slow, since it allocates. */
export class HugeLinear extends Propagator {
  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly weights: readonly bigint[],
    private readonly limit: bigint,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, vars, weights } = this;
    this.engine.fuel -= 40 * vars.length;
    const room = vars.reduce(
      (left, x, i) => left - weights[i] * BigInt(weights[i] > 0n ? store.min(x) : store.max(x)),
      this.limit,
    );
    if (room < 0n) return store.fail(0);
    return vars.every((x, i) => {
      // A quotient too large to be exact as a double is far wider than any domain.
      const steps = Number(room / weights[i]);
      return weights[i] > 0n ? store.setMax(x, store.min(x) + steps, 0) : store.setMin(x, store.max(x) + steps, 0);
    });
  }

  override linearise(move: BoundMove): void {
    move.addCase(this.vars, this.weights, -Infinity, this.limit);
  }
}
