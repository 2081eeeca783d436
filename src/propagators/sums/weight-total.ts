import { FAR, type Int } from "../../core/integer.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_MAX, ON_MIN, type Subscriber } from "../../engine/propagator.js";
import { AS_GIVEN, NEGATED, type Weighted, WeightedConditions } from "./weighted-conditions.js";

/** Something lies from `total + low` to `total + high`. A limit that is missing is `FAR` away. */
export interface Margins {
  readonly total: Variable;
  readonly low: number;
  readonly high: number;
}

// The low bit of a hint. The condition past the last is the total.
const TOO_MANY = 0;
const TOO_FEW = 1;

/** A sum of conditions against a variable: the weight of those that hold keeps within margins of it. */
export class WeightTotal extends WeightedConditions {
  private readonly total: Variable;
  private readonly low: number;
  private readonly high: number;
  private readonly wholeWeight: number;
  /** Trailed: the weight of the conditions that hold, and next of those that fail; inverted, so that they wake us. */
  private readonly counts: Int;

  constructor(engine: Engine, conditions: Weighted, { total, low, high }: Margins) {
    super(engine, conditions);
    [this.total, this.low, this.high] = [total, low, high];
    this.wholeWeight = this.weights.reduce((sum, weight) => sum + weight, 0);
    this.counts = engine.trailed.allocate(2, ~0);
  }

  /** The conditions that it settles come back through the counts, which wake it regardless. */
  override get idempotent(): boolean {
    return !this.cells.includes(this.total);
  }

  subscribe(on: Subscriber): void {
    const [hasLow, hasHigh] = [this.low !== -FAR, this.high !== FAR];
    this.cells.forEach((cell, i) => {
      if (hasHigh) on.count({ cell, operand: ~this.operands[i] }, this.counts, this.weights[i]);
      if (hasLow) on.count({ cell, operand: this.operands[i] }, this.counts + 1, this.weights[i]);
    });
    on.wake(this.total, (hasHigh ? ON_MAX : 0) | (hasLow ? ON_MIN : 0));
  }

  propagate(): boolean {
    const { store, total, weights } = this;
    const { values } = this.engine.trailed;
    const least = ~values[this.counts] - this.high;
    const most = this.wholeWeight - ~values[this.counts + 1] - this.low;
    const hint = 2 * weights.length;
    if (least > store.min(total) && !store.setMin(total, least, hint + TOO_MANY)) return false;
    if (most < store.max(total) && !store.setMax(total, most, hint + TOO_FEW)) return false;
    if (least === most && this.low === this.high) return true;
    const roomAbove = store.max(total) - least;
    const roomBelow = most - store.min(total);
    if (roomAbove < weights[0]) this.settle(NEGATED, roomAbove);
    if (roomBelow < weights[0]) this.settle(AS_GIVEN, roomBelow);
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { total } = this;
    const settled = hint >> 1;
    const isOnTotal = settled === this.cells.length;
    if ((hint & 1) === TOO_MANY) {
      const max = isOnTotal ? reason.high : reason.max(total);
      if (!isOnTotal) reason.atMost(total, max);
      this.explainExcess(reason, NEGATED, max + this.high, settled);
    } else {
      const min = isOnTotal ? reason.low : reason.min(total);
      if (!isOnTotal) reason.atLeast(total, min);
      this.explainExcess(reason, AS_GIVEN, this.wholeWeight - min - this.low, settled);
    }
  }
}
