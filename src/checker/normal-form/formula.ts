import type { Constraint } from "../../constraints/signatures.js";
import { BOOLEAN, complement, type Domain, intersect, transform } from "../../core/domain.js";
import { isNegated, type Term, variableOf } from "../../core/term.js";

/** What a constraint says, in the few forms that all of the catalogue comes down to. */
export type Formula = Fact | Junction | Equivalence | Sum | Atom;

/** A variable takes one of some values. */
export interface Fact {
  readonly kind: "fact";
  readonly variable: number;
  readonly set: Domain;
}

export interface Junction {
  readonly kind: "and" | "or";
  readonly parts: readonly Formula[];
}

export interface Equivalence {
  readonly kind: "iff";
  readonly part: Formula;
  readonly fact: Fact;
}

/** A weight and what it multiplies. A formula counts 1 if it holds, and 0 if not. */
export type Summand<Weight = number> = readonly [Weight, Term | Formula];

/** The summands come to at most the limit. */
export interface Sum {
  readonly kind: "sum";
  readonly summands: readonly Summand[];
  readonly limit: number;
}

/** A constraint with none nested in it comes out as `holds`. */
export interface Atom {
  readonly kind: "atom";
  readonly constraint: Constraint;
  readonly holds: boolean;
}

export function within(term: Term, set: Domain): Fact {
  const values = isNegated(term) ? transform(intersect(set, BOOLEAN), -1, 1) : set;
  return { kind: "fact", variable: variableOf(term), set: values };
}

export const is = (term: Term, value: number): Fact => within(term, [value, value]);
export const not = ({ variable, set }: Fact): Fact => ({ kind: "fact", variable, set: complement(set) });
export const and = (parts: readonly Formula[]): Formula => (parts.length === 1 ? parts[0] : { kind: "and", parts });
export const or = (parts: readonly Formula[]): Formula => (parts.length === 1 ? parts[0] : { kind: "or", parts });
export const iff = (part: Formula, fact: Fact): Formula => ({ kind: "iff", part, fact });
export const atom = (constraint: Constraint): Atom => ({ kind: "atom", constraint, holds: true });
export const atMost = (summands: readonly Summand[], limit: number): Sum => ({ kind: "sum", summands, limit });

export function atLeast(summands: readonly Summand[], limit: number): Sum {
  const opposites = summands.map(([weight, operand]): Summand => [0 - weight, operand]);
  return atMost(opposites, 0 - limit);
}

export const exactly = (summands: readonly Summand[], total: number): Formula =>
  and([atMost(summands, total), atLeast(summands, total)]);

export function negation(formula: Formula): Formula {
  switch (formula.kind) {
    case "fact":
      return not(formula);
    case "and":
      return or(formula.parts.map(negation));
    case "or":
      return and(formula.parts.map(negation));
    case "iff":
      return iff(formula.part, not(formula.fact));
    case "sum":
      return atLeast(formula.summands, formula.limit + 1);
    case "atom":
      return { ...formula, holds: !formula.holds };
  }
}
