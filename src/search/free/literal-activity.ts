import { bitsBelow, highestBit, lowestBit, withoutLowest } from "../../engine/bits.js";
import { AFTER, BITS, CELL, isBound, KIND, LOWER, NONE } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { grown } from "../../engine/int-list.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import { type Decision, isOpen } from "./decision.js";
import { Ranking } from "./ranking.js";

/** A small variable has an item for each value, and then one for each cut above a value. */
const CUTS = 32;
/** A large variable's cuts share this many items, each of which stands for the latest cut that fell on it. */
const SHARED_CUTS = 128;
const BOTH_BOOLEAN_VALUES = 3;

/** Ranks values and bounds by their part in recent conflicts. One that never took part is unknown to it. */
export class LiteralActivity extends Ranking {
  /** By cell, its first item, or NONE. Both bounds go under the lower, and a Boolean under its slot's second cell. */
  private readonly firstItems: Int32Array;
  /** By item, the cell and operand of its literal. The cell is 0 until it is first bumped. */
  private literals: Int32Array = new Int32Array(64);

  constructor(engine: Engine) {
    super(engine, 0);
    this.firstItems = new Int32Array(engine.store.cellCount).fill(NONE);
  }

  protected isOpen(item: number): boolean {
    return isOpen(this.engine.store, this.literals[2 * item], this.literals[2 * item + 1]);
  }

  /** Fills in the most active open literal, if there is one. */
  next(literal: Decision): boolean {
    const item = this.top();
    if (item === NONE) return false;
    literal.cell = this.literals[2 * item];
    literal.operand = this.literals[2 * item + 1];
    return true;
  }

  bump(analyser: Analyser): void {
    const { trail } = this.engine.store;
    const { items, length } = analyser.involved;
    for (let k = 0; k < length; k++) {
      const cell = trail[items[k] + CELL];
      const needed = analyser.neededOf(items[k]);
      if (isBound(cell)) this.bumpCut((cell & ~KIND) + LOWER, (cell & KIND) === LOWER ? needed : ~needed + 1);
      else if ((cell & KIND) === BITS) this.bumpSmall(cell, needed, trail[items[k] + AFTER]);
      else this.bumpValues(cell, needed, 32);
    }
    this.heap.decay();
    this.engine.fuel -= 5 * length;
  }

  /** The literal `x < limit`. */
  private bumpCut(cell: number, limit: number): void {
    this.bumpItem(cell, cell, limit, limit & (SHARED_CUTS - 1), SHARED_CUTS);
  }

  /** The conflict needed some values to be gone. That is put down to the simplest fact that says so. */
  private bumpSmall(cell: number, gone: number, left: number): void {
    // Most are Booleans, which need only one item.
    if ((gone | left) === BOTH_BOOLEAN_VALUES) this.bumpItem(cell + 1, cell, 1, 0, 1);
    else if (withoutLowest(gone) === 0) this.bumpValues(cell, gone, 2 * CUTS);
    else if (withoutLowest(left) === 0 && highestBit(gone) > lowestBit(left) && lowestBit(gone) < lowestBit(left))
      this.bumpValues(cell, left, 2 * CUTS);
    else if (highestBit(gone) < lowestBit(left)) this.bumpSmallCut(cell, highestBit(gone));
    else if (lowestBit(gone) > highestBit(left)) this.bumpSmallCut(cell, lowestBit(gone) - 1);
    else this.bumpValues(cell, gone, 2 * CUTS);
  }

  private bumpSmallCut(cell: number, lastBit: number): void {
    this.bumpItem(cell, cell, bitsBelow(lastBit + 1), CUTS + lastBit, 2 * CUTS);
  }

  private bumpValues(cell: number, bits: number, itemCount: number): void {
    for (let rest = bits; rest !== 0; rest = withoutLowest(rest))
      this.bumpItem(cell, cell, 1 << lowestBit(rest), lowestBit(rest), itemCount);
  }

  private bumpItem(key: number, cell: number, operand: number, place: number, itemCount: number): void {
    const { heap, firstItems } = this;
    if (firstItems[key] === NONE) {
      firstItems[key] = heap.extend(itemCount);
      const length = 2 * (firstItems[key] + itemCount);
      if (length > this.literals.length) this.literals = grown(this.literals, length);
    }
    const item = firstItems[key] + place;
    const isNew = this.literals[2 * item] === 0;
    this.literals[2 * item] = cell;
    this.literals[2 * item + 1] = operand;
    heap.bump(item);
    if (isNew) heap.push(item);
  }
}
