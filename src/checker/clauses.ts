import type { Domain } from "../core/domain.js";
import { type Domains, overlaps } from "./domains.js";
import type { Clause, Literal } from "./literal.js";

/** Unit propagation, with two watched literals. */
export class Clauses {
  /** By variable, the literals on it that some clause may be watching. */
  private readonly watched: Literal[][] = [];

  constructor(private readonly domains: Domains) {}

  addVariable(): void {
    this.watched.push([]);
  }

  /** Call at the root. Returns what `remove` takes. */
  add(literals: readonly Literal[]): Clause {
    const { domains } = this;
    if (literals.some((literal) => literal.isTrue(domains))) return [];
    const open = [...new Set(literals)].filter((literal) => !literal.isFalse(domains));
    if (open.length === 0) domains.fail();
    if (open.length === 1) domains.keep(open[0].variable, open[0].set);
    if (open.length < 2) return [];
    this.watch(open[0], open);
    this.watch(open[1], open);
    return open;
  }

  remove(clauses: readonly Clause[]): void {
    const gone = new Set(clauses);
    const literals = new Set(clauses.flatMap((clause) => clause.slice(0, 2)));
    for (const literal of literals) literal.watchers = literal.watchers.filter((clause) => !gone.has(clause));
    for (const x of new Set([...literals].map(({ variable }) => variable))) {
      for (const literal of this.watched[x]) literal.isListed = literal.watchers.length > 0;
      this.watched[x] = this.watched[x].filter(({ isListed }) => isListed);
    }
  }

  /** Follows a change of x. */
  propagate(x: number, before: Domain): void {
    const { domains } = this;
    const literals = this.watched[x];
    for (let i = 0; i < literals.length && !domains.hasFailed; i++) {
      const literal = literals[i];
      if (literal.watchers.length > 0 && literal.isFalse(domains) && overlaps(before, literal.set)) this.visit(literal);
    }
  }

  private watch(literal: Literal, clause: Clause): void {
    if (!literal.isListed) this.watched[literal.variable].push(literal);
    literal.isListed = true;
    literal.watchers.push(clause);
  }

  private visit(fallen: Literal): void {
    const { domains } = this;
    const { watchers } = fallen;
    for (let i = watchers.length - 1; i >= 0 && !domains.hasFailed; i--) {
      const clause = watchers[i];
      const other = clause[0] === fallen ? clause[1] : clause[0];
      if (other.isTrue(domains)) continue;
      let next = 2;
      while (next < clause.length && clause[next].isFalse(domains)) next++;
      if (next === clause.length) {
        domains.keep(other.variable, other.set);
        continue;
      }
      clause[0] = other;
      clause[1] = clause[next];
      clause[next] = fallen;
      this.watch(clause[1], clause);
      watchers[i] = watchers[watchers.length - 1];
      watchers.pop();
    }
  }
}
