import { setConstant } from "./constant-field.js";
import { grown } from "./int-list.js";

/** Integers that propagators keep between runs, restored on backtracking. */
export class Memory {
  values!: Int32Array;
  /** The same memory, as doubles. */
  reals!: Float64Array;
  top = 0;
  private count = 0;
  /** Pairs of address and old value. */
  trail!: Int32Array;

  constructor() {
    setConstant(this, "trail", new Int32Array(1 << 12));
    this.useValues(new Int32Array(1 << 12));
  }

  /** Makes room on the trail now, since growing later discards compiled code. */
  reserve(entries: number): void {
    setConstant(this, "trail", grown(this.trail, 2 * entries));
  }

  private useValues(values: Int32Array): void {
    setConstant(this, "values", values);
    setConstant(this, "reals", new Float64Array(values.buffer));
  }

  /** Reserves integers that start as `initial`, and returns the address of the first. */
  allocate(length: number, initial = 0): number {
    const address = this.count;
    this.count += length;
    if (this.count > this.values.length) this.useValues(grown(this.values, this.count + (this.count & 1)));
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
    if (at === this.trail.length) setConstant(this, "trail", grown(this.trail, 0));
    this.trail[at + 1] = this.values[address];
    this.trail[at] = address;
    this.top = at + 2;
  }
}
