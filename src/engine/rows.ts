import { IntList } from "./int-list.js";

export const ROW = 4;

/** Rows of four integers, each under a key. Once sealed, the rows of one key lie side by side. */
export class Rows {
  /** The rows of key k run from `starts[k]` to `starts[k + 1]`. */
  starts: Int32Array = new Int32Array(0);
  items: Int32Array = new Int32Array(0);
  private pending = new IntList();

  add(key: number, first: number, second: number, third: number, fourth: number): void {
    const { pending } = this;
    pending.push(key);
    pending.push(first);
    pending.push(second);
    pending.push(third);
    pending.push(fourth);
  }

  /** A counting sort, which keeps the rows of a key in the order they were added. */
  seal(keyCount: number): void {
    const { items: pending, length } = this.pending;
    const starts = new Int32Array(keyCount + 2);
    this.starts = starts;
    if (length === 0) return;
    for (let at = 0; at < length; at += 1 + ROW) starts[pending[at] + 2] += ROW;
    for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
    const items = new Int32Array(starts[keyCount + 1]);
    for (let at = 0; at < length; at += 1 + ROW) {
      for (let field = 1; field <= ROW; field++) items[starts[pending[at] + 1]++] = pending[at + field];
    }
    this.items = items;
    this.pending = new IntList();
  }
}
