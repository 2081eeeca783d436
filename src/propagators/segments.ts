import { rangeReaching } from "../core/domain.js";
import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";

/**
 * `segment` is the number of the range in which a wide variable lies, so that a table can work on a dense stand-in.
 * The ranges, `[low, high, ...]`, cover the variable's bounds without a gap.
 */
export class Segments extends Propagator {
  constructor(
    engine: Engine,
    private readonly x: Variable,
    private readonly ranges: readonly number[],
    private readonly segment: Variable,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_BOUNDS);
    on.wake(this.segment, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, x, ranges, segment } = this;
    return (
      store.setMin(segment, rangeReaching(ranges, store.min(x)) >> 1, 0) &&
      store.setMax(segment, rangeReaching(ranges, store.max(x)) >> 1, 0) &&
      store.setMin(x, ranges[2 * store.min(segment)], 0) &&
      store.setMax(x, ranges[2 * store.max(segment) + 1], 0)
    );
  }
}
