import type { Variable } from "../engine/cells.js";
import type { Readable } from "./overlap.js";

/** The distinct values of the fixed variables of a vector. */
export class TakenValues {
  /** Ascending. */
  readonly values: Int32Array;
  /** For each, a variable that has it. */
  readonly holders: Int32Array;
  count = 0;

  constructor(private readonly vars: readonly Variable[]) {
    this.values = new Int32Array(vars.length);
    this.holders = new Int32Array(vars.length);
  }

  collect(domains: Readable): void {
    const { values, holders } = this;
    this.count = 0;
    for (const x of this.vars) {
      const value = domains.min(x);
      if (value !== domains.max(x)) continue;
      let at = this.count;
      while (at > 0 && values[at - 1] > value) at--;
      if (at > 0 && values[at - 1] === value) continue;
      for (let k = this.count++; k > at; k--) {
        values[k] = values[k - 1];
        holders[k] = holders[k - 1];
      }
      values[at] = value;
      holders[at] = x;
    }
  }

  /** How many of them a variable has, counting no further than `limit`. */
  sharedWith(domains: Readable, x: Variable, limit: number): number {
    let shared = 0;
    for (let k = 0; k < this.count && shared < limit; k++) shared += domains.window(x, this.values[k]) & 1;
    return shared;
  }
}
