import { IntList } from "./int-list.js";

export const ROW = 4;

/** Rows of four integers, each under a key. The rows of key k lie side by side, from `starts[k]` to `starts[k + 1]`. */
export class Rows {
  constructor(
    readonly starts: Int32Array,
    readonly items: Int32Array,
  ) {}

  /** Puts the rows of a key in order of their first integers. */
  sort(key: number): void {
    const { starts, items } = this;
    const unsorted = items.slice(starts[key], starts[key + 1]);
    const rows = Array.from({ length: unsorted.length / ROW }, (_, i) => ROW * i);
    rows.sort((a, b) => unsorted[a] - unsorted[b]);
    rows.forEach((row, i) => {
      items.set(unsorted.subarray(row, row + ROW), starts[key] + ROW * i);
    });
  }

  /** The first of a key's sorted rows that begins with more than the value, or the end of them. */
  firstAbove(key: number, value: number): number {
    const { starts, items } = this;
    let low = starts[key] >> 2;
    let high = starts[key + 1] >> 2;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (items[ROW * middle] <= value) low = middle + 1;
      else high = middle;
    }
    return ROW * low;
  }

  /** Sets a flag for each key that has a row. */
  markKeys(flags: Uint8Array, flag: number): void {
    const { starts, items } = this;
    for (let key = 0; items.length > 0 && key < flags.length; key++)
      if (starts[key] !== starts[key + 1]) flags[key] |= flag;
  }
}

export class RowsBuilder {
  private readonly pending = new IntList();

  add(key: number, first: number, second: number, third: number, fourth: number): void {
    const { pending } = this;
    pending.push(key);
    pending.push(first);
    pending.push(second);
    pending.push(third);
    pending.push(fourth);
  }

  /** A counting sort, which keeps the rows of a key in the order they were added. */
  build(keyCount: number): Rows {
    const { items: pending, length } = this.pending;
    const starts = new Int32Array(keyCount + 2);
    for (let at = 0; at < length; at += 1 + ROW) starts[pending[at] + 2] += ROW;
    for (let key = 2; length > 0 && key < starts.length; key++) starts[key] += starts[key - 1];
    const items = new Int32Array(starts[keyCount + 1]);
    for (let at = 0; at < length; at += 1 + ROW) {
      for (let field = 1; field <= ROW; field++) items[starts[pending[at] + 1]++] = pending[at + field];
    }
    return new Rows(starts, items);
  }
}
