import { grown } from "./int-list.js";

/** Integers that propagators keep between runs, restored on backtracking. */
export class Memory {
  values: Int32Array = new Int32Array(256);
  /** The same memory, as doubles. */
  reals = new Float64Array(this.values.buffer);
  top = 0;
  private count = 0;
  /** Pairs of address and old value. */
  private trail: Int32Array = new Int32Array(1024);

  /** Reserves integers that start as `initial`, and returns the address of the first. */
  allocate(length: number, initial = 0): number {
    const address = this.count;
    this.count += length;
    if (this.count > this.values.length) {
      this.values = grown(this.values, this.count + (this.count & 1));
      this.reals = new Float64Array(this.values.buffer);
    }
    if (initial !== 0) this.values.fill(initial, address, this.count);
    return address;
  }

  /** Reserves a double, and returns its index in `reals`. */
  allocateReal(initial: number): number {
    const index = (this.allocate(3) + 1) >> 1;
    this.reals[index] = initial;
    return index;
  }

  set(address: number, value: number): void {
    this.save(address);
    this.values[address] = value;
  }

  setReal(index: number, value: number): void {
    this.save(2 * index);
    this.save(2 * index + 1);
    this.reals[index] = value;
  }

  undo(mark: number): void {
    const { values, trail } = this;
    for (let at = this.top - 2; at >= mark; at -= 2) values[trail[at]] = trail[at + 1];
    this.top = mark;
  }

  /** Keeps only the oldest entry for each address written since `mark`. */
  compact(mark: number): void {
    const { trail } = this;
    const seen = new Set<number>();
    let top = mark;
    for (let at = mark; at < this.top; at += 2) {
      if (seen.has(trail[at])) continue;
      seen.add(trail[at]);
      trail.copyWithin(top, at, at + 2);
      top += 2;
    }
    this.top = top;
  }

  private save(address: number): void {
    const at = this.top;
    if (at === this.trail.length) this.trail = grown(this.trail, 0);
    this.trail[at + 1] = this.values[address];
    this.trail[at] = address;
    this.top = at + 2;
  }
}
