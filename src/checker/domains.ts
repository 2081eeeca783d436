import { type Domain, highest, includes, intersect, lowest } from "../core/domain.js";

export function leastShared(a: Domain, b: Domain): number | undefined {
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    if (a[i + 1] < b[j]) i += 2;
    else if (b[j + 1] < a[i]) j += 2;
    else return Math.max(a[i], b[j]);
  }
  return undefined;
}

export const overlaps = (a: Domain, b: Domain): boolean => leastShared(a, b) !== undefined;

export function without(a: Domain, b: Domain): Domain {
  const rest: number[] = [];
  for (let i = 0, j = 0; i < a.length; i += 2) {
    let from = a[i];
    for (; j < b.length && b[j] <= a[i + 1]; j += 2) {
      if (b[j] > from) rest.push(from, b[j] - 1);
      if (b[j + 1] >= from) from = b[j + 1] + 1;
      if (from > a[i + 1]) break;
    }
    if (from <= a[i + 1]) rest.push(from, a[i + 1]);
  }
  return rest;
}

function isSubset(a: Domain, b: Domain): boolean {
  for (let i = 0, j = 0; i < a.length; i += 2) {
    while (j < b.length && b[j + 1] < a[i]) j += 2;
    if (j === b.length || b[j] > a[i] || b[j + 1] < a[i + 1]) return false;
  }
  return true;
}

/**
 * The values that each variable has left. None is ever emptied: an attempt sets `hasFailed`, after which nothing that
 * is deduced matters.
 */
export class Domains {
  readonly sets: Domain[] = [];
  readonly low: number[] = [];
  readonly high: number[] = [];
  hasFailed = false;
  /** How many changes have ever been made. */
  changes = 0;
  /** The variables whose changes nobody has heard of yet, and by variable, what those were before. */
  readonly changed: number[] = [];
  readonly before: (Domain | undefined)[] = [];
  private readonly savedVariables: number[] = [];
  private readonly savedSets: Domain[] = [];
  private readonly marks: number[] = [];

  add(domain: Domain): void {
    this.before.push(undefined);
    this.write(this.sets.length, domain);
  }

  isFixed(x: number): boolean {
    return this.low[x] === this.high[x];
  }

  has(x: number, value: number): boolean {
    if (value < this.low[x] || value > this.high[x]) return false;
    return this.sets[x].length === 2 || includes(this.sets[x], value);
  }

  valuesOf(x: number): number[] {
    const domain = this.sets[x];
    const values: number[] = [];
    for (let i = 0; i < domain.length; i += 2) for (let it = domain[i]; it <= domain[i + 1]; it++) values.push(it);
    return values;
  }

  fail(): void {
    this.hasFailed = true;
  }

  keep(x: number, set: Domain): void {
    const domain = this.sets[x];
    if (!isSubset(domain, set)) this.narrow(x, isSubset(set, domain) ? set : intersect(domain, set));
  }

  drop(x: number, set: Domain): void {
    if (overlaps(this.sets[x], set)) this.narrow(x, without(this.sets[x], set));
  }

  remove(x: number, value: number): void {
    if (this.has(x, value)) this.narrow(x, without(this.sets[x], [value, value]));
  }

  atLeast(x: number, value: number): void {
    if (value > this.high[x]) this.fail();
    else if (value > this.low[x]) this.clip(x, [value | 0, this.high[x]]);
  }

  atMost(x: number, value: number): void {
    if (value < this.low[x]) this.fail();
    else if (value < this.high[x]) this.clip(x, [this.low[x], value | 0]);
  }

  /** How many marks there are to undo. */
  get level(): number {
    return this.marks.length;
  }

  /** There must be no failure. */
  mark(): void {
    this.marks.push(this.savedSets.length);
  }

  /** Goes back to the last mark, and forgets it. */
  undo(): void {
    const { savedVariables, savedSets } = this;
    for (const mark = this.marks.pop() as number; savedSets.length > mark; )
      this.write(savedVariables.pop() as number, savedSets.pop() as Domain);
    this.hasFailed = false;
  }

  /** Leaves `count` of the changes that nobody has heard of. The others must have been undone. */
  forgetChanges(count: number): void {
    while (this.changed.length > count) this.before[this.changed.pop() as number] = undefined;
  }

  private clip(x: number, bounds: Domain): void {
    this.narrow(x, this.sets[x].length === 2 ? bounds : intersect(this.sets[x], bounds));
  }

  private narrow(x: number, domain: Domain): void {
    if (domain.length === 0) {
      this.fail();
      return;
    }
    if (this.marks.length > 0) {
      this.savedVariables.push(x);
      this.savedSets.push(this.sets[x]);
    }
    if (this.before[x] === undefined) {
      this.before[x] = this.sets[x];
      this.changed.push(x);
    }
    this.changes++;
    this.write(x, domain);
  }

  private write(x: number, domain: Domain): void {
    this.sets[x] = domain;
    this.low[x] = lowest(domain);
    this.high[x] = highest(domain);
  }
}
