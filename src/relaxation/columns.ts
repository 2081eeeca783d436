import { bitsBelow, bitsBetween } from "../engine/bits.js";
import { baseOf, LOWER, NONE, UPPER, type Variable } from "../engine/cells.js";
import type { Domains } from "../engine/domains.js";
import type { Store } from "../engine/store.js";
import type { Bounds } from "./row.js";

/**
 * The unknowns of the relaxation, all whole numbers. A column is a variable of the engine, or an **indicator** that is 1
 * when a variable lies in a range and otherwise 0, or a **ghost** that the engine does not have. So none adds to the engine.
 */
export class Columns {
  /** NONE for a ghost. */
  readonly variables: Variable[] = [];
  /** The root whose value it is, or is about, which may have no variable. */
  readonly roots: number[] = [];
  readonly isIndicator: boolean[] = [];
  /** The range of an indicator, and the first bounds of any other. */
  readonly firsts: number[] = [];
  readonly lasts: number[] = [];
  /** If one cell holds all of an indicator's range: that, and the bits. */
  readonly cells: number[] = [];
  readonly masks: number[] = [];

  get count(): number {
    return this.variables.length;
  }

  add(root: number, x: Variable, first: number, last: number): number {
    this.roots.push(root);
    this.isIndicator.push(false);
    this.firsts.push(first);
    this.lasts.push(last);
    this.cells.push(NONE);
    this.masks.push(0);
    return this.variables.push(x) - 1;
  }

  /** The range must lie within the variable's bounds. */
  addIndicator(domains: Domains, root: number, x: Variable, first: number, last: number): number {
    const column = this.add(root, x, first, last);
    this.isIndicator[column] = true;
    if (x === NONE || domains.isWide(x)) return column;
    const cell = domains.isSmall(x) ? x : domains.wordOf(x, first);
    const base = baseOf(domains.cells, cell);
    if (last - base < 32) [this.cells[column], this.masks[column]] = [cell, bitsBetween(first - base, last - base)];
    return column;
  }

  newBounds(domains: Domains): Bounds {
    const low = Float64Array.from(this.firsts, (first, column) => (this.isIndicator[column] ? 0 : first));
    const high = Float64Array.from(this.lasts, (last, column) => (this.isIndicator[column] ? 1 : last));
    this.read(domains, { low, high });
    return { low, high };
  }

  /** Brings the bounds up to date. */
  read(domains: Domains, { low, high }: Bounds): void {
    const { variables, isIndicator, firsts, lasts, cells, masks } = this;
    let [known, min, max] = [NONE, 0, 0];
    for (let column = 0; column < variables.length; column++) {
      const x = variables[column];
      if (x === NONE) continue;
      if (x !== known) {
        known = x;
        min = domains.min(x);
        max = domains.max(x);
      }
      if (isIndicator[column]) {
        const isOut = max < firsts[column] || min > lasts[column];
        low[column] = min >= firsts[column] && max <= lasts[column] ? 1 : 0;
        high[column] =
          isOut || (cells[column] !== NONE && (domains.cells[cells[column]] & masks[column]) === 0) ? 0 : 1;
      } else {
        low[column] = min;
        high[column] = max;
      }
    }
  }

  /** Gives a column that is no ghost a tighter bound. */
  tighten(store: Store, column: number, isLower: boolean, bound: number, hint: number): boolean {
    const [x, first, last] = [this.variables[column], this.firsts[column], this.lasts[column]];
    if (!this.isIndicator[column]) return isLower ? store.setMin(x, bound, hint) : store.setMax(x, bound, hint);
    if (isLower) return store.setMin(x, first, hint) && store.setMax(x, last, hint);
    return store.removeRange(x, first, last, hint);
  }

  /** Adds the literals, as cells and operands, that are false because of a bound that is tighter than at the root. */
  cite(domains: Domains, column: number, isLower: boolean, bound: number, literals: number[]): void {
    const [x, first, last] = [this.variables[column], this.firsts[column], this.lasts[column]];
    if (!this.isIndicator[column]) citeBound(domains, x, isLower, bound, literals);
    else if (isLower) {
      citeBound(domains, x, true, first, literals);
      citeBound(domains, x, false, last, literals);
    } else if (this.cells[column] !== NONE) literals.push(this.cells[column], this.masks[column]);
    else if (domains.min(x) > last) citeBound(domains, x, true, last + 1, literals);
    else citeBound(domains, x, false, first - 1, literals);
  }
}

function citeBound(domains: Domains, x: Variable, isLower: boolean, bound: number, literals: number[]): void {
  if (!domains.isSmall(x)) literals.push(x + (isLower ? LOWER : UPPER), isLower ? bound : ~bound);
  else literals.push(x, isLower ? bitsBelow(bound - domains.base(x)) : ~bitsBelow(bound - domains.base(x) + 1));
}
