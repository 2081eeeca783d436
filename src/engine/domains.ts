import {
  bitsBetween,
  countBits,
  highestBit,
  lowestBit,
  rangesToWords,
  shiftBits,
  withoutLowest,
  wordsFor,
} from "./bits.js";
import { DETAIL, FIRST_WORD, LOWER, SLOT, UPPER, type Variable } from "./cells.js";
import { setConstant } from "./constant-field.js";
import { grown } from "./int-list.js";
import type { Condition } from "./literal.js";

/** The variables, and the ways to read their domains. `cells.ts` has the layout. */
export class Domains {
  cells!: Int32Array;
  cellCount = 0;

  constructor() {
    setConstant(this, "cells", new Int32Array(1 << 12));
  }

  /**
   * Adds a variable over ascending ranges `[low, high, low, high, ...]`.
   * Unless it is small or `dense`, it takes the gaps between them too.
   */
  addVariable(ranges: readonly number[], dense: boolean): Variable {
    const low = ranges[0];
    const high = ranges[ranges.length - 1];
    const small = high - low < 32;
    const words = small || !dense ? 0 : wordsFor(high - low + 1);
    const x = this.cellCount;
    this.cellCount += SLOT * (1 + words);
    if (this.cellCount > this.cells.length) setConstant(this, "cells", grown(this.cells, this.cellCount));
    const { cells } = this;
    if (small) {
      cells[x + DETAIL] = low;
      for (let i = 0; i < ranges.length; i += 2) cells[x] |= bitsBetween(ranges[i] - low, ranges[i + 1] - low);
      return x;
    }
    cells[x + LOWER] = low;
    cells[x + UPPER] = ~high;
    cells[x + DETAIL] = words;
    if (words === 0) return x;
    rangesToWords(ranges, low, words).forEach((bits, word) => {
      cells.set([x, low + 32 * word, 0, bits], x + SLOT * (1 + word));
    });
    return x;
  }

  isSmall(x: Variable): boolean {
    return this.cells[x] !== 0;
  }

  isWide(x: Variable): boolean {
    return this.cells[x] === 0 && this.cells[x + DETAIL] === 0;
  }

  /** The value of bit 0 of a small variable, or of a dense one's first word. */
  base(x: Variable): number {
    return this.cells[x] !== 0 ? this.cells[x + DETAIL] : this.cells[x + SLOT + 1];
  }

  /** The cell of the word that holds a value within a dense variable's initial bounds. */
  wordOf(x: Variable, value: number): number {
    return x + FIRST_WORD + SLOT * ((value - this.cells[x + SLOT + 1]) >> 5);
  }

  min(x: Variable): number {
    const { cells } = this;
    const bits = cells[x];
    return bits !== 0 ? cells[x + DETAIL] + lowestBit(bits) : cells[x + LOWER];
  }

  max(x: Variable): number {
    const { cells } = this;
    const bits = cells[x];
    return bits !== 0 ? cells[x + DETAIL] + highestBit(bits) : ~cells[x + UPPER];
  }

  isFixed(x: Variable): boolean {
    const { cells } = this;
    const bits = cells[x];
    return bits !== 0 ? withoutLowest(bits) === 0 : cells[x + LOWER] === ~cells[x + UPPER];
  }

  has(x: Variable, value: number): boolean {
    const { cells } = this;
    if (cells[x] !== 0) {
      const bit = value - cells[x + DETAIL];
      return bit >= 0 && bit < 32 && ((cells[x] >>> bit) & 1) !== 0;
    }
    if (value < cells[x + LOWER] || value > ~cells[x + UPPER]) return false;
    return cells[x + DETAIL] === 0 || ((cells[this.wordOf(x, value)] >>> (value - cells[x + SLOT + 1])) & 1) !== 0;
  }

  /** Which of the 32 values from `from` on are in the domain. */
  window(x: Variable, from: number): number {
    const { cells } = this;
    return cells[x] !== 0 ? shiftBits(cells[x], cells[x + DETAIL] - from) : this.windowOfLarge(x, from);
  }

  private windowOfLarge(x: Variable, from: number): number {
    const { cells } = this;
    const words = cells[x + DETAIL];
    if (words === 0) return bitsBetween(cells[x + LOWER] - from, ~cells[x + UPPER] - from);
    const start = from - cells[x + SLOT + 1];
    if (start <= -32 || start >= 32 * words) return 0;
    const word = start >> 5;
    const shift = start & 31;
    const cell = x + FIRST_WORD + SLOT * word;
    const lower = word < 0 ? 0 : cells[cell] >>> shift;
    return shift === 0 || word + 1 === words ? lower | 0 : lower | (cells[cell + SLOT] << (32 - shift));
  }

  /** Writes consecutive windows, the first from `from` on, to `words[start..end)`. */
  readWindows(x: Variable, from: number, words: Int32Array, start: number, end: number): void {
    const min = this.min(x);
    const max = this.max(x);
    for (let at = start, first = from; at < end; at++, first += 32) {
      words[at] = first > max || first + 31 < min ? 0 : this.window(x, first);
    }
  }

  size(x: Variable): number {
    const { cells } = this;
    if (cells[x] !== 0) return countBits(cells[x]);
    if (cells[x + DETAIL] === 0) return this.max(x) - this.min(x) + 1;
    let size = 0;
    const last = this.wordOf(x, this.max(x));
    for (let cell = this.wordOf(x, this.min(x)); cell <= last; cell += SLOT) size += countBits(cells[cell]);
    return size;
  }

  holds(condition: Condition): boolean {
    return (this.cells[condition.cell] & ~condition.operand) === 0;
  }

  fails(condition: Condition): boolean {
    return (this.cells[condition.cell] & condition.operand) === 0;
  }
}
