import { isZeroOne } from "../../constraints/entry.js";
import { termsOf } from "../../constraints/scope.js";
import { type Constraint, SIGNATURES } from "../../constraints/signatures.js";
import { BOOLEAN, type Domain, fromRanges, includes, rangesOf, sizeOf } from "../../core/domain.js";
import { domainOfTerm, isNegated, type Term, termOf, variableOf } from "../../core/term.js";
import { FILTERS } from "../rules/filters.js";
import { gathered, type Inequality } from "../rules/sums.js";
import { type Additions, oppositeOf, runOf, tabulated, throughResult } from "./atoms.js";
// biome-ignore format: a list
import {
  type Atom, atom, type Fact, type Formula, iff, is, negation, not, or, type Sum, type Summand,
} from "./formula.js";
import { meaningOf } from "./meanings.js";

/** One of some facts holds. No two are on one variable. */
export interface Clause {
  readonly kind: "clause";
  readonly facts: readonly Fact[];
}

/** These hold if their guard does, which is on none of their own variables. */
export interface Row extends Inequality {
  readonly kind: "row";
  readonly guard: Fact | undefined;
}

/** One that is `basic` has a filter of its own, and no variable in it is negated or repeated. */
export interface Call {
  readonly kind: "basic" | "test";
  readonly constraint: Constraint;
  readonly holds: boolean;
  readonly guard: Fact | undefined;
}

export type Item = Clause | Row | Call;

/**
 * A model as clauses, inequalities and calls, with added variables. Each solution of the model extends to one of these
 * items, so whatever they refute, the model does.
 */
export class NormalForm implements Additions {
  readonly domains: Domain[];
  readonly items: Item[] = [];
  /** The name of each added variable that a proof may speak of. */
  readonly names = new Map<number, string>();
  /** The others are constants, or count a fact in a sum: 1 if it holds, and 0 if not. */
  readonly indicators = new Map<number, Fact>();
  private readonly indicatorsByKey = new Map<string, number>();
  /** By constraint, the index of its first item. */
  readonly firstItems: number[] = [];
  /** How many variables the latest constraint has added. */
  private added = 0;

  constructor(domains: readonly Domain[]) {
    this.domains = domains.slice();
  }

  /** Takes the model's next constraint. */
  add(constraint: Constraint): void {
    this.firstItems.push(this.items.length);
    this.added = 0;
    this.require(meaningOf(constraint, this));
  }

  domainOf(term: Term): Domain {
    return domainOfTerm(term, this.domains);
  }

  constant(value: number): Term {
    return termOf(this.domains.push([value, value]) - 1);
  }

  addVariable(domain: Domain): Term {
    this.names.set(this.domains.length, `#${this.firstItems.length}.${++this.added}`);
    return termOf(this.domains.push(domain) - 1);
  }

  /** Makes the formula hold, or with a guard, hold if that does. */
  require(formula: Formula, guard?: Fact): void {
    if (formula.kind === "fact") this.requireAny([formula], guard);
    else if (formula.kind === "iff") this.tie(guard ? this.truthOf(formula.part) : formula.part, formula.fact, guard);
    else if (formula.kind === "sum") this.requireSum(formula, guard);
    else if (formula.kind === "atom") this.requireAtom(formula, guard);
    else if (formula.kind === "or") this.requireAny(formula.parts, guard);
    else for (const part of formula.parts) this.require(part, guard);
  }

  private requireSum({ summands, limit }: Sum, guard: Fact | undefined): void {
    const exact = summands.map(([weight, operand]) => [BigInt(weight), operand] as const);
    const row = this.inequalityOf(exact, BigInt(limit));
    this.items.push({ kind: "row", guard: this.apart(guard, row.variables), ...row });
  }

  /** The same inequality over distinct variables. */
  inequalityOf(summands: readonly Summand<bigint>[], given: bigint): Inequality {
    const weights = new Map<number, bigint>();
    let limit = given;
    for (const [weight, operand] of summands) {
      const [variable, atZero, atOne] = this.linear(operand);
      weights.set(variable, (weights.get(variable) ?? 0n) + weight * BigInt(atOne - atZero));
      limit -= weight * BigInt(atZero);
    }
    return gathered(weights, limit);
  }

