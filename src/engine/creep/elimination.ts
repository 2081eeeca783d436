import { LOWER, UPPER, type Variable } from "../cells.js";
import type { Facts } from "./facts.js";
import { bounds, cancel, type Inequality, keyOf, magnitude, quotient, reduced } from "./inequality.js";
import type { Statement } from "./statement.js";

/** What is known of one bound: that one of some inequalities holds. With none, there is no solution. */
export interface Row {
  readonly cases: readonly Inequality[];
  /** What it rests on: the facts of its statement, more facts, and older rows. */
  readonly statement: Statement;
  readonly cited: Int32Array;
  readonly sources: readonly Row[];
  readonly age: number;
  /** Whether the bound was found to depend on its own variable. */
  readonly isCircular: boolean;
}

/** The bound of x at which a term is least. */
const supportOf = (x: Variable, weight: bigint): number => x + (weight > 0n ? LOWER : UPPER);

/**
 * Gaussian elimination on the inequalities behind moves of bounds. Each is rewritten with the rows of the bounds that it
 * rests on, so when a cycle comes round, its row shows where the cycle is heading.
 */
export class Elimination {
  /** Terms handled so far. */
  work = 0;
  /** By cell, the newest row. It mentions only bounds that have no older one. */
  private readonly rows = new Map<number, Row>();
  private rowCount = 0;

  /** Bounds that are not `moving` count as constants. */
  constructor(
    private readonly facts: Facts,
    private readonly moving: { has(cell: number): boolean },
    readonly maxWork: number,
  ) {}

  /** Returns the new row of the statement's bound, unless rewriting cancels that bound out or takes too long. */
  add(statement: Statement): Row | undefined {
    const row = this.rewrite(statement);
    if (row) this.rows.set(statement.cell, row);
    else this.facts.take();
    return row;
  }

  forget(): void {
    this.rows.clear();
  }

  /** The bound that a row allows in all its cases, and the further facts that show it. */
  boundOf({ cases, statement: { subject, rises } }: Row): { bound: number; cited: Int32Array } {
    let furthest = -Infinity;
    for (const { terms, limit } of cases) {
      let room = limit;
      for (const [x, weight] of terms) if (x !== subject) room -= this.facts.citeLeast(x, weight);
      furthest = Math.max(furthest, Number(quotient(room, magnitude(terms.get(subject) as bigint))));
    }
    return { bound: rises ? 0 - furthest : furthest, cited: this.facts.take() };
  }

  private rewrite(statement: Statement): Row | undefined {
    const { subject, rises } = statement;
    const cases = new Map<string, Inequality>();
    const sources = new Set<Row>();
    let isCircular = false;
    const pending = statement.cases.map((inequality) => ({ inequality, age: -1 }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      this.work += next.inequality.terms.size;
      if (this.work > this.maxWork) return undefined;
      const inequality = reduced(this.withConstants(next.inequality, subject));
      if (this.facts.refute(inequality)) continue;
      const source = this.oldestSource(inequality, subject, next.age);
      if (source) {
        sources.add(source);
        for (const other of source.cases) {
          isCircular ||= other.terms.has(subject);
          pending.push({ inequality: cancel(inequality, other, source.statement.subject), age: source.age });
        }
      } else if (!bounds(inequality, subject, rises)) return undefined;
      else {
        const key = keyOf(inequality);
        if (inequality.limit >= (cases.get(key) ?? inequality).limit) cases.set(key, inequality);
      }
    }
    const cited = this.facts.take();
    return { cases: [...cases.values()], statement, cited, sources: [...sources], age: this.rowCount++, isCircular };
  }

  /** Of the rows of the other terms' bounds, the oldest that is newer than `age`. Going by age, rewriting must end. */
  private oldestSource({ terms }: Inequality, subject: Variable, age: number): Row | undefined {
    let oldest: Row | undefined;
    for (const [x, weight] of terms) {
      const row = x === subject ? undefined : this.rows.get(supportOf(x, weight));
      if (row && row.age > age && (!oldest || row.age < oldest.age)) oldest = row;
    }
    return oldest;
  }

  private withConstants(inequality: Inequality, subject: Variable): Inequality {
    const terms = new Map<Variable, bigint>();
    let { limit } = inequality;
    for (const [x, weight] of inequality.terms) {
      if (x === subject || this.moving.has(supportOf(x, weight))) terms.set(x, weight);
      else limit -= this.facts.citeLeast(x, weight);
    }
    return { terms, limit };
  }
}

/** All the facts that a row rests on, as the literals that they make false. */
export function factsBehind(last: Row): number[] {
  const rows = new Set([last]);
  for (const { sources } of rows) for (const source of sources) rows.add(source);
  return [...rows].flatMap(({ statement, cited }) => [...statement.cited, ...cited]);
}
