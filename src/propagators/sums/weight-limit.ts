import type { Int } from "../../core/integer.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import { type CountingRow, ON_ANY, type Subscriber } from "../../engine/propagator.js";
import { AS_GIVEN, type Weighted, WeightedConditions } from "./weighted-conditions.js";

/** More than all the conditions weigh. */
const UNREACHABLE_MARGIN = 2 ** 30;

/**
 * A sum of conditions against a constant: if the guard holds, those that fail weigh at most `allowance` together.
 * It is woken only when it has something to prune.
 */
export class WeightLimit extends WeightedConditions {
  /**
   * Trailed: the unspent allowance less the heaviest weight: negative once some condition can no longer fail.
   * Next to it, what that is when all of the allowance is spent.
   */
  private readonly margin: Int;
  /** The limit on the same conditions from the other side. Once all are decided, it needs only its floor. */
  opposite: WeightLimit | undefined = undefined;

  constructor(
    engine: Engine,
    conditions: Weighted,
    readonly allowance: number,
    private readonly guard: Condition,
  ) {
    super(engine, conditions);
    this.margin = engine.trailed.allocate(2, allowance - this.weights[0]);
    engine.trailed.values[this.margin + 1] = 0 - this.weights[0];
  }

  override asCountingRow(): CountingRow | undefined {
    return this.store.holds(this.guard) ? this : undefined;
  }

  subscribe(on: Subscriber): void {
    this.cells.forEach((cell, i) => {
      on.count({ cell, operand: this.operands[i] }, this.margin, this.weights[i], true);
    });
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, guard } = this;
    const room = this.engine.trailed.values[this.margin] + this.weights[0];
    if (room < 0) return store.refute(guard, 2 * this.cells.length) && this.stopCounting();
    if (store.holds(guard) && this.settle(AS_GIVEN, room) && this.opposite) this.engine.queue.retire(this.opposite.id);
    return true;
  }

  private stopCounting(): true {
    this.engine.trailed.set(this.margin, UNREACHABLE_MARGIN);
    return this.retire();
  }

  override explain(reason: Reason, hint: number): void {
    if (hint >> 1 < this.cells.length) reason.holds(this.guard);
    this.explainExcess(reason, AS_GIVEN, this.allowance, hint >> 1);
  }
}
