import type { Variable } from "../engine/cells.js";
import type { Step } from "../engine/creep/step.js";
import type { Engine } from "../engine/engine.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";
import { lineariseOperation } from "./linear-pieces.js";
import { Hull, isSmooth, type Operation } from "./operations.js";

const hull = new Hull();

/**
 * Interval reasoning for `z = operation(x, y)`. The result is cut to the operation's hull. Each operand loses the
 * longest stretch at either end whose hull misses the result, found by bisection, so no operation needs an inverse.
 */
export class Arithmetic extends Propagator {
  constructor(
    engine: Engine,
    private readonly operation: Operation,
    private readonly x: Variable,
    private readonly y: Variable,
    private readonly z: Variable,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    for (const x of [this.x, this.y, this.z]) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, x, y, z } = this;
    if (!this.reaches(true, store.min(x), store.max(x))) return store.fail(0);
    const isUnhindered = hull.low >= store.min(z) && hull.high <= store.max(z) && isSmooth(this.operation);
    if (hull.low > store.min(z) && !store.setMin(z, hull.low | 0, 0)) return false;
    if (hull.high < store.max(z) && !store.setMax(z, hull.high | 0, 0)) return false;
    return isUnhindered || (this.trim(x, true) && this.trim(y, false));
  }

  private trim(operand: Variable, isFirst: boolean): boolean {
    const { store } = this;
    const min = store.min(operand);
    const max = store.max(operand);
    if (min === max) return true;
    return (
      store.setMin(operand, this.firstViable(isFirst, min, max), 0) &&
      store.setMax(operand, this.firstViable(isFirst, max, min), 0)
    );
  }

  /** Going from one end of an operand towards the other, the first value at which the stretch so far is viable. */
  private firstViable(isFirst: boolean, start: number, end: number): number {
    if (this.reaches(isFirst, start, start)) return start;
    let missing = start;
    let viable = end;
    while (Math.abs(viable - missing) > 1) {
      const middle = Math.floor((missing + viable) / 2) | 0;
      if (this.reaches(isFirst, Math.min(start, middle), Math.max(start, middle))) viable = middle;
      else missing = middle;
    }
    return viable;
  }

  /** Whether the result is within reach if one operand keeps to `low..high`. Leaves the hull in `hull`. */
  private reaches(isFirst: boolean, low: number, high: number): boolean {
    const { store, x, y, z } = this;
    this.engine.fuel -= 3;
    hull.clear();
    if (x === y) this.operation(hull, low, high, low, high);
    else if (isFirst) this.operation(hull, low, high, store.min(y), store.max(y));
    else this.operation(hull, store.min(x), store.max(x), low, high);
    return hull.low <= store.max(z) && hull.high >= store.min(z);
  }

  override linearise(step: Step): void {
    lineariseOperation(step, this.operation, this.x, this.y, this.z);
  }
}
