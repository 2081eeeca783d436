import { KIND, LOWER, UPPER, type Variable } from "../cells.js";
import { Reason } from "../learning/reason.js";
import type { Propagator } from "../propagator.js";
import type { Store } from "../store.js";
import { cancel, type Inequality, inequalityOf, keyOf, magnitude, quotient, reduced } from "./inequality.js";
import type { Integer, Step } from "./step.js";

/** What is known of one bound: that one of some inequalities holds. With none, there is no solution. */
export interface Row {
  readonly cases: readonly Inequality[];
  /** What it rests on: facts, as the literals that they make false, and older rows. */
  readonly facts: Int32Array;
  readonly sources: readonly Row[];
  readonly age: number;
  /** Whether the bound was found to depend on its own variable. */
  readonly isCircular: boolean;
}

/** A reason in the present, which knows nothing of the root and so takes no bound for granted. */
class Facts extends Reason {
  override lacks(x: Variable, from: number, bits: number): void {
    if (!this.store.isSmall(x)) this.bounds(x);
    super.lacks(x, from, bits);
  }
}

/** The bound of x that a term is least at. */
const supportOf = (x: Variable, weight: bigint): number => x + (weight > 0n ? LOWER : UPPER);

/**
 * Gaussian elimination on the inequalities behind moves of bounds, taken in the order of the trail. Each is rewritten
 * with the rows of the bounds that it rests on, so when a cycle comes round, its row shows where the cycle is heading.
 */
export class Elimination implements Step {
  subject: Variable = 0;
  rises = true;
  readonly facts: Reason;
  /** Terms handled so far. */
  work = 0;

  /** By cell, the newest row. It mentions only bounds that have no older one. */
  private readonly rows = new Map<number, Row>();
  private rowCount = 0;
  private stated: Inequality[] = [];
  private statedCount = 0;
  private isUsable = true;

  /**
   * Bounds that are not `moving` count as constants. What a cycle gains by rounding can depend on where it is entered:
   * with `reenters`, one that shows nothing is followed again from the step that closed it.
   */
  constructor(
    private readonly store: Store,
    private readonly moving: { has(cell: number): boolean },
    private readonly reenters: boolean,
    private readonly maxWork: number,
  ) {
    this.facts = new Facts(store, { contentAt: (cell) => store.cells[cell] });
  }

  /** Returns the new row of a bound that a propagator has moved, unless there is none to be had. */
  take(cell: number, propagator: Propagator, hint: number): Row | undefined {
    this.subject = cell & ~KIND;
    this.rises = (cell & KIND) === LOWER;
    this.facts.literals.length = 0;
    this.stated = [];
    this.statedCount = 0;
    this.isUsable = true;
    this.work++;
    propagator.linearise(this, hint);
    if (this.statedCount === 0 || !this.isUsable) return undefined;
    let row = this.rewrite();
    if (!row && this.reenters) {
      this.rows.clear();
      row = this.rewrite();
    }
    if (row) this.rows.set(cell, row);
    return row;
  }

  addCase(vars: readonly Variable[], weights: readonly Integer[], low: Integer, high: Integer): void {
    const sides: Inequality[] = [];
    if (low !== -Infinity) sides.push(inequalityOf(vars, weights, low, -1n));
    if (high !== Infinity) sides.push(inequalityOf(vars, weights, high, 1n));
    this.statedCount++;
    this.work += vars.length;
    if (sides.some((side) => this.refute(side))) return;
    const side = sides.find((inequality) => this.boundsSubject(inequality));
    if (side) this.stated.push(side);
    else this.isUsable = false;
  }

  /** The bound on the subject that the row just made allows in all its cases, and the facts that show it. */
  conclude(row: Row): { bound: number; facts: () => number[] } {
    const { subject, facts } = this;
    facts.literals.length = 0;
    let furthest = -Infinity;
    for (const { terms, limit } of row.cases) {
      let room = limit;
      for (const [x, weight] of terms) if (x !== subject) room -= this.citeLeast(x, weight);
      furthest = Math.max(furthest, Number(quotient(room, magnitude(terms.get(subject) as bigint))));
    }
    const own = this.citedFacts();
    return { bound: this.rises ? 0 - furthest : furthest, facts: () => factsBehind(row, own) };
  }

  private rewrite(): Row | undefined {
    const cases = new Map<string, Inequality>();
    const sources = new Set<Row>();
    let isCircular = false;
    const pending = this.stated.map((inequality) => ({ inequality, age: -1 }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      this.work += 1 + next.inequality.terms.size;
      if (this.work > this.maxWork) return undefined;
      const inequality = reduced(this.withConstants(next.inequality));
      if (this.refute(inequality)) continue;
      const [x, source] = this.oldestSource(inequality, next.age) ?? [];
      if (x !== undefined && source) {
        sources.add(source);
        for (const other of source.cases) {
          isCircular ||= other.terms.has(this.subject);
          pending.push({ inequality: cancel(inequality, other, x), age: source.age });
        }
      } else if (!this.boundsSubject(inequality)) return undefined;
      else {
        const key = keyOf(inequality);
        if (inequality.limit >= (cases.get(key) ?? inequality).limit) cases.set(key, inequality);
      }
    }
    const facts = this.citedFacts();
    return { cases: [...cases.values()], facts, sources: [...sources], age: this.rowCount++, isCircular };
  }

  /** The term whose bound has the oldest row newer than `age`, and that row. Going by age, rewriting must end. */
  private oldestSource({ terms }: Inequality, age: number): [Variable, Row] | undefined {
    let oldest: [Variable, Row] | undefined;
    for (const [x, weight] of terms) {
      const row = x === this.subject ? undefined : this.rows.get(supportOf(x, weight));
      if (row && row.age > age && (!oldest || row.age < oldest[1].age)) oldest = [x, row];
    }
    return oldest;
  }

  private boundsSubject({ terms }: Inequality): boolean {
    const weight = terms.get(this.subject) ?? 0n;
    return this.rises ? weight < 0n : weight > 0n;
  }

  private withConstants(inequality: Inequality): Inequality {
    const terms = new Map<Variable, bigint>();
    let { limit } = inequality;
    for (const [x, weight] of inequality.terms) {
      if (x === this.subject || this.moving.has(supportOf(x, weight))) terms.set(x, weight);
      else limit -= this.citeLeast(x, weight);
    }
    return { terms, limit };
  }

  /** Whether the bounds rule an inequality out. If so they become facts. */
  private refute({ terms, limit }: Inequality): boolean {
    let least = 0n;
    for (const [x, weight] of terms) least += this.least(x, weight);
    if (least > limit) for (const [x, weight] of terms) this.citeLeast(x, weight);
    return least > limit;
  }

  private least(x: Variable, weight: bigint): bigint {
    return weight * BigInt(weight > 0n ? this.store.min(x) : this.store.max(x));
  }

  private citeLeast(x: Variable, weight: bigint): bigint {
    if (weight > 0n) this.facts.atLeast(x, this.store.min(x));
    else this.facts.atMost(x, this.store.max(x));
    return this.least(x, weight);
  }

  private citedFacts(): Int32Array {
    return this.facts.literals.items.slice(0, this.facts.literals.length);
  }
}

function factsBehind(last: Row, own: Int32Array): number[] {
  const facts = [...own];
  const rows = new Set([last]);
  for (const row of rows) {
    for (const item of row.facts) facts.push(item);
    for (const source of row.sources) rows.add(source);
  }
  return facts;
}
