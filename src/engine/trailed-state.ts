import type { Int } from "../core/integer.js";
import { FIRST_ROOM, grown } from "./int-list.js";

/** A long integer is kept in two parts, the lower of which has this range. */
const PART = 2 ** 30;

/** Integers that propagators keep between runs, restored on backtracking. @single */
export class TrailedState {
  values: Int32Array = new Int32Array(FIRST_ROOM);
  top: Int = 0;
  count = 0;
  /** Pairs of address and old value. */
  private trail: Int32Array = new Int32Array(FIRST_ROOM);
  /** By address, during compaction. */
  private isKept: Int32Array = new Int32Array(0);

  /** Reserves integers that start as `initial`, and returns the address of the first. */
  allocate(length: number, initial = 0): number {
    const address = this.count;
    this.count += length;
    if (this.count > this.values.length) this.values = grown(this.values, this.count);
    if (initial !== 0) this.values.fill(initial, address, this.count);
    return address;
  }

  /** Reserves room for an integer of more than 32 bits. */
  allocateLong(initial: number): number {
    const address = this.allocate(2);
    this.values.set([initial & (PART - 1), Math.floor(initial / PART)], address);
    return address;
  }

  set(address: Int, value: Int): void {
    this.replace(address, this.values[address], value);
  }

  private replace(address: Int, before: Int, value: Int): void {
    const at = this.top;
    const { values } = this;
    let { trail } = this;
    if (at === trail.length) {
      this.trail = grown(trail, 0);
      // The kernel keeps a copy of what JavaScript gives it, so the field must be read again.
      trail = this.trail;
    }
    trail[at] = address;
    trail[at + 1] = before;
    values[address] = value;
    this.top = at + 2;
  }

  /** Returns what is left. */
  subtract(address: Int, amount: Int): Int {
    const before = this.values[address];
    const left = (before - amount) | 0;
    this.replace(address, before, left);
    return left;
  }

  longAt(address: Int): number {
    const { values } = this;
    return values[address] + PART * values[address + 1];
  }

  setLong(address: Int, value: number): void {
    const high = Math.floor(value / PART);
    this.set(address, value & (PART - 1));
    if (high !== this.values[address + 1]) this.set(address + 1, high);
  }

  undo(mark: Int): void {
    const { values, trail } = this;
    for (let at: Int = this.top - 2; at >= mark; at -= 2) values[trail[at]] = trail[at + 1];
    this.top = mark;
  }

  /** Keeps only the oldest entry for each address written since `mark`. */
  compact(mark: Int): void {
    if (this.isKept.length < this.count) this.isKept = grown(this.isKept, this.count);
    const { trail, isKept } = this;
    let top = mark;
    for (let at = mark; at < this.top; at += 2) {
      if (isKept[trail[at]] !== 0) continue;
      isKept[trail[at]] = 1;
      trail[top++] = trail[at];
      trail[top++] = trail[at + 1];
    }
    for (let at = mark; at < top; at += 2) isKept[trail[at]] = 0;
    this.top = top;
  }
}
