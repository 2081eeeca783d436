import { highestBit, lowestBit, withoutLowest } from "../../engine/bits.js";
import { baseOf, CELL, ENTRY, KIND, LOWER, ownerOf, SLOT, type Variable } from "../../engine/cells.js";
import type { Store } from "../../engine/store.js";
import { type Decision, keep } from "./decision.js";

/** A value for each of the engine's variables, which search steers it towards. */
export class Phases {
  /** By slot. A value may be out of its variable's reach, and the nearest one stands in for it. */
  readonly values: Int32Array;

  constructor(private readonly store: Store) {
    this.values = new Int32Array(store.cellCount / SLOT).fill(-(2 ** 31));
  }

  set(x: Variable, value: number): void {
    this.values[x >> 2] = value;
  }

  valueFor(x: Variable): number {
    return Math.max(this.store.min(x), Math.min(this.store.max(x), this.values[x >> 2]));
  }

  /** Moves each variable that changed from some point on the trail to within its present bounds. @entry */
  save(from: number): void {
    const { trail, cells, top } = this.store;
    for (let entry = from; entry < top; entry += ENTRY) {
      const x = ownerOf(cells, trail[entry + CELL]);
      this.values[x >> 2] = this.valueFor(x);
    }
  }

  /** Fills in a decision that takes an unfixed variable to its value, or if it is large, one of its bounds. */
  approach(x: Variable, decision: Decision): void {
    const { store } = this;
    const value = this.valueFor(x);
    if (store.isSmall(x)) {
      decision.cell = x;
      decision.operand = ~(1 << (value - store.base(x) + lowestBit(store.window(x, value))));
    } else {
      const upper = value > store.min(x);
      keep(decision, store, x, upper ? value - 1 : value, upper);
    }
  }

  /**
   * Turns an open literal, a cut or one value, into a decision on its variable that keeps the variable's phase.
   * Removing one value of many would settle little, so then the variable is given its phase, which with `adoptsValue`
   * first becomes the literal's value.
   */
  orient(literal: Decision, adoptsValue: boolean): void {
    const { store } = this;
    const { cell, operand } = literal;
    const x = ownerOf(store.cells, cell);
    const isCut = (cell & KIND) === LOWER || withoutLowest(operand) !== 0;
    if (isCut) {
      const cut = (cell & KIND) === LOWER ? operand - 1 : store.base(x) + highestBit(operand);
      keep(literal, store, x, cut, this.valueFor(x) > cut);
      return;
    }
    if (adoptsValue && store.size(x) > 2) this.set(x, baseOf(store.cells, cell) + lowestBit(operand));
    this.approach(x, literal);
  }
}
