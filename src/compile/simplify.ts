import { complement, type Domain, fromRanges, highest, lowest, range, rangesOf } from "../core/domain.js";
import { tidy } from "../core/integer.js";
import { opposite, type Term, termOf } from "../core/term.js";
import type { SearchBlock } from "../ir/model.js";
import type { Shortcuts } from "../tuning/shortcuts.js";
import type { Aliases } from "./aliases.js";
import { filterInBatches, type Pausing } from "./batches.js";
import { findSummedGates } from "./gates.js";
import { linearForm } from "./linear-form.js";
import { type Equivalence, equal, is, type Lookup, type Relation, type Sum, sum } from "./relation.js";
import { isWhole } from "./runs.js";
import { differencesOfSums } from "./sub-sums.js";
import type { Formula } from "./tabulation/formula.js";
import { tabulate } from "./tabulation/tabulate.js";
import { asUnary, equationOf, isSmallFact, type Unary } from "./unary.js";

/** Two halves of an equation are nearly always neighbours, so only this many sums are remembered. */
const RECENT_SUMS = 4096;
/**
 * Narrowing a domain takes time for each of its ranges. With more than this many, its new holes are made all at once.
 */
const MANY_RANGES = 16;
/** With more than this many, so are its new bounds. */
const VERY_MANY_RANGES = 64;
/** A variable that spans this many values may be stored more cheaply if it starts narrower. */
const LARGE_SPAN = 1024;

/** Simplifies the relations that must all hold, before any engine variable exists. */
export class Simplifier {
  /** What is left to enforce. */
  relations: Relation[] = [];
  /**
   * Roots with two values that only give a name to one or two facts about small roots: they take the higher exactly
   * when the facts hold. They need no variable of their own.
   */
  readonly definitions = new Map<number, readonly Unary[]>();
  /** Roots whose values are worked out from a solution, each after those that it uses. */
  eliminated: ReadonlyMap<number, Formula> = new Map();
  private readonly recentSums = new Map<number, number>();
  /** By root, the ranges that it has yet to lose. */
  private readonly holesToMake = new Map<number, [number, number][]>();
  private readonly bases = new Set<number>();

  constructor(
    private readonly aliases: Aliases,
    readonly shortcuts: Shortcuts,
  ) {}

  add(relation: Relation): void {
    if (relation.kind === "and") for (const part of relation.parts) this.add(part);
    else if (this.absorb(relation)) return;
    else if (relation.kind === "sum" && this.shortcuts.mergedSums) this.addSum(relation);
    else this.relations.push(relation);
  }

  /** Call once all relations are added. With `blocks`, the search order, it may do without the roots that are not `kept`. */
  *finish(blocks: readonly SearchBlock[] | undefined, kept: readonly Term[]): Pausing {
    const { aliases, definitions, bases, shortcuts } = this;
    this.makeHoles();
    if (shortcuts.subSums) this.relations = this.relations.concat(yield* differencesOfSums(this.relations, aliases));
    this.relations = yield* filterInBatches(this.relations, aliases, (relation) => !this.absorb(relation));
    this.makeHoles();
    if (blocks && !aliases.contradiction && shortcuts.tabulation)
      Object.assign(this, yield* tabulate(this.relations, aliases, blocks, kept, shortcuts));
    // From here on no domain changes, so a definition stays true.
    if (shortcuts.namedFacts)
      this.relations = yield* filterInBatches(this.relations, aliases, (it) => it.kind !== "iff" || !this.define(it));
    if (!shortcuts.dotProducts) return;
    const gates = yield* findSummedGates(this.relations, aliases, (root) => definitions.has(root) || bases.has(root));
    for (const { root, inputs } of gates.values()) definitions.set(root, inputs);
    if (gates.size > 0) this.relations = this.relations.filter((relation) => !gates.has(relation));
  }

  /** Puts what a relation says into the domains and aliases, and tells whether that was all of it. */
  private absorb(relation: Relation): boolean {
    const { aliases } = this;
    const unary = asUnary(relation, aliases);
    if (unary) {
      this.restrictRoot(unary);
      return true;
    }
    switch (relation.kind) {
      case "sum":
        return relation.low === relation.high && this.unite(relation);
      case "equal": {
        if (relation.holds) return this.unite(equationOf(relation));
        const areBoolean = [relation.x, relation.y].every((term) => aliases.isBoolean(term));
        return areBoolean && this.unite(equationOf(equal(relation.x, opposite(relation.y))));
      }
      case "iff":
        return this.uniteWithFact(relation);
      case "lookup":
        if (!relation.defaultsToZero) {
          this.restrict(relation.index, range(relation.first, relation.first + relation.entries.length - 1));
        }
        if (this.shortcuts.lookupResults) this.restrictResult(relation);
        return false;
      default:
        return false;
    }
  }

