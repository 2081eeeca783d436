import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { type Condition, TRUE } from "../engine/literal.js";
import { type CountingRow, ON_ANY, Propagator, type Subscriber } from "../engine/propagator.js";

/**
 * If the guard holds, the conditions that fail may weigh at most `allowance` together. The engine keeps the count,
 * so this runs only when it has something to prune. Weights are positive and come heaviest first.
 */
export class Tally extends Propagator {
  readonly cells: number[];
  readonly operands: number[];
  /** In memory, the unspent allowance less the heaviest weight: negative once some condition can no longer fail. */
  private readonly margin: number;
  /** In memory, how many conditions at the front are decided. */
  private readonly decided: number;

  constructor(
    engine: Engine,
    conditions: readonly Condition[],
    readonly weights: readonly number[],
    readonly allowance: number,
    private readonly guard: Condition,
  ) {
    super(engine);
    this.cells = conditions.map(({ cell }) => cell);
    this.operands = conditions.map(({ operand }) => operand);
    this.margin = engine.memory.allocate(1, allowance - weights[0]);
    this.decided = engine.memory.allocate(1);
  }

  override asCountingRow(): CountingRow | undefined {
    return this.store.holds(this.guard) ? this : undefined;
  }

  subscribe(on: Subscriber): void {
    this.cells.forEach((cell, i) => {
      on.count({ cell, operand: this.operands[i] }, this.margin, this.weights[i]);
    });
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, cells, operands, weights } = this;
    const { memory } = this.engine;
    const left = memory.values[this.margin] + weights[0];
    if (left < 0) return store.refute(this.guard, cells.length) && this.retire();
    if (!store.holds(this.guard)) return true;
    const start = memory.values[this.decided];
    let i = start;
    for (; i < cells.length && weights[i] > left; i++) {
      const bits = store.cells[cells[i]];
      if ((bits & ~operands[i]) !== 0 && (bits & operands[i]) !== 0) store.keep(cells[i], operands[i], i);
    }
    this.engine.fuel -= (i - start) >> 1;
    if (i !== start) memory.set(this.decided, i);
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { cells, operands, weights } = this;
    let left = this.allowance;
    if (hint < cells.length) {
      reason.holds(this.guard);
      left -= weights[hint];
    }
    for (let i = 0; left >= 0 && i < cells.length; i++) {
      if (i === hint || !reason.wasFalse(cells[i], operands[i])) continue;
      reason.falsified(cells[i], operands[i]);
      left -= weights[i];
    }
    this.engine.fuel -= cells.length >> 1;
  }
}
