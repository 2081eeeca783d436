import { type Domain, transform } from "./domain.js";

/**
 * A variable of a flat model, or the negation `1 - b` of a Boolean one, in one integer.
 * A constant is an unnamed variable with one value, so a constraint meets only one kind of operand.
 */
export type Term = number;

export const termOf = (variable: number, negated = false): Term => 2 * variable + (negated ? 1 : 0);
export const variableOf = (term: Term): number => term >> 1;
/** `1 - term`. */
export const opposite = (term: Term): Term => term ^ 1;
export const isNegated = (term: Term): boolean => (term & 1) === 1;

/** A term's value, given the value of each variable. */
export function evaluate(term: Term, assignment: ArrayLike<number>): number {
  const value = assignment[variableOf(term)];
  return isNegated(term) ? 1 - value : value;
}

/** A term's domain, given the domain of each variable. */
export function domainOfTerm(term: Term, domains: readonly Domain[]): Domain {
  const domain = domains[variableOf(term)];
  return isNegated(term) ? transform(domain, -1, 1) : domain;
}