  private restrictRoot({ root, values }: Unary): void {
    const { aliases, holesToMake } = this;
    const ranges = aliases.domains[root].length / 2;
    if (ranges <= (values.length <= 2 ? VERY_MANY_RANGES : MANY_RANGES)) aliases.restrict(root, values);
    else {
      if (!holesToMake.has(root)) holesToMake.set(root, []);
      for (const hole of rangesOf(complement(values))) holesToMake.get(root)?.push(hole);
    }
  }

  /** Brings the domains up to date. */
  makeHoles(): void {
    for (const [root, holes] of this.holesToMake) this.restrict(termOf(root), complement(fromRanges(holes)));
    this.holesToMake.clear();
  }

  private restrict(term: Term, set: Domain): void {
    const view = this.aliases.view(term);
    this.aliases.restrict(view.root, this.aliases.valuesWhere(view, set));
  }

  private restrictResult({ entries, result, defaultsToZero }: Lookup): void {
    const domain = this.aliases.domainOf(result);
    if (highest(domain) - lowest(domain) < LARGE_SPAN) return;
    const offered = [...new Set(entries.map((term) => this.aliases.domainOf(term)))].flatMap(rangesOf);
    this.restrict(result, fromRanges(defaultsToZero ? offered.concat([[0, 0]]) : offered));
  }

  /** Turns `±x ± y = k` into an alias. */
  private unite(equation: Sum): boolean {
    const form = linearForm(equation, this.aliases);
    if (form?.roots.length !== 2 || form.low !== form.high) return false;
    const [a, b] = form.weights;
    if (Math.abs(a) !== 1 || Math.abs(b) !== 1 || !this.shortcuts.aliases) return false;
    const [x, y] = form.roots;
    // The earlier variable stays the root, which keeps the forest shallow for chains in either direction.
    if (x > y) this.aliases.unite(x, { root: y, sign: -a * b, offset: tidy(a * form.low) });
    else this.aliases.unite(y, { root: x, sign: -a * b, offset: tidy(b * form.low) });
    return true;
  }

  /** A 0/1 term that names a fact which is settled, or which is about one Boolean, needs no variable. */
  private uniteWithFact({ part, term }: Equivalence): boolean {
    const { aliases } = this;
    const fact = asUnary(part, aliases);
    if (!fact) return false;
    const domain = aliases.domains[fact.root];
    if (fact.values.length === 0) return this.absorb(is(term, 0));
    if (isWhole(domain, fact.values)) return this.absorb(is(term, 1));
    if (highest(domain) - lowest(domain) > 1) return false;
    const factTerm = termOf(fact.root);
    const low = lowest(domain);
    const equation =
      lowest(fact.values) === low
        ? sum([term, factTerm], [1, 1], low + 1, low + 1)
        : sum([factTerm, term], [1, -1], low, low);
    return this.absorb(equation);
  }

  private define({ part, term }: Equivalence): boolean {
    const { aliases, definitions, bases } = this;
    const { root, sign } = aliases.view(term);
    if (!aliases.hasTwoValues(root) || definitions.has(root) || bases.has(root)) return false;
    const fact = asUnary(sign > 0 ? part : { kind: "not", part }, aliases);
    if (!isSmallFact(fact, aliases) || fact.root === root || definitions.has(fact.root)) return false;
    definitions.set(root, [fact]);
    bases.add(fact.root);
    return true;
  }

  /** Merges a sum with an earlier one on the same terms. */
  private addSum(added: Sum): void {
    const { relations, recentSums } = this;
    const { terms, weights } = added;
    const sign = weights[0] < 0 ? -1 : 1;
    let key = 0;
    for (let i = 0; i < terms.length; i++) key = (Math.imul(key, 1000003) + terms[i] + 7 * sign * weights[i]) | 0;
    const place = recentSums.get(key);
    const earlier = place === undefined ? undefined : (relations[place] as Sum);
    const flip = earlier && earlier.weights[0] < 0 ? -sign : sign;
    const matches = (term: number, i: number): boolean =>
      term === terms[i] && earlier?.weights[i] === flip * weights[i];
    if (place === undefined || earlier?.terms.length !== terms.length || !earlier.terms.every(matches)) {
      if (recentSums.size === RECENT_SUMS) recentSums.clear();
      recentSums.set(key, relations.push(added) - 1);
      return;
    }
    const low = Math.max(earlier.low, flip > 0 ? added.low : 0 - added.high);
    const high = Math.min(earlier.high, flip > 0 ? added.high : 0 - added.low);
    relations[place] = sum(earlier.terms, earlier.weights, low, high);
  }
}
