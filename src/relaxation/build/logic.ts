// From relations to linear rows: the Boolean structure, and the way to each family.
import { isFunctional, linesOf, negate } from "../../compile/negate.js";
import { type Count, negation, type Relation } from "../../compile/relation.js";
import { asUnary } from "../../compile/unary.js";
import { relaxCalculation, relaxExtremum, relaxProduct } from "./arithmetic.js";
import { relaxDifferent, relaxDistinct, relaxDistinctValues, relaxOccurrences, relaxPacking } from "./counting.js";
import type { Draft } from "./draft.js";
import { type Expression, minus, not, plus, total, ZERO } from "./expression.js";
import { relaxCycle, relaxInversion, relaxWord } from "./paths.js";
import { relaxLookup, relaxTuples } from "./tables.js";

/** Deeper down the rows say next to nothing, and each equivalence doubles them. */
const MAX_DEPTH = 5;

/** Adds rows that follow from a relation, and that hold anyway if `excuse` is 1 or more. Leaving any out is safe. */
export function relax(draft: Draft, relation: Relation, excuse: Expression = ZERO, depth = 0): void {
  const fact = factOf(draft, relation);
  const deeper = (part: Relation, more = ZERO): void => relax(draft, part, plus(excuse, more), depth + 1);
  if (fact) draft.atLeast(fact, 1, excuse);
  if (fact || depth > MAX_DEPTH || (excuse.atoms.length === 0 && excuse.constant > 0)) return;
  switch (relation.kind) {
    case "and":
      for (const part of relation.parts) deeper(part);
      break;
    case "or": {
      const facts = relation.parts.map((part) => factOf(draft, part));
      const others = relation.parts.filter((_, i) => !facts[i]);
      const known = total(facts.filter((it) => it !== undefined));
      if (others.length === 1) deeper(others[0], known);
      else {
        const chosen = others.map(() => draft.ghost());
        for (const [i, part] of others.entries()) relax(draft, part, not(chosen[i]), depth + 1);
        draft.atLeast(plus(known, total(chosen)), 1, excuse);
      }
      break;
    }
    case "not":
      if (!isFunctional(relation.part) && relation.part.kind !== "distinct") deeper(negate(relation.part));
      break;
    case "iff": {
      const [truth, part] = [draft.term(relation.term), factOf(draft, relation.part)];
      if (part) draft.equate(truth, part, excuse);
      else {
        deeper(relation.part, not(truth));
        deeper(negation(relation.part), truth);
      }
      break;
    }
    case "clause":
      draft.atLeast(total(relation.terms.map((term) => draft.term(term))), 1, excuse);
      break;
    case "sum": {
      const terms = relation.terms.map((term) => draft.term(term));
      draft.within(total(terms, relation.weights), relation.low, relation.high, excuse);
      break;
    }
    case "equal": {
      const { x, y, sign, offset } = relation;
      if (relation.holds) draft.within(total([draft.term(x), draft.term(y)], [1, -sign]), offset, offset, excuse);
      else relaxDifferent(draft, relation, excuse);
      break;
    }
    case "count":
      relaxCount(draft, relation, excuse, depth);
      break;
    case "permutation":
      for (const line of linesOf(relation)) deeper(line);
      break;
    default:
      if (excuse.atoms.length === 0) relaxGlobal(draft, relation);
  }
}

function factOf(draft: Draft, relation: Relation): Expression | undefined {
  const unary = asUnary(relation, draft.space.aliases);
  return unary && draft.fact(unary);
}

function relaxCount(draft: Draft, { parts, total: limit }: Count, excuse: Expression, depth: number): void {
  const truthOf = (part: Relation): Expression => {
    const truth = draft.ghost();
    relax(draft, part, not(truth), depth + 1);
    relax(draft, negation(part), truth, depth + 1);
    return truth;
  };
  const count = total(parts.map((part) => factOf(draft, part) ?? truthOf(part)));
  if (typeof limit === "number") draft.within(minus(count, draft.term(limit)), 0, 0, excuse);
  else draft.within(count, limit.low, limit.high, excuse);
}

/** The relations that are relaxed only where they must hold. */
function relaxGlobal(draft: Draft, relation: Relation): unknown {
  switch (relation.kind) {
    case "distinct":
      return relaxDistinct(draft, relation.terms);
    case "occurrences":
      return relaxOccurrences(draft, relation);
    case "distinctValues":
      return relaxDistinctValues(draft, relation);
    case "packing":
      return relaxPacking(draft, relation);
    case "lookup":
      return relaxLookup(draft, relation);
    case "tuples":
      return relaxTuples(draft, relation);
    case "extremum":
      return relaxExtremum(draft, relation);
    case "product":
      return relaxProduct(draft, relation);
    case "calculation":
      return relaxCalculation(draft, relation);
    case "cycle":
      return relaxCycle(draft, relation);
    case "inversion":
      return relaxInversion(draft, relation);
    case "word":
      return relaxWord(draft, relation);
    default:
      return undefined;
  }
}
