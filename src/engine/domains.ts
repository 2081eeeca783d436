import type { Int } from "../core/integer.js";
import { bitsBelow, bitsBetween, countBits, highestBit, lowestBit, shiftBits, withoutLowest } from "./bits.js";
import { baseOf, DETAIL, FIRST_BASE, FIRST_WORD, IS_SPARSE, LOWER, SLOT, UPPER, type Variable } from "./cells.js";
import { FIRST_ROOM, grown } from "./int-list.js";
import type { Condition } from "./literal.js";
import { wordsOf } from "./words.js";

/** The variables, and the ways to read their domains. `cells.ts` has the layout. */
export class Domains {
  /** @pinned */
  cells: Int32Array = new Int32Array(FIRST_ROOM);
  cellCount: Int = 0;

  /**
   * Adds a variable over ascending ranges `[low, high, low, high, ...]`.
   * Unless it is small or `keepsHoles`, it takes the gaps between them too.
   */
  addVariable(ranges: readonly number[], keepsHoles: boolean): Variable {
    const low = ranges[0];
    const high = ranges[ranges.length - 1];
    const small = high - low < 32;
    const words = small || !keepsHoles ? undefined : wordsOf(ranges);
    const x = this.cellCount;
    this.cellCount += SLOT * (1 + (words?.bits.length ?? 0));
    if (this.cellCount > this.cells.length) this.cells = grown(this.cells, this.cellCount);
    const { cells } = this;
    if (small) {
      cells[x + DETAIL] = low;
      for (let i = 0; i < ranges.length; i += 2) cells[x] |= bitsBetween(ranges[i] - low, ranges[i + 1] - low);
      return x;
    }
    cells[x + LOWER] = low;
    cells[x + UPPER] = ~high;
    if (!words) return x;
    cells[x + DETAIL] = words.bits.length;
    words.bits.forEach((bits, word) => {
      cells.set([x, words.bases[word], words.skipsGaps ? 1 : 0, bits], x + SLOT * (1 + word));
    });
    return x;
  }

  isSmall(x: Variable): boolean {
    return this.cells[x] !== 0;
  }

  isWide(x: Variable): boolean {
    return this.cells[x] === 0 && this.cells[x + DETAIL] === 0;
  }

  isSparse(x: Variable): boolean {
    const { cells } = this;
    return cells[x] === 0 && cells[x + DETAIL] !== 0 && cells[x + IS_SPARSE] !== 0;
  }

  /** The value of bit 0 of a small variable, or of a large one's first word. */
  base(x: Variable): number {
    return this.cells[x] !== 0 ? this.cells[x + DETAIL] : this.cells[x + FIRST_BASE];
  }

  /** The value of bit 0 of each of a variable's words. A small variable has one, and a wide one none. */
  bases(x: Variable): number[] {
    const { cells } = this;
    if (cells[x] !== 0) return [cells[x + DETAIL]];
    return Array.from({ length: cells[x + DETAIL] }, (_, word) => cells[x + FIRST_BASE + SLOT * word]);
  }

  /** The cell of a large variable's last word that begins at or below a value within its initial bounds. */
  wordOf(x: Variable, value: number): Int {
    const { cells } = this;
    const word = cells[x + IS_SPARSE] === 0 ? (value - cells[x + FIRST_BASE]) >> 5 : this.searchWords(x, value);
    return x + FIRST_WORD + SLOT * word;
  }

  /** The place of that word among the `bases` of a variable that is not wide. */
  wordNumber(x: Variable, value: number): number {
    return this.cells[x] !== 0 ? 0 : (this.wordOf(x, value) - x - FIRST_WORD) >> 2;
  }

