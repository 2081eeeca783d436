import { bitsBelow, bitsBetween, highestBit, lowestBit, shiftBits } from "../bits.js";
import { baseOf, DETAIL, LOWER, NONE, ownerOf, SLOT, UPPER, type Variable } from "../cells.js";
import { ON_ANY } from "../events.js";
import { IntList } from "../int-list.js";
import type { Condition } from "../literal.js";
import { ASSIGNING, ENFORCING, type Failure, LOWERING, RAISING, type Store } from "../store.js";

/** Tells what a cell held when the trail was `time` long. */
export interface Past {
  contentAt(cell: number, time: number): number;
  /** An entry of the trail, or NONE. */
  lastChangeBefore(cell: number, time: number): number;
}

/**
 * What a propagator explains with. It names the values to rule out, shows the domains as they were when the change
 * was made, and collects facts about them. A fact is kept as the literal that it makes false.
 * @single
 */
export class Reason {
  /** Pairs of cell and operand. @single */
  readonly literals = new IntList();
  time = 0;
  /** Whatever was true before this time needs no reason. */
  rootTime = 0;

  /** The variable whose values are to be ruled out, or NONE when the constraint was found violated. */
  subject: Variable = NONE;
  /** After `setMax`, values from `low` up are to be ruled out; after `setMin`, values up to `high`. */
  low = 0;
  high = 0;
  /** After a removal, the values to be ruled out are `low + i` for each of these bits. */
  bits = 0;

  constructor(
    readonly store: Store,
    private readonly history: Past,
  ) {}

  aboutRange(subject: Variable, low: number, high: number): void {
    this.subject = subject;
    this.low = low;
    this.high = high;
    this.bits = 0;
  }

  aboutBits(subject: Variable, base: number, bits: number): void {
    this.aboutRange(subject, base + lowestBit(bits), base + highestBit(bits));
    this.bits = shiftBits(bits, -lowestBit(bits));
  }

  /** Names the values that a failed attempt would have removed, and gives the facts that left no others. */
  aboutFailure({ variable: x, attempt, operand }: Failure): void {
    if (x === NONE) this.aboutRange(NONE, 0, 0);
    else if (attempt === ENFORCING) {
      this.aboutRange(ownerOf(this.store.cells, x), 0, 0);
      this.falsified(x, operand);
    } else {
      this.aboutBits(x, this.min(x), this.window(x, this.min(x)));
      this.high = this.max(x);
      if (attempt === RAISING) this.atMost(x, this.high);
      else if (attempt === LOWERING) this.atLeast(x, this.low);
      else if (attempt === ASSIGNING) this.lacks(x, operand, 1);
      else this.domain(x);
    }
  }

  min(x: Variable, time = this.time): number {
    const { store, history } = this;
    if (!store.isSmall(x)) return history.contentAt(x + LOWER, time);
    return store.cells[x + DETAIL] + lowestBit(history.contentAt(x, time));
  }

  max(x: Variable, time = this.time): number {
    const { store, history } = this;
    if (!store.isSmall(x)) return ~history.contentAt(x + UPPER, time);
    return store.cells[x + DETAIL] + highestBit(history.contentAt(x, time));
  }

  /** When a variable's minimum or maximum had last moved, or NONE. Of a small one, when it had last changed at all. */
  movedAt(x: Variable, isMin: boolean): number {
    return this.history.lastChangeBefore(this.store.isSmall(x) ? x : x + (isMin ? LOWER : UPPER), this.time);
  }

  isFixed(x: Variable): boolean {
    return this.min(x) === this.max(x);
  }

  /** Which of the 32 values from `from` on were in the domain. */
  window(x: Variable, from: number, time = this.time): number {
    const { store, history } = this;
    if (store.isSmall(x)) return shiftBits(history.contentAt(x, time), store.cells[x + DETAIL] - from);
    const low = Math.max(from, this.min(x, time));
    const high = Math.min(from + 31, this.max(x, time));
    if (low > high || store.isWide(x)) return bitsBetween(low - from, high - from);
    let bits = 0;
    for (let cell = store.wordOf(x, low); cell <= store.wordOf(x, high); cell += SLOT) {
      bits |= shiftBits(history.contentAt(cell, time), baseOf(store.cells, cell) - from);
    }
    return bits;
  }

