import type { ArgumentsOf, Constraint, ConstraintName } from "../constraints/signatures.js";
import { complement, fromRanges, fromValues, MAX_VALUE, range } from "../core/domain.js";
import type { Term } from "../core/term.js";
import type { Operation } from "../propagators/arithmetic/operations.js";
import { and, equal, is, member, negation, occurrences, or, type Relation, sum } from "./relation.js";

type Terms = readonly Term[];
type Translation<Name extends ConstraintName> = (args: ArgumentsOf<Name>, source: Constraint) => Relation;

const DIFFERENCE = [1, -1];
const atMost = (high: number) => ({ low: -Infinity, high });
const atLeast = (low: number) => ({ low, high: Infinity });
const less = (x: Term, y: Term): Relation => sum([x, y], DIFFERENCE, -Infinity, -1);
const differences = (left: Terms, right: Terms): Relation[] => left.map((x, i) => equal(x, right[i], false));
const matches = (terms: Terms, values: readonly number[]): Relation[] => terms.map((x, i) => is(x, values[i]));
const ones = (terms: Terms): number[] => terms.map(() => 1);

/** `Σ weights * terms - total` lies within the limits. */
function weighted(low: number, high: number): Translation<"weightedsumleq"> {
  return ([weights, terms, total]) => sum(terms.concat(total), weights.concat(-1), low, high);
}

function plain(low: number, high: number): Translation<"sumleq"> {
  return ([terms, total], source) => weighted(low, high)([ones(terms), terms, total], source);
}

function calculation(operation: Operation): Translation<"div"> {
  return ([x, y, z], source) => ({ kind: "calculation", operation, x, y, z, source });
}

function extremum(sign: number): Translation<"max"> {
  return ([terms, result]) => (terms.length === 0 ? or([]) : { kind: "extremum", terms, result, sign });
}

function lookup(first: number, defaultsToZero: boolean): Translation<"element"> {
  return ([entries, index, result]) => ({ kind: "lookup", entries, index, first, result, defaultsToZero });
}

function ordering(strict: boolean, mindsRepeats = false): Translation<"lexleq"> {
  return ([left, right]) => ({ kind: "ordering", left, right, strict, mindsRepeats });
}

function cardinality(boundsCounts: boolean): Translation<"gcc"> {
  return ([terms, values, counts]) => ({ kind: "occurrences", terms, values, counts, boundsCounts });
}

function distinctValues(atMost: boolean): Translation<"nvalueleq"> {
  return ([terms, count]) => ({ kind: "distinctValues", terms, atMost, count, offset: 0 });
}

/** The domains that a constraint implies are stated beside it, so that its variables start narrow. */
const within = (terms: Terms, low: number, high: number): Relation[] => terms.map((x) => member(x, range(low, high)));

function packing(first: number): Translation<"binpacking"> {
  return ([bins, sizes, loads], source) => {
    const total = sizes.reduce((total, size) => total + size, 0);
    return and([
      ...within(bins, first, first + loads.length - 1),
      ...within(loads, 0, Math.min(total, MAX_VALUE)),
      { kind: "packing", bins, sizes, loads, first, source },
    ]);
  };
}

function cycle(first: number, visitsAll: boolean): Translation<"circuit"> {
  return ([terms], source) =>
    and([
      ...within(terms, first, first + terms.length - 1),
      ...(visitsAll ? terms.map((x, i) => negation(is(x, first + i))) : []),
      { kind: "cycle", terms, first, source },
    ]);
}

function inversion(first: number): Translation<"inverse"> {
  return ([left, right], source) => {
    const terms = left.concat(right);
    return and([...within(terms, first, first + left.length - 1), { kind: "inversion", terms, first, source }]);
  };
}

const same: Translation<"eq"> = ([x, y]) => equal(x, y);
const different: Translation<"diseq"> = ([x, y]) => equal(x, y, false);
const allowed: Translation<"table"> = ([terms, list]) => ({ kind: "tuples", terms, list, allowed: true });
const forbidden: Translation<"table"> = ([terms, list]) => ({ kind: "tuples", terms, list, allowed: false });
const short: Translation<"shortstr2"> = ([terms, list]) => ({ kind: "shortTuples", terms, list });
const implied: Translation<"reifyimply"> = ([child, control]) => or([is(control, 0), relate(child)]);
const unwrapped: Translation<"forwardchecking"> = ([child]) => relate(child);

