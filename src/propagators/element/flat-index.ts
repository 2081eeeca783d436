import type { Int } from "../../core/integer.js";
import { countBits, lowestBit, nonZero, shiftBits, withoutLowest, wordsFor } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";

/** `index = stride * row + column + offset`, on three variables. The index is not wide, and the others are small. */
export interface Flattening {
  readonly index: Variable;
  readonly row: Variable;
  readonly column: Variable;
  readonly stride: number;
  readonly offset: number;
}

const ROW_FILTERED = 0;
const COLUMN_FILTERED = 1;
const INDEX_FILTERED = 2;

/**
 * Domain consistency for the index by which `m[row, column]` is looked up in a vector. A lookup makes and reads holes
 * in its index, and bounds reasoning would pass none of them on.
 */
export class FlatIndex extends Propagator {
  private readonly index: Variable;
  private readonly row: Variable;
  private readonly column: Variable;
  private readonly stride: Int;
  /** The index for bit 0 of both the row and the column, and the least that any two bits give. */
  private readonly origin: number;
  private readonly least: number;
  /** From that least one on, the values of the index as of this run, and those that it has supported. */
  private readonly values: Int32Array;
  private readonly supported: Int32Array;

  constructor(engine: Engine, { index, row, column, stride, offset }: Flattening) {
    super(engine);
    const { store } = engine;
    [this.index, this.row, this.column, this.stride] = [index, row, column, stride];
    this.origin = stride * store.base(row) + store.base(column) + offset;
    const reach = stride * (store.max(row) - store.base(row));
    this.least = Math.min(this.origin, this.origin + reach, store.min(index));
    const most = Math.max(this.origin, this.origin + reach, store.max(index));
    this.values = new Int32Array(wordsFor(most - this.least + 1) + 1);
    this.supported = this.values.slice();
  }

  override get idempotent(): boolean {
    return true;
  }

  subscribe(on: Subscriber): void {
    for (const x of [this.index, this.row, this.column]) on.wake(x, ON_ANY);
  }

  propagate(): boolean {
    const { store, index, row, column, least, values, supported } = this;
    const columns = store.cells[column];
    store.readWindows(index, least, values, 0, values.length);
    supported.fill(0);
    let [viableRows, viableColumns] = [0, 0];
    for (let rest = store.cells[row]; rest !== 0; rest = withoutLowest(rest)) {
      const place: Int = (this.startOf(lowestBit(rest)) - least) | 0;
      const [word, up] = [place >> 5, 31 - (place & 31)];
      const common = ((values[word] >>> place) | ((values[word + 1] << 1) << up)) & columns;
      viableRows |= nonZero(common) << lowestBit(rest);
      viableColumns |= common;
      supported[word] |= common << place;
      supported[word + 1] |= (common >>> 1) >>> up;
    }
    this.engine.fuel -= countBits(store.cells[row]) + values.length;
    if (!store.keep(row, viableRows, ROW_FILTERED) || !store.keep(column, viableColumns, COLUMN_FILTERED)) return false;
    for (let word = 0; word < values.length; word++) {
      const doomed = values[word] & ~supported[word];
      if (doomed !== 0 && !store.removeWindow(index, least + 32 * word, doomed, INDEX_FILTERED)) return false;
    }
    return true;
  }

  /** The index for a bit of the row, and bit 0 of the column. */
  private startOf(bit: Int): number {
    return this.origin + this.stride * bit;
  }

  override explain(reason: Reason, hint: number): void {
    const { store, index, row, column } = this;
    const { low, bits } = reason;
    const [rowBase, columnBase] = [store.base(row), store.base(column)];
    const [rows, columns] = [reason.window(row, rowBase), reason.window(column, columnBase)];
    if (hint === ROW_FILTERED) {
      reason.lacks(column, columnBase, ~columns);
      for (let rest = bits; rest !== 0; rest = withoutLowest(rest))
        reason.lacks(index, this.startOf(low + lowestBit(rest) - rowBase), columns);
    } else if (hint === COLUMN_FILTERED) {
      reason.lacks(row, rowBase, ~rows);
      for (let rest = rows; rest !== 0; rest = withoutLowest(rest))
        reason.lacks(index, this.startOf(lowestBit(rest)) + low - columnBase, bits);
    } else {
      const everColumns = reason.window(column, columnBase, reason.rootTime);
      let [lostRows, lostColumns] = [0, 0];
      for (let rest = reason.window(row, rowBase, reason.rootTime); rest !== 0; rest = withoutLowest(rest)) {
        const bit = lowestBit(rest);
        const needed = shiftBits(bits, low - this.startOf(bit)) & everColumns;
        if (((rows >> bit) & 1) !== 0) lostColumns |= needed;
        else lostRows |= nonZero(needed) << bit;
      }
      reason.lacks(row, rowBase, lostRows);
      reason.lacks(column, columnBase, lostColumns);
    }
    this.engine.fuel -= 8;
  }
}
