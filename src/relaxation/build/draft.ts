import type { Cycle, Relation } from "../../compile/relation.js";
import type { Space } from "../../compile/space.js";
import type { Unary } from "../../compile/unary.js";
import { type Domain, highest, intersect, lowest, sizeOf, transform, valuesOf } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { NONE } from "../../engine/cells.js";
import type { Domains } from "../../engine/domains.js";
import { atomOf, constantOf, type Expression, minus, not, ONE, total, ZERO } from "./expression.js";

/** A root's value, whether it is among some `values`, or with no root a ghost. */
export interface Atom {
  readonly root: number;
  readonly values?: Domain;
  readonly low: number;
  readonly high: number;
}

export interface DraftRow {
  readonly expression: Expression;
  readonly low: number;
  readonly high: number;
  readonly source?: Relation;
}

export interface Circuit<Arc> {
  readonly cycle: Cycle;
  /** By node and successor, whether the arc is taken. */
  readonly arcs: readonly ReadonlyMap<number, Arc>[];
}

/**
 * Linear consequences of the relations, collected before the columns are chosen. Every solution that the root allows
 * must meet them, for some whole values of the ghosts.
 */
export class Draft {
  readonly atoms: Atom[] = [];
  readonly rows: DraftRow[] = [];
  readonly circuits: Circuit<Expression>[] = [];
  /** The relation that is being relaxed. */
  source: Relation | undefined;
  /** The terms of all rows, and the atoms. */
  size = 0;
  /** By root. */
  private readonly wholes = new Map<number, Expression>();
  private readonly singles = new Map<number, Map<number, Expression>>();
  private readonly domains = new Map<number, Domain>();
  /** By term. */
  private readonly spelt = new Map<Term, ReadonlyMap<number, Expression>>();

  constructor(
    readonly space: Space,
    readonly root: Domains,
  ) {}

  private add(atom: Atom): Expression {
    this.size += 4;
    return atomOf(this.atoms.push(atom) - 1);
  }

  ghost(low = 0, high = 1): Expression {
    return this.add({ root: NONE, low, high });
  }

  domainOfRoot(root: number): Domain {
    let domain = this.domains.get(root);
    if (domain) return domain;
    const x = this.space.madeVariable(root);
    domain = this.space.aliases.domains[root];
    // A wide variable's bounds may be about to fail in a gap.
    const left = x === NONE ? [] : intersect(domain, [this.root.min(x), this.root.max(x)]);
    if (left.length > 0) domain = left;
    this.domains.set(root, domain);
    return domain;
  }

  domainOf(term: Term): Domain {
    const { root, sign, offset } = this.space.aliases.view(term);
    return transform(this.domainOfRoot(root), sign, offset);
  }

  term(term: Term): Expression {
    const { root, sign, offset } = this.space.aliases.view(term);
    const whole = this.whole(root);
    return sign > 0 && offset === 0 ? whole : total([whole], [sign], offset);
  }

  private whole(root: number): Expression {
    let whole = this.wholes.get(root);
    if (whole) return whole;
    const domain = this.domainOfRoot(root);
    const [low, high] = [lowest(domain), highest(domain)];
    const facts = this.space.factsOf(root)?.map((fact) => this.fact(fact));
    if (low === high) whole = constantOf(low);
    else if (!facts) whole = this.add({ root, low, high });
    else whole = total([facts.length === 1 ? facts[0] : this.both(facts[0], facts[1])], [high - low], low);
    this.wholes.set(root, whole);
    return whole;
  }

  private both(a: Expression, b: Expression): Expression {
    const both = this.ghost();
    for (const part of [a, b]) this.atMost(minus(both, part), 0);
    this.atMost(total([a, b, both], [1, 1, -1]), 1);
    return both;
  }

  /** 1 if the fact holds, and otherwise 0. */
  fact({ root, values: given }: Unary): Expression {
    const domain = this.domainOfRoot(root);
    const values = intersect(given, domain);
    const [low, high, size] = [lowest(domain), highest(domain), sizeOf(values)];
    this.size += domain.length >> 4;
    if (size === 0 || size === sizeOf(domain)) return size === 0 ? ZERO : ONE;
    if (high - low === 1 || this.space.factsOf(root)) {
      const { atoms, weights, constant } = this.whole(root);
      const gap = high - low;
      const isHigher = { atoms, weights: weights.map((weight) => weight / gap), constant: (constant - low) / gap };
      return lowest(values) === high ? isHigher : not(isHigher);
    }
    return size === 1 ? this.single(root, lowest(values)) : this.add({ root, values, low: 0, high: 1 });
  }

  private single(root: number, value: number): Expression {
    const singles = this.singles.get(root) ?? new Map<number, Expression>();
    const single = singles.get(value) ?? this.add({ root, values: [value, value], low: 0, high: 1 });
    this.singles.set(root, singles.set(value, single));
    return single;
  }

  /** For each value of a term, whether it has that. */
  indicators(term: Term): ReadonlyMap<number, Expression> {
    const known = this.spelt.get(term);
    if (known) return known;
    const { root, sign, offset } = this.space.aliases.view(term);
    const domain = this.domainOfRoot(root);
    const hasMany = sizeOf(domain) > 2;
    const indicators = new Map<number, Expression>();
    for (const value of valuesOf(domain))
      indicators.set(
        sign * value + offset,
        hasMany ? this.single(root, value) : this.fact({ root, values: [value, value] }),
      );
    this.size += indicators.size;
    this.spelt.set(term, indicators);
    return indicators;
  }

  /** Whether most of a term's values have indicators already. */
  isSpeltOut(term: Term): boolean {
    const { root } = this.space.aliases.view(term);
    return 2 * (this.singles.get(root)?.size ?? 1) >= sizeOf(this.domainOfRoot(root));
  }

  /** The greatest value that the atoms allow, or with a sign of -1 the least. */
  extreme({ atoms, weights, constant }: Expression, sign: number): number {
    let [value, magnitude] = [constant, 0];
    atoms.forEach((atom, k) => {
      const term = weights[k] * this.atoms[atom][sign * weights[k] > 0 ? "high" : "low"];
      value += term;
      magnitude += Math.abs(term);
    });
    return magnitude <= 2 ** 51 ? value : Number.NaN;
  }

  /** The limits hold unless `excuse`, which is never negative, is at least 1. */
  within(expression: Expression, low: number, high: number, excuse = ZERO): void {
    if (excuse.atoms.length > 0) {
      const [below, above] = [low - this.extreme(expression, -1), this.extreme(expression, 1) - high];
      if (below > 0) this.within(total([expression, excuse], [1, below]), low, Infinity);
      if (above > 0) this.within(total([expression, excuse], [1, -above]), -Infinity, high);
    } else if (excuse.constant === 0 && expression.atoms.length > 0) {
      this.rows.push({ expression, low, high, source: this.source });
      this.size += 4 + expression.atoms.length;
    }
  }

  atMost(expression: Expression, high: number, excuse = ZERO): void {
    this.within(expression, -Infinity, high, excuse);
  }

  atLeast(expression: Expression, low: number, excuse = ZERO): void {
    this.within(expression, low, Infinity, excuse);
  }

  equate(a: Expression, b: Expression, excuse = ZERO): void {
    this.within(minus(a, b), 0, 0, excuse);
  }
}