  /** A variable in which an operand is linear, and what the operand is when that is 0 and when it is 1. */
  private linear(operand: Term | Formula): [number, number, number] {
    if (typeof operand === "number")
      return isNegated(operand) ? [variableOf(operand), 1, 0] : [variableOf(operand), 0, 1];
    const fact = this.truthOf(operand);
    const { variable, set } = fact;
    if (isZeroOne(this.domains[variable])) return [variable, Number(includes(set, 0)), Number(includes(set, 1))];
    const key = `${variable} ${set}`;
    if (!this.indicatorsByKey.has(key)) {
      this.indicatorsByKey.set(key, this.domains.length);
      this.indicators.set(this.domains.push(BOOLEAN) - 1, fact);
    }
    return [this.indicatorsByKey.get(key) as number, 0, 1];
  }

  private requireAny(parts: readonly Formula[], guard: Fact | undefined): void {
    const facts = parts.filter((part) => part.kind === "fact").concat(guard ? not(guard) : []);
    const others = parts.filter((part) => part.kind !== "fact");
    if (others.length === 1 && facts.length <= 1) {
      this.require(others[0], facts[0] && not(facts[0]));
      return;
    }
    for (const part of others) {
      facts.push(this.addBoolean());
      this.require(part, facts.at(-1));
    }
    const merged = new Map<number, Fact>();
    for (const fact of facts) {
      const earlier = merged.get(fact.variable);
      merged.set(fact.variable, earlier ? { ...fact, set: fromRanges(rangesOf(earlier.set.concat(fact.set))) } : fact);
    }
    this.items.push({ kind: "clause", facts: [...merged.values()] });
  }

  private addBoolean(): Fact {
    return is(this.addVariable(BOOLEAN), 1);
  }

  /** A fact that holds exactly when the formula does. */
  private truthOf(formula: Formula): Fact {
    if (formula.kind === "fact") return formula;
    const truth = this.addBoolean();
    this.tie(formula, truth, undefined);
    return truth;
  }

  private tie(given: Formula, truth: Fact, guard: Fact | undefined): void {
    const formula = this.shallow(given);
    this.require(or([not(truth), formula]), guard);
    this.require(or([truth, negation(formula)]), guard);
  }

  /** The formula with facts for its parts. Stating those both ways at every level would double with each. */
  private shallow(formula: Formula): Formula {
    switch (formula.kind) {
      case "fact":
        return formula;
      case "and":
      case "or":
        return { ...formula, parts: formula.parts.map((part) => this.truthOf(part)) };
      case "iff":
        return iff(this.truthOf(formula.part), formula.fact);
      case "sum": {
        const named = ([weight, it]: Summand): Summand => [weight, typeof it === "number" ? it : this.truthOf(it)];
        return { ...formula, summands: formula.summands.map(named) };
      }
      case "atom":
        return this.asEquation(formula) ?? formula;
    }
  }

  private asEquation({ constraint, holds }: Atom): Formula | undefined {
    const equation = throughResult(constraint, this);
    return equation && !holds ? negation(equation) : equation;
  }

  private requireAtom(formula: Atom, guard: Fact | undefined): void {
    const { constraint, holds } = formula;
    const rewritten =
      (guard || !holds ? this.asEquation(formula) : undefined) ??
      (holds ? tabulated(constraint, this) : oppositeOf(constraint, this));
    if (rewritten) {
      this.require(rewritten, guard);
      return;
    }
    if (constraint.name === "regular" && holds && !guard) this.require(runOf(constraint.args, this));
    const kind = holds && constraint.name in FILTERS ? "basic" : "test";
    const called = kind === "basic" ? this.withCopies(constraint) : constraint;
    this.items.push({ kind, constraint: called, holds, guard: this.apart(guard, termsOf(called).map(variableOf)) });
  }

  /** The constraint with a new variable in place of each term that is negated, or that repeats and is no constant. */
  private withCopies({ name, args }: Constraint): Constraint {
    const seen = new Set<Term>();
    const plain = (term: Term): Term => {
      const domain = this.domainOf(term);
      const isFirst = seen.size < seen.add(term).size;
      if (!isNegated(term) && (isFirst || sizeOf(domain) === 1)) return term;
      const copy = this.addVariable(domain);
      this.require(isZeroOne(domain) ? iff(is(copy, 1), is(term, 1)) : atom({ name: "eq", args: [copy, term] }));
      return copy;
    };
    const copied = SIGNATURES[name].map((kind, i) =>
      kind === "term" ? plain(args[i] as Term) : kind === "terms" ? (args[i] as Term[]).map(plain) : args[i],
    );
    return { name, args: copied } as unknown as Constraint;
  }

  /** A guard that follows from the given one, and is on none of these variables. */
  private apart(guard: Fact | undefined, variables: readonly number[]): Fact | undefined {
    if (!guard || !variables.includes(guard.variable)) return guard;
    const other = this.addBoolean();
    this.require(other, guard);
    return other;
  }
}
