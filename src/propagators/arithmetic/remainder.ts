import { tidy } from "../../core/integer.js";
import type { Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";

/** Above every hint of the propagator that it takes over from. */
const LINEAR_RULE = 2 ** 29;

/**
 * `z = x modulo y`. Once the divisor is known, that is the linear `x = y * quotient + z`, in which form a creep can be
 * seen through: x cannot be both odd and even. Until then it leaves the work to a general propagator.
 */
export class Remainder extends Propagator {
  constructor(
    engine: Engine,
    private readonly general: Propagator,
    private readonly x: Variable,
    private readonly y: Variable,
    private readonly z: Variable,
    private readonly quotient: Variable,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    for (const x of [this.x, this.y, this.z, this.quotient]) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, x, y, z, quotient } = this;
    const divisor = store.min(y);
    if (divisor === 0 || !store.isFixed(y)) return this.general.propagate();
    this.engine.fuel -= 10;
    if (!this.narrow(z, Math.min(divisor + 1, 0), Math.max(divisor - 1, 0))) return false;
    const fromMin = (store.min(x) - store.max(z)) / divisor;
    const fromMax = (store.max(x) - store.min(z)) / divisor;
    const fewest = tidy(Math.ceil(Math.min(fromMin, fromMax)));
    if (!this.narrow(quotient, fewest, tidy(Math.floor(Math.max(fromMin, fromMax))))) return false;
    const least = divisor * (divisor > 0 ? store.min(quotient) : store.max(quotient));
    const most = divisor * (divisor > 0 ? store.max(quotient) : store.min(quotient));
    return (
      this.narrow(x, least + store.min(z), most + store.max(z)) &&
      this.narrow(z, store.min(x) - most, store.max(x) - least)
    );
  }

  private narrow(x: Variable, min: number, max: number): boolean {
    return this.store.setMin(x, min, LINEAR_RULE) && this.store.setMax(x, max, LINEAR_RULE);
  }

  override explain(reason: Reason, hint: number): void {
    if (hint === LINEAR_RULE) reason.scopeOf(this.scope);
    else this.general.explain(reason, hint);
  }

  override linearise(move: BoundMove, hint: number): void {
    if (hint !== LINEAR_RULE) this.general.linearise(move, hint);
    else {
      move.facts.bounds(this.y);
      move.addCase([this.x, this.quotient, this.z], [1, -this.store.min(this.y), -1], 0, 0);
    }
  }
}