  /** Whether a small variable had none of these bits. */
  wasFalse(x: Variable, bits: number): boolean {
    return (this.store.cells[x] & bits) === 0 && (this.history.contentAt(x, this.time) & bits) === 0;
  }

  falsified(cell: number, operand: number): void {
    this.literals.push(cell);
    this.literals.push(operand);
  }

  holds(condition: Condition): void {
    this.falsified(condition.cell, ~condition.operand);
  }

  atLeast(x: Variable, value: number): void {
    if (this.store.isSmall(x)) this.falsified(x, bitsBelow(value - this.store.cells[x + DETAIL]));
    else if (value > -(2 ** 31)) this.falsified(x + LOWER, value);
  }

  atMost(x: Variable, value: number): void {
    if (this.store.isSmall(x)) this.falsified(x, ~bitsBelow(value - this.store.cells[x + DETAIL] + 1));
    else if (value < 2 ** 31) this.falsified(x + UPPER, ~value);
  }

  /** The bounds of x; so, if it was fixed, its value. */
  bounds(x: Variable): void {
    this.atLeast(x, this.min(x));
    this.atMost(x, this.max(x));
  }

  /** That x had none of the values `from + i` for these bits. */
  lacks(x: Variable, from: number, bits: number): void {
    const { store } = this;
    if (bits === 0) return;
    if (store.isSmall(x)) {
      this.falsified(x, shiftBits(bits, from - store.cells[x + DETAIL]));
      return;
    }
    // Words know nothing of values beyond the bounds at the root, and need not. A wide variable has only bounds.
    const time = store.isWide(x) ? this.time : this.rootTime;
    const min = this.min(x, time);
    const max = this.max(x, time);
    if (store.isWide(x)) {
      const below = bits & bitsBelow(min - from);
      if (below !== 0) this.atLeast(x, from + highestBit(below) + 1);
      if (bits !== below) this.atMost(x, from + lowestBit(bits ^ below) - 1);
      return;
    }
    if (from > max || from + 31 < min) return;
    const last = store.wordOf(x, Math.min(from + 31, max));
    for (let cell = store.wordOf(x, Math.max(from, min)); cell <= last; cell += SLOT) {
      this.falsified(cell, shiftBits(bits, from - baseOf(store.cells, cell)));
    }
  }

  /** That x had no value from `low` to `high`. */
  lacksRange(x: Variable, low: number, high: number): void {
    const { store } = this;
    if (store.isSmall(x)) {
      this.falsified(x, bitsBetween(low - store.base(x), high - store.base(x)));
      return;
    }
    const min = this.min(x);
    const max = this.max(x);
    if (low < min) this.atLeast(x, Math.min(high + 1, min));
    if (high > max) this.atMost(x, Math.max(low - 1, max));
    const last = Math.min(high, max);
    for (let from = Math.max(low, min); from <= last; from = store.nextWindow(x, from)) {
      this.lacks(x, from, bitsBelow(last - from + 1));
    }
  }

  /** The whole domain of x. */
  domain(x: Variable): void {
    const { store, history, time } = this;
    if (store.isSmall(x)) {
      this.falsified(x, ~history.contentAt(x, time));
      return;
    }
    this.bounds(x);
    if (store.isWide(x)) return;
    const min = this.min(x);
    const max = this.max(x);
    for (let cell = store.wordOf(x, min); cell <= store.wordOf(x, max); cell += SLOT) {
      const base = baseOf(store.cells, cell);
      this.falsified(cell, ~history.contentAt(cell, time) & bitsBetween(min - base, max - base));
    }
  }

  /** All that a propagator can have seen: the domains where it subscribes to every change, and elsewhere the bounds. */
  scopeOf(scope: Int32Array): void {
    for (let at = 0; at < scope.length; at += 2) {
      if ((scope[at + 1] & ON_ANY) !== 0) this.domain(scope[at]);
      else this.bounds(scope[at]);
    }
  }
}
