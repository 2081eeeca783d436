import type { Int } from "../core/integer.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { Propagator } from "../engine/propagator.js";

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
  /** In memory, how many conditions at the front are decided. */
  private readonly decided: Int;

  constructor(engine: Engine, { cells, operands, weights }: Weighted) {
    super(engine);
    this.cells = cells;
    this.operands = operands;
    this.weights = weights;
    this.decided = engine.memory.allocate(1);
  }

  /**
   * Makes the open conditions that are heavier than the room hold, or with `NEGATED` fail. One that has gone the other
   * way is yet to be counted.
   * @inline
   */
  protected settle(sense: Int, room: Int): void {
    const { store, cells, operands, weights } = this;
    const { memory } = this.engine;
    const start = memory.values[this.decided];
    const end = cells.length;
    let i = start;
    for (; i < end && weights[i] > room; i++) {
      const cell = cells[i];
      const wanted = operands[i] ^ sense;
      if ((store.cells[cell] & wanted) !== 0) store.keep(cell, wanted, 2 * i + 1 + sense);
    }
    this.engine.fuel -= (i - start) >> 1;
    if (i !== start) memory.set(this.decided, i);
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
