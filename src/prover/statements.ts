// Facts and rows of the normal form, as relations.
import { type Fact, not } from "../checker/normal-form/formula.js";
import type { Inequality } from "../checker/rules/sums.js";
import { member, or, type Relation, type Sum, sum } from "../compile/relation.js";
import { termOf } from "../core/term.js";

export const memberOf = ({ variable, set }: Fact): Relation => member(termOf(variable), set);

export const guarded = (relation: Relation, guard: Fact | undefined): Relation =>
  guard ? or([memberOf(not(guard)), relation]) : relation;

export function sumOf({ variables, weights, limit }: Inequality): Sum {
  const terms = variables.map((x) => termOf(x));
  return sum(terms, weights.map(Number), -Infinity, Number(limit));
}