  private searchWords(x: Variable, value: number): number {
    const { cells } = this;
    let low = 0;
    let high = cells[x + DETAIL] - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (cells[x + FIRST_BASE + SLOT * middle] <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The value itself, or if it lies in a gap between the words of a sparse variable, the end of that gap. */
  skipGap(x: Variable, value: number): number {
    if (!this.isSparse(x)) return value;
    const { cells } = this;
    const word = this.searchWords(x, value);
    const base = x + FIRST_BASE + SLOT * word;
    return value - cells[base] < 32 || word + 1 === cells[x + DETAIL] ? value : cells[base + SLOT];
  }

  /** Where the window after this one begins. A loop that steps so costs by a variable's words, and not by its span. */
  nextWindow(x: Variable, from: number): number {
    return this.skipGap(x, from + 32);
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

  /** @inline */
  has(x: Variable, value: number): boolean {
    const { cells } = this;
    const [bits, detail] = [cells[x], cells[x + DETAIL]];
    if (bits !== 0) return value >= detail && value < detail + 32 && ((bits >> (value - detail)) & 1) !== 0;
    if (value < cells[x + LOWER] || value > ~cells[x + UPPER]) return false;
    if (detail === 0) return true;
    if (cells[x + IS_SPARSE] !== 0) return (this.windowOfSparse(x, value) & 1) !== 0;
    const place = value - cells[x + FIRST_BASE];
    return ((cells[x + SLOT * (place >> 5) + FIRST_WORD] >> place) & 1) !== 0;
  }

  /** Whether x has a value from `low` to `high`. */
  hasAnyOf(x: Variable, low: number, high: number): boolean {
    const last = Math.min(high, this.max(x));
    for (let from = Math.max(low, this.min(x)); from <= last; from = this.nextWindow(x, from)) {
      if ((this.window(x, from) & bitsBelow(last - from + 1)) !== 0) return true;
    }
    return false;
  }

  /** Which of the 32 values from `from` on are in the domain. */
  window(x: Variable, from: number): Int {
    const { cells } = this;
    return cells[x] !== 0 ? shiftBits(cells[x], cells[x + DETAIL] - from) : this.windowOfLarge(x, from);
  }

  private windowOfLarge(x: Variable, from: number): Int {
    const { cells } = this;
    const words = cells[x + DETAIL];
    if (words === 0) return bitsBetween(cells[x + LOWER] - from, ~cells[x + UPPER] - from);
    if (cells[x + IS_SPARSE] !== 0) return this.windowOfSparse(x, from);
    const start = from - cells[x + FIRST_BASE];
    if (start <= -32 || start >= 32 * words) return 0;
    const word = start >> 5;
    const shift = start & 31;
    const cell = x + FIRST_WORD + SLOT * word;
    const lower = word < 0 ? 0 : cells[cell] >>> shift;
    return shift === 0 || word + 1 === words ? lower | 0 : lower | (cells[cell + SLOT] << (32 - shift));
  }

  private windowOfSparse(x: Variable, from: number): Int {
    const { cells } = this;
    const word = this.searchWords(x, from);
    const cell = x + FIRST_WORD + SLOT * word;
    const lower = shiftBits(cells[cell], baseOf(cells, cell) - from);
    return word + 1 === cells[x + DETAIL]
      ? lower
      : lower | shiftBits(cells[cell + SLOT], baseOf(cells, cell + SLOT) - from);
  }

  /** Writes consecutive windows, the first from `from` on, to `words[start..end)`. */
  readWindows(x: Variable, from: number, words: Int32Array, start: number, end: number): void {
    const { cells } = this;
    if (cells[x] === 0 && cells[x + DETAIL] !== 0 && cells[x + IS_SPARSE] === 0) {
      this.readDense(x, from - cells[x + FIRST_BASE], words, start, end);
      return;
    }
    const min = this.min(x);
    const max = this.max(x);
    for (let at = start, first = from; at < end; at++, first += 32) {
      words[at] = first > max || first + 31 < min ? 0 : this.window(x, first);
    }
  }

  /** Each window is the top of one word and the bottom of the next. @inline */
  private readDense(x: Variable, offset: number, words: Int32Array, start: number, end: number): void {
    const shift = offset & 31;
    let word = Math.floor(offset / 32);
    let lower = this.wordAt(x, word);
    for (let at = start; at < end; at++) {
      const upper = this.wordAt(x, ++word);
      words[at] = (lower >>> shift) | ((upper << 1) << (31 - shift));
      lower = upper;
    }
  }

  private wordAt(x: Variable, word: number): Int {
    const { cells } = this;
    return word >= 0 && word < cells[x + DETAIL] ? cells[x + SLOT * word + FIRST_WORD] : 0;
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
