import type { Int } from "../core/integer.js";
import { memoryIsFull } from "../core/out-of-memory.js";

/** Arrays that grow start this small, so that the tiniest test outgrows them all. */
export const FIRST_ROOM = 8;
/** Places in arrays are kept as 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 8;

/**
 * A copy of the array with room for at least `length` items. Doubling keeps growth linear overall. The original may not
 * be used again. @builtin
 */
export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  if (length > MAX_LENGTH || array.length === MAX_LENGTH) throw memoryIsFull();
  const larger = new Int32Array(Math.min(Math.max(length, 2 * array.length), MAX_LENGTH));
  larger.set(array);
  return larger;
}

/** A growable list of 32-bit integers. */
export class IntList {
  items: Int32Array = new Int32Array(FIRST_ROOM);
  length: Int = 0;

  push(item: Int): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  assign(items: readonly number[]): void {
    this.length = 0;
    this.append(items);
  }

  append(items: readonly number[]): void {
    const { length } = this;
    if (length + items.length > this.items.length) this.items = grown(this.items, length + items.length);
    this.items.set(items, length);
    this.length = length + items.length;
  }

  pop(): Int {
    return this.items[--this.length];
  }
}
