import type { Term } from "../core/term.js";
import { isSmooth } from "../propagators/operations.js";
import type { Aliases } from "./aliases.js";
import type { Relation } from "./relation.js";

/** A variable that spans more values than this is wide, unless it indexes a vector that is longer still. */
export const MAX_DENSE_SPAN = 8192;

/** For each root, the greatest span at which it is worth a bit for each value: 0 if nothing would make a hole in it. */
export function findHoleLimits(relations: readonly Relation[], aliases: Aliases): Int32Array {
  const limits = new Int32Array(aliases.domains.length);
  const mark = (term: Term, limit = MAX_DENSE_SPAN): void => {
    const { root } = aliases.view(term);
    limits[root] = Math.max(limits[root], limit);
  };
  const visit = (relation: Relation): void => {
    switch (relation.kind) {
      case "member":
        mark(relation.term);
        break;
      case "equal":
        mark(relation.x);
        mark(relation.y);
        break;
      case "and":
      case "or":
        for (const part of relation.parts) visit(part);
        break;
      case "count":
        for (const part of relation.parts) visit(part);
        if (typeof relation.total === "number") mark(relation.total);
        break;
      case "not":
      case "iff":
        visit(relation.part);
        break;
      case "lookup":
        for (const term of relation.entries) mark(term);
        mark(relation.result);
        mark(relation.index, MAX_DENSE_SPAN + relation.entries.length);
        break;
      case "calculation":
        if (!isSmooth(relation.operation))
          for (const term of [relation.x, relation.y ?? relation.x, relation.z]) mark(term);
        break;
      case "distinct":
      case "occurrences":
      case "distinctValues":
      case "permutation":
      case "cycle":
      case "inversion":
      case "word":
      case "tuples":
      case "shortTuples":
        for (const term of relation.terms) mark(term);
        break;
      default:
    }
  };
  for (const relation of relations) visit(relation);
  return limits;
}
