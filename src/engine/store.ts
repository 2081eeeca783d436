import type { Int } from "../core/integer.js";
import { bitsBelow, highestBit, lowestBit, shiftBits } from "./bits.js";
import {
  AFTER,
  BEFORE,
  BITS,
  baseOf,
  baseOfWord,
  CAUSE,
  CELL,
  DECISION,
  DETAIL,
  ENTRY,
  FIRST_WORD,
  GIVEN,
  HINT,
  IN_STEP,
  isBound,
  KIND,
  LOWER,
  NONE,
  ownerOf,
  SLOT,
  UPPER,
  type Variable,
} from "./cells.js";
import { Domains } from "./domains.js";
import { FIRST_ROOM, grown } from "./int-list.js";
import type { Condition } from "./literal.js";

// What was attempted when a domain would have become empty.
export const RAISING = 0;
export const LOWERING = 1;
export const ASSIGNING = 2;
const REMOVING = 3;
export const ENFORCING = 4;

/**
 * An attempt that failed. The variable is NONE if a propagator found its constraint violated, and a cell if ENFORCING.
 */
export interface Failure {
  variable: Variable;
  attempt: number;
  operand: number;
  hint: Int;
}

/**
 * Changes domains, and records each change on a trail with its cause. The trail undoes changes, serves as the queue
 * of events, and tells conflict analysis whom to ask for a reason.
 *
 * Each setter returns false instead of emptying a domain. Its `hint` is any non-negative integer, which the running
 * propagator gets back if it has to explain the change.
 * @single
 */
export class Store extends Domains {
  trail: Int32Array = new Int32Array(FIRST_ROOM);
  top: Int = 0;
  /** The last place on the trail where an entry fits. */
  private lastEntry: Int = FIRST_ROOM - ENTRY;
  /** To whom changes are put down. */
  cause: Int = GIVEN;
  /** The attempt that failed last. @single */
  readonly failure: Failure = { variable: NONE, attempt: RAISING, operand: 0, hint: 0 };
  /** The lowest that `top` has been since somebody reset this. */
  lowWater: Int = 0;

  setMin(x: Variable, value: number, hint: Int): boolean {
    const { cells } = this;
    const bits = cells[x];
    if (bits === 0) return value <= cells[x + LOWER] || this.raiseLarge(x, value, hint);
    const kept = bits & ~bitsBelow(value - cells[x + DETAIL]);
    if (kept === 0) return this.reject(x, RAISING, 0, hint);
    if (kept !== bits) this.write(x, kept, this.cause, hint);
    return true;
  }

  setMax(x: Variable, value: number, hint: Int): boolean {
    const { cells } = this;
    const bits = cells[x];
    if (bits === 0) return value >= ~cells[x + UPPER] || this.lowerLarge(x, value, hint);
    const kept = bits & bitsBelow(value - cells[x + DETAIL] + 1);
    if (kept === 0) return this.reject(x, LOWERING, 0, hint);
    if (kept !== bits) this.write(x, kept, this.cause, hint);
    return true;
  }

  assign(x: Variable, value: number, hint: Int): boolean {
    if (!this.has(x, value)) return this.reject(x, ASSIGNING, value, hint);
    if (this.isSmall(x)) return this.keep(x, 1 << (value - this.cells[x + DETAIL]), hint);
    return this.setMin(x, value, hint) && this.setMax(x, value, hint);
  }

  /** Has no effect inside the bounds of a wide variable. @inline */
  remove(x: Variable, value: number, hint: Int): boolean {
    const { cells } = this;
    if (cells[x] === 0)
      return value < cells[x + LOWER] || value > ~cells[x + UPPER] || this.removeFromLarge(x, value, hint);
    const bit = value - cells[x + DETAIL];
    return this.keep(x, ~((Number(bit >= 0) & Number(bit < 32)) << bit), hint);
  }

  /** Removes `from + i` for each bit i. Has no effect inside the bounds of a wide variable. */
  removeWindow(x: Variable, from: number, bits: Int, hint: Int): boolean {
    const { cells } = this;
    if (cells[x] !== 0) return this.keep(x, ~shiftBits(bits, from - cells[x + DETAIL]), hint);
    return cells[x + DETAIL] === 0 ? this.trimWide(x, from, bits, hint) : this.removeFromWords(x, from, bits, hint);
  }

  /**
   * Removes the values from `low` to `high`. Has no effect inside the bounds of a wide variable.
   * The propagator's explanation must rule out the whole range.
   */
  removeRange(x: Variable, low: number, high: number, hint: Int): boolean {
    const first = Math.max(low, this.min(x));
    const last = Math.min(high, this.max(x));
    if (this.isWide(x)) return first > last || this.cutWide(x, first, last, hint);
    for (let from = first; from <= last; from = this.nextWindow(x, from)) {
      if (!this.removeWindow(x, from, bitsBelow(last - from + 1), hint)) return false;
    }
    return true;
  }

