import type { Intervals } from "../constraints/separation.js";
import type { Constraint, ShortTupleList, TupleList } from "../constraints/signatures.js";
import type { Domain } from "../core/domain.js";
import type { Term } from "../core/term.js";
import type { Operation } from "../propagators/arithmetic/operations.js";

/** What a constraint says, in the few forms that all of Minion's names come down to. */
export type Relation =
  | Member
  | Equal
  | Sum
  | Count
  | Clause
  | Junction
  | Negation
  | Equivalence
  | Distinct
  | Occurrences
  | DistinctValues
  | Permutation
  | Lookup
  | Extremum
  | Ordering
  | Calculation
  | Product
  | Tuples
  | ShortTuples
  | Frames
  | Cumulative
  | Disjunctive
  | Rectangles
  | Packing
  | Cycle
  | Inversion
  | Word
  | Test;

type Terms = readonly Term[];

export interface Member {
  readonly kind: "member";
  readonly term: Term;
  readonly set: Domain;
}

/** `x = sign * y + offset`, or its opposite. */
export interface Equal {
  readonly kind: "equal";
  readonly x: Term;
  readonly y: Term;
  readonly sign: number;
  readonly offset: number;
  readonly holds: boolean;
}

/** `low <= Σ weights[i] * terms[i] <= high`. Either limit may be infinite. */
export interface Sum {
  readonly kind: "sum";
  readonly terms: Terms;
  readonly weights: readonly number[];
  readonly low: number;
  readonly high: number;
}

/** The number of parts that hold is `total`, or lies within limits. */
export interface Count {
  readonly kind: "count";
  readonly parts: readonly Relation[];
  readonly total: Term | { readonly low: number; readonly high: number };
}

/** One of these 0/1 terms is 1. */
export interface Clause {
  readonly kind: "clause";
  readonly terms: Terms;
}

export interface Junction {
  readonly kind: "and" | "or";
  readonly parts: readonly Relation[];
}

export interface Negation {
  readonly kind: "not";
  readonly part: Relation;
}

/** The part holds exactly when a 0/1 term is 1. */
export interface Equivalence {
  readonly kind: "iff";
  readonly part: Relation;
  readonly term: Term;
}

export interface Distinct {
  readonly kind: "distinct";
  readonly terms: Terms;
  readonly byMatching: boolean;
}

export interface Occurrences {
  readonly kind: "occurrences";
  readonly terms: Terms;
  readonly values: readonly number[];
  readonly counts: Terms;
  readonly boundsCounts: boolean;
}

/** The terms take at most, or at least, `count + offset` distinct values. */
export interface DistinctValues {
  readonly kind: "distinctValues";
  readonly terms: Terms;
  readonly atMost: boolean;
  readonly count: Term;
  readonly offset: number;
}

/** A square of terms has the value once in each row and each column. */
export interface Permutation {
  readonly kind: "permutation";
  readonly terms: Terms;
  readonly value: number;
}

/** `entries[index - first] = result`. An index out of range makes it false, or gives 0. */
export interface Lookup {
  readonly kind: "lookup";
  readonly entries: Terms;
  readonly index: Term;
  readonly first: number;
  readonly result: Term;
  readonly defaultsToZero: boolean;
}

/** The result is the greatest of the terms, or with a sign of -1 the least. There is at least one. */
export interface Extremum {
  readonly kind: "extremum";
  readonly terms: Terms;
  readonly result: Term;
  readonly sign: number;
}

export interface Ordering {
  readonly kind: "ordering";
  readonly left: Terms;
  readonly right: Terms;
  readonly strict: boolean;
  readonly mindsRepeats: boolean;
}

/** A relation with no negation of its own keeps its constraint, whose plain meaning can be tested. */
interface Testable {
  readonly source: Constraint;
}

/** `z = operation(x, y)`. Without y, its place is taken by 0. */
export interface Calculation extends Testable {
  readonly kind: "calculation";
  readonly operation: Operation;
  readonly x: Term;
  readonly y?: Term;
  readonly z: Term;
}

export interface Product extends Testable {
  readonly kind: "product";
  readonly terms: Terms;
  readonly result: Term;
}

export interface Frames extends Testable {
  readonly kind: "frames";
  readonly args: readonly [Terms, Terms, Terms, Terms, number];
}

/** At no time do the tasks use more than the capacity. It says nothing where a length or a use is negative. */
export interface Cumulative extends Testable, Intervals {
  readonly kind: "cumulative";
  readonly uses: Terms;
  readonly capacity: Term;
}

/** No two tasks overlap. It says nothing where a length is negative. */
export interface Disjunctive extends Testable, Intervals {
  readonly kind: "disjunctive";
}

/** Any two rectangles are apart along one of the axes. */
export interface Rectangles extends Testable {
  readonly kind: "rectangles";
  readonly across: Intervals;
  readonly up: Intervals;
}

/**
 * Item i lies in the bin `bins[i]`, and `loads[b]` is the total size in the bin `first + b`. No size is negative. That each
 * item lies in one of those bins is stated beside it.
 */
export interface Packing extends Testable {
  readonly kind: "packing";
  readonly bins: Terms;
  readonly sizes: readonly number[];
  readonly loads: Terms;
  readonly first: number;
}

/** The terms are the successors of nodes that count from `first`. The nodes that move form one cycle. */
export interface Cycle extends Testable {
  readonly kind: "cycle";
  readonly terms: Terms;
  readonly first: number;
}

/** The two halves of the terms are inverse permutations of positions that count from `first`. */
export interface Inversion extends Testable {
  readonly kind: "inversion";
  readonly terms: Terms;
  readonly first: number;
}

/** An automaton accepts the terms. A transition is a state, a symbol and the next state. */
export interface Word extends Testable {
  readonly kind: "word";
  readonly terms: Terms;
  readonly transitions: TupleList;
  readonly start: number;
  readonly accepting: readonly number[];
}

/** The constraint's plain meaning comes out as `holds`. */
export interface Test extends Testable {
  readonly kind: "test";
  readonly holds: boolean;
}

export interface Tuples {
  readonly kind: "tuples";
  readonly terms: Terms;
  readonly list: TupleList;
  readonly allowed: boolean;
}

export interface ShortTuples {
  readonly kind: "shortTuples";
  readonly terms: Terms;
  readonly list: ShortTupleList;
}

export const and = (parts: readonly Relation[]): Junction => ({ kind: "and", parts });
export const or = (parts: readonly Relation[]): Junction => ({ kind: "or", parts });
export const negation = (part: Relation): Relation => (part.kind === "not" ? part.part : { kind: "not", part });
export const member = (term: Term, set: Domain): Member => ({ kind: "member", term, set });
export const is = (term: Term, value: number): Member => member(term, [value, value]);

export function equal(x: Term, y: Term, holds = true, sign = 1, offset = 0): Equal {
  return { kind: "equal", x, y, sign, offset, holds };
}

export function sum(terms: Terms, weights: readonly number[], low: number, high: number): Sum {
  return { kind: "sum", terms, weights, low, high };
}

/** How many of the terms have a value. */
export function occurrences(terms: Terms, value: number, total: Count["total"]): Count {
  return { kind: "count", parts: terms.map((term) => is(term, value)), total };
}
