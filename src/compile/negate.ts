import type { ShortTupleList } from "../constraints/signatures.js";
import { complement, type Domain, fromValues } from "../core/domain.js";
import { opposite } from "../core/term.js";
import {
  and,
  type Count,
  type Distinct,
  equal,
  is,
  member,
  negation,
  type Occurrences,
  occurrences,
  or,
  type Permutation,
  type Relation,
} from "./relation.js";

/** These are negated through a variable for their result, which takes more than rewriting. */
export type Functional = Extract<Relation, { kind: "lookup" | "extremum" }> | (Count & { total: number });

export function isFunctional(relation: Relation): relation is Functional {
  const { kind } = relation;
  return kind === "lookup" || kind === "extremum" || (kind === "count" && typeof relation.total === "number");
}

/** The opposite of a relation, one level deep. A functional one comes back wrapped. */
export function negate(relation: Relation): Relation {
  switch (relation.kind) {
    case "not":
      return relation.part;
    case "member":
      return member(relation.term, complement(relation.set));
    case "equal":
    case "test":
      return { ...relation, holds: !relation.holds };
    case "sum":
      return outside(relation, (limits) => ({ ...relation, ...limits }));
    case "count":
      if (typeof relation.total === "number") return negation(relation);
      return outside(relation.total, (total) => ({ ...relation, total }));
    case "clause":
      return and(relation.terms.map((term) => is(term, 0)));
    case "and":
      return or(relation.parts.map(negation));
    case "or":
      return and(relation.parts.map(negation));
    case "iff":
      return { ...relation, term: opposite(relation.term) };
    case "distinct":
      return relation.terms.length > MAX_PAIRED ? someEqual(relation) : or(equalPairs(relation));
    case "occurrences":
      return isWorthCounting(relation) ? or(countsOf(relation).map(negation)) : someMiscounted(relation);
    case "distinctValues":
      return { ...relation, atMost: !relation.atMost, offset: relation.offset + (relation.atMost ? 1 : -1) };
    case "permutation":
      return or(linesOf(relation).map(negation));
    case "ordering":
      return { ...relation, left: relation.right, right: relation.left, strict: !relation.strict };
    case "tuples":
      return { ...relation, allowed: !relation.allowed };
    case "shortTuples": {
      const rows = setsByPosition(relation.list);
      return and(rows.map((row) => or([...row].map(([at, set]) => member(relation.terms[at], complement(set))))));
    }
    case "lookup":
    case "extremum":
      return negation(relation);
    default:
      return { kind: "test", source: relation.source, holds: false };
  }
}

interface Limits {
  readonly low: number;
  readonly high: number;
}

function outside({ low, high }: Limits, within: (limits: Limits) => Relation): Relation {
  const sides: Relation[] = [];
  if (low !== -Infinity) sides.push(within({ low: -Infinity, high: low - 1 }));
  if (high !== Infinity) sides.push(within({ low: high + 1, high: Infinity }));
  return sides.length === 1 ? sides[0] : or(sides);
}

/** The pairs of a longer vector are too many to state one by one. */
export const MAX_PAIRED = 100;

function someEqual({ terms }: Distinct): Relation {
  return { kind: "test", source: { name: "alldiff", args: [terms] }, holds: false };
}

export function equalPairs({ terms }: Distinct): Relation[] {
  return terms.flatMap((x, i) => terms.slice(0, i).map((y) => equal(y, x)));
}

/** A count for each value takes a part for each term. Past both of these, those are too many. */
const FEW_VALUES = 32;
const MAX_COUNTED_PARTS = 2 ** 18;

export function isWorthCounting({ terms, values }: Occurrences): boolean {
  return values.length <= FEW_VALUES || terms.length * values.length <= MAX_COUNTED_PARTS;
}

function someMiscounted({ terms, values, counts }: Occurrences): Relation {
  return { kind: "test", source: { name: "gccweak", args: [terms, values, counts] }, holds: false };
}

export function countsOf({ terms, values, counts }: Occurrences): Count[] {
  return values.map((value, i) => occurrences(terms, value, counts[i]));
}

/** That each row and each column has the value once. */
export function linesOf({ terms, value }: Permutation): Count[] {
  const side = Math.round(Math.sqrt(terms.length));
  const line = (start: number, step: number): Count => {
    const cells = Array.from({ length: side }, (_, i) => terms[start + i * step]);
    return occurrences(cells, value, { low: 1, high: 1 });
  };
  return Array.from({ length: side }, (_, i) => [line(i * side, 1), line(i, side)]).flat();
}

/** For each short tuple, the values that it allows at each position that it mentions. */
export function setsByPosition(list: ShortTupleList): Map<number, Domain>[] {
  return list.map((pairs) => {
    const values = new Map<number, number[]>();
    for (const [position, value] of pairs) {
      if (!values.get(position)?.push(value)) values.set(position, [value]);
    }
    return new Map([...values].map(([position, alternatives]) => [position, fromValues(alternatives)]));
  });
}
