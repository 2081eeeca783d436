import { termsOf } from "../constraints/scope.js";
import type { Term } from "../core/term.js";
import type { Relation } from "./relation.js";

/** Every term of a relation and of those within it, with repeats and constants. */
export function termsIn(relation: Relation): readonly Term[] {
  switch (relation.kind) {
    case "member":
      return [relation.term];
    case "equal":
      return [relation.x, relation.y];
    case "sum":
    case "clause":
    case "distinct":
    case "permutation":
    case "tuples":
    case "shortTuples":
      return relation.terms;
    case "count":
      return relation.parts.flatMap(termsIn).concat(typeof relation.total === "number" ? relation.total : []);
    case "and":
    case "or":
      return relation.parts.flatMap(termsIn);
    case "not":
      return termsIn(relation.part);
    case "iff":
      return termsIn(relation.part).concat(relation.term);
    case "occurrences":
      return relation.terms.concat(relation.counts);
    case "distinctValues":
      return relation.terms.concat(relation.count);
    case "lookup":
      return relation.entries.concat(relation.index, relation.result);
    case "extremum":
      return relation.terms.concat(relation.result);
    case "ordering":
      return relation.left.concat(relation.right);
    default:
      return termsOf(relation.source);
  }
}
