import { complement, type Domain, highest, intersect, lowest } from "../core/domain.js";
import { type Domains, overlaps } from "./domains.js";

/** One of its literals holds. It watches the first two. */
export type Clause = Literal[];

/** A fact, as propagation keeps it. */
export class Literal {
  readonly set: Domain;
  readonly opposite: Literal;
  /** The clauses to visit when it becomes false. */
  watchers: Clause[] = [];
  /** Whether its variable knows of it. */
  isListed = false;
  /** The ends of the set, which settle most questions. */
  private readonly low: number;
  private readonly high: number;

  /** Only the values between the ends of the variable's first domain matter. */
  constructor(
    readonly variable: number,
    set: Domain,
    first: Domain,
    opposite?: Literal,
  ) {
    this.set = intersect(set, [lowest(first), highest(first)]);
    [this.low, this.high] = this.set.length > 0 ? [lowest(this.set), highest(this.set)] : [1, 0];
    this.opposite = opposite ?? new Literal(variable, complement(set), first, this);
  }

  isFalse(domains: Domains): boolean {
    const low = domains.low[this.variable];
    const high = domains.high[this.variable];
    if (low > this.high || high < this.low) return true;
    if (this.set.length === 2 && (low >= this.low || high <= this.high)) return false;
    return !overlaps(domains.sets[this.variable], this.set);
  }

  isTrue(domains: Domains): boolean {
    return this.opposite.isFalse(domains);
  }
}