/** Names that differ only in how weakly Minion propagates them share the strongest form. */
const TRANSLATIONS: { readonly [Name in ConstraintName]: Translation<Name> } = {
  true: () => and([]),
  false: () => or([]),
  eq: same,
  gaceq: same,
  diseq: different,
  watchneq: different,
  minuseq: ([x, y]) => equal(x, y, true, -1),
  ineq: ([x, y, k]) => sum([x, y], DIFFERENCE, -Infinity, k),
  watchless: ([x, y]) => less(x, y),
  abs: ([z, x], source) => ({ kind: "calculation", operation: "distance", x, z, source }),
  difference: calculation("distance"),
  product: ([x, y, result], source) => ({ kind: "product", terms: [x, y], result, source }),
  vectorproduct: ([terms, result], source) => ({ kind: "product", terms, result, source }),
  div: calculation("divide"),
  div_undefzero: calculation("divideOrZero"),
  modulo: calculation("modulo"),
  modulo_undefzero: calculation("moduloOrZero"),
  pow: calculation("power"),
  min: extremum(-1),
  max: extremum(1),

  sumleq: plain(-Infinity, 0),
  sumgeq: plain(0, Infinity),
  sumeq: plain(0, 0),
  weightedsumleq: weighted(-Infinity, 0),
  weightedsumgeq: weighted(0, Infinity),
  weightedsumeq: weighted(0, 0),
  watchsumleq: ([terms, k]) => sum(terms, ones(terms), -Infinity, k),
  watchsumgeq: ([terms, k]) => (k === 1 ? { kind: "clause", terms } : sum(terms, ones(terms), k, Infinity)),
  litsumgeq: ([terms, values, n]) => ({ kind: "count", parts: matches(terms, values), total: atLeast(n) }),
  litsumeq: ([terms, values, total]) => ({ kind: "count", parts: matches(terms, values), total }),
  or: ([terms]) => ({ kind: "clause", terms }),

  alldiff: ([terms]) => ({ kind: "distinct", terms, byMatching: false }),
  gacalldiff: ([terms]) => ({ kind: "distinct", terms, byMatching: true }),
  alldiffmatrix: ([terms, value]) => ({ kind: "permutation", terms, value }),
  occurrence: ([terms, value, total]) => occurrences(terms, value, total),
  occurrenceleq: ([terms, value, n]) => occurrences(terms, value, atMost(n)),
  occurrencegeq: ([terms, value, n]) => occurrences(terms, value, atLeast(n)),
  gcc: cardinality(true),
  gccweak: cardinality(false),
  nvalueleq: distinctValues(true),
  nvaluegeq: distinctValues(false),

  element: lookup(0, false),
  element_one: lookup(1, false),
  element_undefzero: lookup(0, true),
  watchelement: lookup(0, false),
  watchelement_one: lookup(1, false),
  watchelement_undefzero: lookup(0, true),
  watchelement_one_undefzero: lookup(1, true),

  lexleq: ordering(false),
  lexless: ordering(true),
  "lexleq[rv]": ordering(false, true),
  "lexleq[quick]": ordering(false),
  "lexless[quick]": ordering(true),
  watchvecneq: ([left, right]) => or(differences(left, right)),
  watchvecexists_less: ([left, right]) => or(left.map((x, i) => less(x, right[i]))),
  hamming: ([left, right, n]) => ({ kind: "count", parts: differences(left, right), total: atLeast(n) }),
  "not-hamming": ([left, right, n]) => ({ kind: "count", parts: differences(left, right), total: atMost(n - 1) }),
  frameupdate: (args, source) => ({ kind: "frames", args, source }),

  "w-literal": ([x, k]) => is(x, k),
  "w-notliteral": ([x, k]) => negation(is(x, k)),
  "w-inset": ([x, values]) => member(x, fromValues(values)),
  "w-notinset": ([x, values]) => member(x, complement(fromValues(values))),
  "w-inrange": ([x, [low, high]]) => member(x, range(low, high)),
  "w-notinrange": ([x, [low, high]]) => member(x, complement(range(low, high))),
  "w-inintervalset": ([x, ends]) =>
    member(x, fromRanges(Array.from({ length: ends.length / 2 }, (_, i) => [ends[2 * i], ends[2 * i + 1]]))),

  table: allowed,
  lighttable: allowed,
  gacschema: allowed,
  mddc: allowed,
  str2plus: allowed,
  negativetable: forbidden,
  negativemddc: forbidden,
  haggisgac: short,
  "haggisgac-stable": short,
  shortstr2: short,
  shortctuplestr2: short,

  cumulative: ([starts, lengths, uses, capacity], source) =>
    and([
      ...within(lengths.concat(uses, capacity), 0, MAX_VALUE),
      { kind: "cumulative", starts, lengths, uses, capacity, source },
    ]),
  disjunctive: ([starts, lengths], source) =>
    and([...within(lengths, 0, MAX_VALUE), { kind: "disjunctive", starts, lengths, source }]),
  diffn: ([xs, ys, widths, heights], source) => ({
    kind: "rectangles",
    across: { starts: xs, lengths: widths },
    up: { starts: ys, lengths: heights },
    source,
  }),

  binpacking: packing(0),
  binpacking_one: packing(1),

  circuit: cycle(0, true),
  circuit_one: cycle(1, true),
  subcircuit: cycle(0, false),
  subcircuit_one: cycle(1, false),
  inverse: inversion(0),
  inverse_one: inversion(1),
  regular: ([terms, transitions, start, accepting], source) => ({
    kind: "word",
    terms,
    transitions,
    start,
    accepting,
    source,
  }),

  reify: ([child, term]) => ({ kind: "iff", part: relate(child), term }),
  reifyimply: implied,
  "reifyimply-quick": implied,
  "watched-and": ([children]) => and(children.map(relate)),
  "watched-or": ([children]) => or(children.map(relate)),
  "check[assign]": unwrapped,
  "check[gsa]": unwrapped,
  forwardchecking: unwrapped,
};

export function relate(constraint: Constraint): Relation {
  return TRANSLATIONS[constraint.name](constraint.args as never, constraint);
}