  /** Narrows a small variable to some of its own bits. @inline */
  keep(x: Variable, bits: Int, hint: Int): boolean {
    const kept = this.cells[x] & bits;
    if (kept === 0) return this.reject(x, REMOVING, 0, hint);
    this.write(x, kept, this.cause, hint);
    return true;
  }

  /** The same, except that it leaves a variable that has none of the bits as it is. It takes no branch. @inline */
  keepIfAny(x: Variable, bits: Int, hint: Int): void {
    const before = this.cells[x];
    const kept = before & bits;
    this.write(x, kept === 0 ? before : kept, this.cause, hint);
  }

  /** Makes a condition false. The propagator's explanation must refute the condition as a whole. */
  refute(condition: Condition, hint: Int): boolean {
    return this.enforce(condition.cell, ~condition.operand, hint);
  }

  /** Makes a literal true. @inline */
  enforce(cell: Int, operand: Int, hint: Int): boolean {
    if ((cell & KIND) !== BITS) return this.enforceOnLarge(cell, operand, hint);
    const kept = this.cells[cell] & operand;
    if (kept === 0) return this.reject(cell, ENFORCING, operand, hint);
    this.write(cell, kept, this.cause, hint);
    return true;
  }

  /** Reports that the running propagator's constraint is violated. */
  fail(hint: Int): false {
    return this.reject(NONE, RAISING, 0, hint);
  }

  /** The values that a change on the trail took from a word, as bits: none if it moved a bound, or is NONE. */
  lostIn(entry: number): number {
    const { trail } = this;
    return entry === NONE || isBound(trail[entry + CELL]) ? 0 : trail[entry + BEFORE] ^ trail[entry + AFTER];
  }

  /** The value that bit 0 of those stands for. */
  baseIn(entry: number): number {
    return baseOf(this.cells, this.trail[entry + CELL]);
  }

  undo(mark: Int): void {
    const { cells, trail } = this;
    for (let entry: Int = this.top - ENTRY; entry >= mark; entry -= ENTRY) {
      cells[trail[entry + CELL]] = trail[entry + BEFORE];
    }
    this.top = mark;
    if (mark < this.lowWater) this.lowWater = mark;
  }

  /** Keeps one entry for each cell changed since `mark`, which is enough to undo, and forgets the causes. @script */
  compact(mark: Int): void {
    const { cells, trail } = this;
    const seen = new Set<number>();
    let top = mark;
    for (let entry = mark; entry < this.top; entry += ENTRY) {
      const cell = trail[entry + CELL];
      if (seen.has(cell)) continue;
      seen.add(cell);
      trail.set([cell, trail[entry + BEFORE], cells[cell], DECISION, 0], top);
      top += ENTRY;
    }
    this.top = top;
    this.lowWater = Math.min(this.lowWater, mark);
  }

  /** Whether a cell changes is hard to predict, so the entry is always written, and counts only if it did. */
  private write(cell: Int, content: Int, cause: Int, hint: Int): void {
    const entry = this.top;
    if (entry > this.lastEntry) this.growTrail();
    const { cells, trail } = this;
    const before = cells[cell];
    trail[entry + HINT] = hint;
    trail[entry + CAUSE] = cause;
    trail[entry + AFTER] = content;
    trail[entry + BEFORE] = before;
    trail[entry + CELL] = cell;
    cells[cell] = content;
    this.top = entry + (before === content ? 0 : ENTRY);
  }

  private growTrail(): void {
    this.trail = grown(this.trail, 0);
    this.lastEntry = this.trail.length - ENTRY;
  }

  private reject(variable: Variable, attempt: number, operand: number, hint: Int): false {
    const { failure } = this;
    failure.variable = variable;
    failure.attempt = attempt;
    failure.operand = operand;
    failure.hint = hint;
    return false;
  }

  private raiseLarge(x: Variable, value: number, hint: Int): boolean {
    const { cells } = this;
    if (value > ~cells[x + UPPER]) return this.reject(x, RAISING, 0, hint);
    const before = cells[x + LOWER];
    this.write(x + LOWER, value, this.cause, hint);
    if (cells[x + DETAIL] === 0) return true;
    const last = x + FIRST_WORD + SLOT * (cells[x + DETAIL] - 1);
    let cell: Int = this.wordOf(x, before);
    for (; cell < last && baseOfWord(cells, cell + SLOT) <= value; cell += SLOT) this.clearWord(cell, 0, LOWER);
    this.clearWord(cell, ~bitsBelow(value - baseOfWord(cells, cell)), LOWER);
    this.stepMin(x, cell);
    return true;
  }

