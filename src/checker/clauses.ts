import { type Domain, includes, sizeOf } from "../core/domain.js";
import { type Domains, leastShared, without } from "./domains.js";
import type { Clause, Literal } from "./literal.js";

/** Unit propagation. A clause watches two literals, and each of those a value that keeps it from being false. */
export class Clauses {
  /** By variable and value. */
  private readonly watched: Map<number, Literal[]>[] = [];

  constructor(private readonly domains: Domains) {}

  addVariable(): void {
    this.watched.push(new Map());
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
  }

  /** Follows a change of x. */
  propagate(x: number, before: Domain): void {
    const byValue = this.watched[x];
    if (byValue.size === 0) return;
    const lost = without(before, this.domains.sets[x]);
    if (sizeOf(lost) > 2 * byValue.size) {
      for (const value of byValue.keys()) if (includes(lost, value)) this.lose(byValue, value);
    } else
      for (let i = 0; i < lost.length; i += 2) for (let it = lost[i]; it <= lost[i + 1]; it++) this.lose(byValue, it);
  }

  /** A literal that is false keeps the value, which will be the first to come back. */
  private lose(byValue: Map<number, Literal[]>, value: number): void {
    const literals = byValue.get(value);
    if (!literals) return;
    for (let i = literals.length - 1; i >= 0 && !this.domains.hasFailed; i--) {
      const literal = literals[i];
      if (literal.watchers.length > 0 && literal.isFalse(this.domains)) this.visit(literal);
      else {
        literals[i] = literals[literals.length - 1];
        literals.pop();
        this.list(literal);
      }
    }
    if (literals.length === 0) byValue.delete(value);
  }

  private list(literal: Literal): void {
    literal.isListed = literal.watchers.length > 0;
    if (!literal.isListed) return;
    const value = leastShared(this.domains.sets[literal.variable], literal.set) as number;
    const byValue = this.watched[literal.variable];
    if (!byValue.get(value)?.push(literal)) byValue.set(value, [literal]);
  }

  private watch(literal: Literal, clause: Clause): void {
    literal.watchers.push(clause);
    if (!literal.isListed) this.list(literal);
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
