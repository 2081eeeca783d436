import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { type Condition, not } from "../engine/literal.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";

// A hint is twice the condition that was settled, plus the rule. The condition past the last is the total.
const TOO_MANY = 0;
const TOO_FEW = 1;

/**
 * Bounds consistency for "the conditions that hold weigh `total + offset` together". The engine keeps the counts, so
 * a run takes constant time unless it settles conditions. Weights are positive and come heaviest first.
 */
export class CountedSum extends Propagator {
  private readonly cells: number[];
  private readonly operands: number[];
  private readonly wholeWeight: number;
  /** In memory, the weight of the conditions that hold, and next of those that fail; inverted, so that they wake us. */
  private readonly counts: number;

  constructor(
    engine: Engine,
    conditions: readonly Condition[],
    private readonly weights: readonly number[],
    private readonly total: Variable,
    private readonly offset: number,
  ) {
    super(engine);
    this.cells = conditions.map(({ cell }) => cell);
    this.operands = conditions.map(({ operand }) => operand);
    this.wholeWeight = weights.reduce((sum, weight) => sum + weight, 0);
    this.counts = engine.memory.allocate(2, ~0);
  }

  /** The conditions that it settles come back through the counts, which wake it regardless. */
  override get idempotent(): boolean {
    return !this.cells.includes(this.total);
  }

  subscribe(on: Subscriber): void {
    this.cells.forEach((cell, i) => {
      const condition = { cell, operand: this.operands[i] };
      on.count(not(condition), this.counts, this.weights[i]);
      on.count(condition, this.counts + 1, this.weights[i]);
    });
    on.wake(this.total, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, total, weights } = this;
    const { values } = this.engine.memory;
    const least = ~values[this.counts] - this.offset;
    const most = this.wholeWeight - ~values[this.counts + 1] - this.offset;
    const hint = 2 * weights.length;
    if (!store.setMin(total, least, hint + TOO_MANY) || !store.setMax(total, most, hint + TOO_FEW)) return false;
    if (least === most) return true;
    const roomAbove = store.max(total) - least;
    const roomBelow = most - store.min(total);
    if (roomAbove < weights[0]) this.settle(TOO_MANY, roomAbove);
    if (roomBelow < weights[0]) this.settle(TOO_FEW, roomBelow);
    return true;
  }

  /**
   * Settles the open conditions that are heavier than the room. One that has gone the other way is yet to be counted.
   */
  private settle(rule: number, room: number): void {
    const { store, cells, operands, weights } = this;
    let i = 0;
    for (; i < cells.length && weights[i] > room; i++) {
      const wanted = rule === TOO_MANY ? ~operands[i] : operands[i];
      const bits = store.cells[cells[i]];
      if ((bits & ~wanted) !== 0 && (bits & wanted) !== 0) store.keep(cells[i], wanted, 2 * i + rule);
    }
    this.engine.fuel -= i >> 1;
  }

  override explain(reason: Reason, hint: number): void {
    const { cells, operands, weights, total, offset } = this;
    const settled = hint >> 1;
    const tooMany = (hint & 1) === TOO_MANY;
    let limit = tooMany ? reason.high : reason.low;
    if (settled < cells.length) {
      limit = tooMany ? reason.max(total) : reason.min(total);
      if (tooMany) reason.atMost(total, limit);
      else reason.atLeast(total, limit);
    }
    let room =
      (tooMany ? limit + offset : this.wholeWeight - limit - offset) - (settled < cells.length ? weights[settled] : 0);
    for (let i = 0; room >= 0 && i < cells.length; i++) {
      const lost = tooMany ? ~operands[i] : operands[i];
      if (i === settled || !reason.wasFalse(cells[i], lost)) continue;
      reason.falsified(cells[i], lost);
      room -= weights[i];
    }
    this.engine.fuel -= cells.length >> 1;
  }
}
