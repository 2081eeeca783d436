import type { Int } from "../core/integer.js";

/** A copy of the array with room for at least `length` items. Doubling keeps growth linear overall. */
export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A growable list of 32-bit integers. */
export class IntList {
  items: Int32Array = new Int32Array(64);
  length: Int = 0;

  push(item: Int): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  assign(items: readonly number[]): void {
    if (items.length > this.items.length) this.items = grown(this.items, items.length);
    this.items.set(items);
    this.length = items.length;
  }

  pop(): Int {
    return this.items[--this.length];
  }
}
