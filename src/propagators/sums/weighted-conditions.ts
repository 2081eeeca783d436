import type { Int } from "../../core/integer.js";
import { lowestBit, nonZero, withoutLowest } from "../../engine/bits.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { Propagator } from "../../engine/propagator.js";

/** Conditions with positive weights, heaviest first, that add up to less than 2^30. */
export interface Weighted {
  readonly cells: readonly Int[];
  readonly operands: readonly Int[];
  readonly weights: readonly Int[];
}

/** Inverts an operand, or leaves it as it is. */
export const NEGATED = -1;
export const AS_GIVEN = 0;

/**
 * What the sums of conditions share. The engine counts their weights as they are decided, so a run takes constant time
 * unless it has conditions to settle. The hint of one that is settled is twice its index, plus 1 if it was to hold.
 */
export abstract class WeightedConditions extends Propagator implements Weighted {
  readonly cells: readonly Int[];
  readonly operands: readonly Int[];
  readonly weights: readonly Int[];
  /** Trailed: how many conditions at the front are decided. */
  private readonly decided: Int;

  constructor(engine: Engine, { cells, operands, weights }: Weighted) {
    super(engine);
    this.cells = cells;
    this.operands = operands;
    this.weights = weights;
    this.decided = engine.trailed.allocate(1);
  }

  /**
   * Makes the open conditions that are heavier than the room hold, or with `NEGATED` fail. One that has gone the other
   * way is yet to be counted. Tells whether all are then decided.
   * Which are open is hard to predict, so it first gathers that as bits, without a branch.
   * @inline
   */
  protected settle(sense: Int, room: Int): boolean {
    const { store, cells, operands, weights } = this;
    const { trailed } = this.engine;
    const start = trailed.values[this.decided];
    let end: Int = weights[cells.length - 1] > room ? cells.length : start;
    while (end < cells.length && weights[end] > room) end++;
    for (let from: Int = start; from < end; from += 32) {
      let open = 0;
      for (let i: Int = Math.min(from + 32, end) - 1; i >= from; i--) {
        const bits = store.cells[cells[i]];
        open = (open << 1) | (nonZero(bits & operands[i]) & nonZero(bits & ~operands[i]));
      }
      for (; open !== 0; open = withoutLowest(open)) {
        const i = from + lowestBit(open);
        store.keepIfAny(cells[i], operands[i] ^ sense, 2 * i + 1 + sense);
      }
    }
    this.engine.fuel -= (end - start) >> 1;
    if (end !== start) trailed.set(this.decided, end);
    return end === cells.length;
  }

  /** Names conditions that had failed, or with `NEGATED` held, until they weigh more than the room. */
  protected explainExcess(reason: Reason, sense: Int, room: number, except: number): void {
    const { cells, operands, weights } = this;
    let left = except < cells.length ? room - weights[except] : room;
    for (let i = 0; left >= 0 && i < cells.length; i++) {
      if (i === except || !reason.wasFalse(cells[i], operands[i] ^ sense)) continue;
      reason.falsified(cells[i], operands[i] ^ sense);
      left -= weights[i];
    }
    this.engine.fuel -= cells.length >> 1;
  }
}