  private lowerLarge(x: Variable, value: number, hint: Int): boolean {
    const { cells } = this;
    if (value < cells[x + LOWER]) return this.reject(x, LOWERING, 0, hint);
    const before = ~cells[x + UPPER];
    this.write(x + UPPER, ~value, this.cause, hint);
    if (cells[x + DETAIL] === 0) return true;
    let cell: Int = this.wordOf(x, before);
    for (; baseOfWord(cells, cell) > value; cell -= SLOT) this.clearWord(cell, 0, UPPER);
    this.clearWord(cell, bitsBelow(value - baseOfWord(cells, cell) + 1), UPPER);
    this.stepMax(x, cell);
    return true;
  }

  /** @inline */
  private clearWord(cell: Int, keep: Int, bound: Int): void {
    const bits = this.cells[cell];
    if ((bits & ~keep) !== 0) this.write(cell, bits & keep, IN_STEP, bound);
  }

  /** Moves a variable's minimum past holes, from a word that is not above it. @inline */
  private stepMin(x: Variable, from: Int): void {
    const { cells } = this;
    let cell: Int = from;
    while (cells[cell] === 0) cell += SLOT;
    this.write(x + LOWER, baseOfWord(cells, cell) + lowestBit(cells[cell]), IN_STEP, 0);
  }

  /** @inline */
  private stepMax(x: Variable, from: Int): void {
    const { cells } = this;
    let cell: Int = from;
    while (cells[cell] === 0) cell -= SLOT;
    this.write(x + UPPER, ~(baseOfWord(cells, cell) + highestBit(cells[cell])), IN_STEP, 0);
  }

  private removeFromLarge(x: Variable, value: number, hint: Int): boolean {
    const { cells } = this;
    const isAtEnd = value === cells[x + LOWER] || value === ~cells[x + UPPER];
    if (isAtEnd) return this.removeWindow(x, value, 1, hint);
    if (cells[x + DETAIL] === 0) return true;
    const cell = this.wordOf(x, value);
    this.write(cell, cells[cell] & ~shiftBits(1, value - baseOfWord(cells, cell)), this.cause, hint);
    return true;
  }

  private removeFromWords(x: Variable, from: number, bits: Int, hint: Int): boolean {
    const { cells } = this;
    const doomed = this.window(x, from) & bits;
    if (doomed === 0) return true;
    const first = this.wordOf(x, from + lowestBit(doomed));
    const last = this.wordOf(x, from + highestBit(doomed));
    for (let cell = first; cell <= last; cell += SLOT) {
      const base = baseOfWord(cells, cell);
      const kept = cells[cell] & ~shiftBits(doomed, from - base);
      const holdsMin = cells[x + LOWER] >= base;
      const holdsMax = ~cells[x + UPPER] - base < 32;
      if (kept === 0 && holdsMin && holdsMax) return this.reject(x, REMOVING, 0, hint);
      this.write(cell, kept, this.cause, hint);
      if (holdsMin) this.stepMin(x, cell);
      if (holdsMax) this.stepMax(x, cell);
    }
    return true;
  }

  /** Steps over one value at a time. The inverted hint tells analysis that the old bound is part of the reason. */
  private trimWide(x: Variable, from: number, bits: Int, hint: Int): boolean {
    for (let min = this.min(x); (shiftBits(bits, from - min) & 1) !== 0; min++) {
      if (min === this.max(x)) return this.reject(x, REMOVING, 0, hint);
      this.write(x + LOWER, min + 1, this.cause, ~hint);
    }
    for (let max = this.max(x); (shiftBits(bits, from - max) & 1) !== 0; max--) {
      this.write(x + UPPER, ~(max - 1), this.cause, ~hint);
    }
    return true;
  }

  private cutWide(x: Variable, first: number, last: number, hint: Int): boolean {
    if (first === this.min(x) && last === this.max(x)) return this.reject(x, REMOVING, 0, hint);
    if (first === this.min(x)) this.write(x + LOWER, last + 1, this.cause, ~hint);
    else if (last === this.max(x)) this.write(x + UPPER, ~(first - 1), this.cause, ~hint);
    return true;
  }

  private enforceOnLarge(cell: Int, operand: number, hint: Int): boolean {
    const x = ownerOf(this.cells, cell);
    if ((cell & KIND) === LOWER) return this.setMax(x, operand - 1, hint);
    if ((cell & KIND) === UPPER) return this.setMin(x, ~operand + 1, hint);
    if ((this.cells[cell] & operand) === 0) return this.reject(cell, ENFORCING, operand, hint);
    const base = baseOf(this.cells, cell);
    return (
      this.setMin(x, base + lowestBit(operand), hint) &&
      this.setMax(x, base + highestBit(operand), hint) &&
      this.removeWindow(x, base, ~operand, hint)
    );
  }
}
