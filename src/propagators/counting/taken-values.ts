import { countBits } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Readable } from "../common/overlap.js";

/** The distinct values of the fixed variables of a vector. */
export class TakenValues {
  /** Ascending. */
  readonly values: Int32Array;
  /** For each, a variable that has it. */
  readonly holders: Int32Array;
  count = 0;
  /** The same values in ascending windows of 32: where each begins, and its bits. */
  readonly froms: Int32Array;
  readonly bits: Int32Array;
  windowCount = 0;

  constructor(private readonly vars: readonly Variable[]) {
    this.values = new Int32Array(vars.length);
    this.holders = new Int32Array(vars.length);
    this.froms = new Int32Array(vars.length);
    this.bits = new Int32Array(vars.length);
  }

  collect(domains: Readable): void {
    const { values, holders, froms, bits } = this;
    this.count = 0;
    for (const x of this.vars) {
      const value = domains.min(x);
      if (value !== domains.max(x)) continue;
      const at = firstFrom(values, this.count, value);
      if (at < this.count) {
        if (values[at] === value) continue;
        values.copyWithin(at + 1, at, this.count);
        holders.copyWithin(at + 1, at, this.count);
      }
      values[at] = value;
      holders[at] = x;
      this.count++;
    }
    let last = -1;
    for (let k = 0; k < this.count; k++) {
      if (last < 0 || values[k] - froms[last] >= 32) {
        froms[++last] = values[k];
        bits[last] = 0;
      }
      bits[last] |= 1 << (values[k] - froms[last]);
    }
    this.windowCount = last + 1;
  }

  /** The first window that reaches a value. */
  windowReaching(value: number): number {
    return firstFrom(this.froms, this.windowCount, value - 31);
  }

  /** How many of them a variable has, or some number of them that is `enough`. */
  sharedWith(domains: Readable, x: Variable, enough = this.count): number {
    const { froms, bits, windowCount } = this;
    const max = domains.max(x);
    let shared = 0;
    for (let k = this.windowReaching(domains.min(x)); k < windowCount && froms[k] <= max && shared < enough; k++) {
      shared += countBits(domains.window(x, froms[k]) & bits[k]);
    }
    return shared;
  }
}

/** The place of the first of some ascending integers that is at least a value, or their count. */
function firstFrom(items: Int32Array, count: number, value: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
