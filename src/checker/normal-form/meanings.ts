import { isZeroOne } from "../../constraints/entry.js";
import { eitherOrder, pairsBelow, waysApart } from "../../constraints/separation.js";
import type { ArgumentsOf, Constraint, ConstraintName } from "../../constraints/signatures.js";
import {
  type Domain,
  fromRanges,
  fromValues,
  MAX_VALUE,
  range,
  rangesOf,
  sizeOf,
  valuesOf,
} from "../../core/domain.js";
import type { Term } from "../../core/term.js";
// biome-ignore format: a list
import {
  and, atLeast, atMost, atom, exactly, type Formula, iff, is, negation, not, or, type Summand, within,
} from "./formula.js";

/** What a meaning may ask of the variables. */
export interface Variables {
  domainOf(term: Term): Domain;
  constant(value: number): Term;
}

type Terms = readonly Term[];
type Meaning<Name extends ConstraintName> = (args: ArgumentsOf<Name>, variables: Variables) => Formula;
type Comparison = (summands: readonly Summand[], limit: number) => Formula;

/** With more tasks or rectangles than this, their pairs are too many to state. */
const MAX_PAIRED_TASKS = 120;

const each = (operands: readonly (Term | Formula)[]): Summand[] => operands.map((operand) => [1, operand]);
const minus = (summands: readonly Summand[], term: Term): Summand[] => summands.concat([[-1, term]]);
const having = (terms: Terms, value: number): Summand[] => each(terms.map((x) => is(x, value)));
const matches = (terms: Terms, values: readonly number[]): Summand[] => each(terms.map((x, i) => is(x, values[i])));
const less = (x: Term, y: Term): Formula => atMost(minus([[1, x]], y), -1);

export const unionOf = (terms: Terms, variables: Variables): Domain =>
  fromRanges([...new Set(terms.map((term) => variables.domainOf(term)))].flatMap(rangesOf));

function constantOf(term: Term, variables: Variables): number | undefined {
  const domain = variables.domainOf(term);
  return domain[0] === domain.at(-1) ? domain[0] : undefined;
}

export const equal: Meaning<"eq"> = ([x, y], variables) => {
  const [first, second] = [constantOf(x, variables), constantOf(y, variables)];
  if (second !== undefined) return is(x, second);
  if (first !== undefined) return is(y, first);
  return x === y ? and([]) : atom({ name: "eq", args: [x, y] });
};

const different: Meaning<"diseq"> = (args, variables) => negation(equal(args, variables));
const differences = (left: Terms, right: Terms, variables: Variables): Formula[] =>
  left.map((x, i) => different([x, right[i]], variables));

/** The constraint is an atom under this name. */
function as<Name extends ConstraintName>(name: Name): Meaning<Name> {
  return (args) => atom({ name, args } as Constraint);
}

function weighted(compare: Comparison): Meaning<"weightedsumleq"> {
  return ([weights, terms, total]) => {
    const summands = terms.map((term, i): Summand => [weights[i], term]);
    return compare(minus(summands, total), 0);
  };
}

/** MiniZinc writes x != y as the negation of x - y = 0, of which two sums would see only the bounds. */
const equation: Meaning<"weightedsumeq"> = (args, variables) => {
  const [weights, terms, total] = args;
  const isPair = String(weights.toSorted()) === "-1,1" && constantOf(total, variables) === 0;
  return isPair ? equal([terms[0], terms[1]], variables) : weighted(exactly)(args, variables);
};

function plain(compare: Comparison): Meaning<"sumleq"> {
  return ([terms, total]) => compare(minus(each(terms), total), 0);
}

const product: Meaning<"vectorproduct"> = ([factors, result], variables) => {
  const areBoolean = factors.concat(result).every((term) => isZeroOne(variables.domainOf(term)));
  if (areBoolean) return iff(and(factors.map((x) => is(x, 1))), is(result, 1));
  if (factors.length !== 2) return atom({ name: "vectorproduct", args: [factors, result] });
  return atom({ name: "product", args: [factors[0], factors[1], result] });
};

function extremum(name: "min" | "max"): Meaning<"max"> {
  return ([terms, result]) => (terms.length === 0 ? or([]) : atom({ name, args: [[...new Set(terms)], result] }));
}

const oncePerLine: Meaning<"alldiffmatrix"> = ([square, value]) => {
  const side = Math.sqrt(square.length);
  const places = [...Array(side).keys()];
  const rows = places.map((row) => places.map((column) => square[row * side + column]));
  const columns = places.map((column) => rows.map((row) => row[column]));
  return and(rows.concat(columns).map((line) => exactly(having(line, value), 1)));
};

const cardinality: Meaning<"gcc"> = ([terms, values, counts]) =>
  and(values.map((value, i) => exactly(minus(having(terms, value), counts[i]), 0)));

/** Counts the values that are taken, or where those are many, the terms that are the first to take theirs. */
function distinctValues(compare: Comparison): Meaning<"nvalueleq"> {
  return ([terms, count], variables) => {
    const values = unionOf(terms, variables);
    const counted =
      sizeOf(values) <= 2 * terms.length
        ? [...valuesOf(values)].map((value) => or(terms.map((x) => is(x, value))))
        : terms.map((x, i) => and(terms.slice(0, i).map((earlier) => different([earlier, x], variables))));
    return compare(minus(each(counted), count), 0);
  };
}

function lookup(first: 0 | 1, defaultsToZero: boolean): Meaning<"element"> {
  return ([entries, index, result]) => {
    const name = first === 0 ? "watchelement_undefzero" : "watchelement_one_undefzero";
    const total = entries.length === 0 ? is(result, 0) : atom({ name, args: [entries, index, result] });
    return defaultsToZero ? total : and([within(index, range(first, first + entries.length - 1)), total]);
  };
}

function ordering(name: "lexleq" | "lexless"): Meaning<"lexleq"> {
  return ([left, right]) =>
    atom({ name, args: [left.filter((x, i) => x !== right[i]), right.filter((y, i) => y !== left[i])] });
}

const disjunctive: Meaning<"disjunctive"> = ([starts, lengths], variables) => {
  if (starts.length > MAX_PAIRED_TASKS) {
    const one = variables.constant(1);
    return atom({ name: "cumulative", args: [starts, lengths, starts.map(() => one), one] });
  }
  const pairs = [...pairsBelow(starts.length)].map(([i, j]) =>
    anyOf([waysApart({ starts, lengths }, i, j)], variables),
  );
  return and([...lengths.map((length) => within(length, [0, MAX_VALUE])), ...pairs]);
};

const rectangles: Meaning<"diffn"> = ([xs, ys, widths, heights], variables) => {
  const axes = [
    { starts: xs, lengths: widths },
    { starts: ys, lengths: heights },
  ];
  const apart = (i: number, j: number): Formula => anyOf([axes.flatMap((axis) => eitherOrder(axis, i, j))], variables);
  return and([...pairsBelow(xs.length)].map(([i, j]) => apart(i, j)));
};

function packing(first: number): Meaning<"binpacking"> {
  return ([bins, sizes, loads]) => {
    const contents = (bin: number): Summand[] => bins.map((x, item) => [sizes[item], is(x, first + bin)]);
    return and([
      ...bins.map((x) => within(x, range(first, first + loads.length - 1))),
      ...loads.map((load, bin) => exactly(minus(contents(bin), load), 0)),
    ]);
  };
}

function circuit(name: "subcircuit" | "subcircuit_one", first: number): Meaning<"circuit"> {
  return ([terms]) => and([...terms.map((x, i) => not(is(x, first + i))), atom({ name, args: [terms] })]);
}

function inverse(first: number): Meaning<"inverse"> {
  return ([left, right]) =>
    and([
      ...left.concat(right).map((x) => within(x, range(first, first + left.length - 1))),
      ...left.flatMap((x, i) => right.map((y, j) => iff(is(x, first + j), is(y, first + i)))),
    ]);
}

const reified: Meaning<"reify"> = ([part, control], variables) => {
  const [formula, truth] = [meaningOf(part, variables), constantOf(control, variables)];
  if (truth === undefined) return iff(formula, is(control, 1));
  return truth === 1 ? formula : negation(formula);
};

const anyOf: Meaning<"watched-or"> = ([parts], variables) => or(parts.map((part) => meaningOf(part, variables)));
const implied: Meaning<"reifyimply"> = ([part, control], variables) => or([is(control, 0), meaningOf(part, variables)]);
const unwrapped: Meaning<"forwardchecking"> = ([part], variables) => meaningOf(part, variables);

/** minion-proof(5) has the same table. Stored proofs rest on it, so an entry may never change. */
const MEANINGS: { readonly [Name in ConstraintName]: Meaning<Name> } = {
  true: () => and([]),
  false: () => or([]),
  eq: equal,
  gaceq: equal,
  diseq: different,
  watchneq: different,
  minuseq: ([x, y]) => exactly(each([x, y]), 0),
  ineq: ([x, y, k]) => atMost(minus([[1, x]], y), k),
  watchless: ([x, y]) => less(x, y),
  abs: ([z, x], variables) => atom({ name: "difference", args: [x, variables.constant(0), z] }),
  difference: as("difference"),
  product: ([x, y, z], variables) => product([[x, y], z], variables),
  vectorproduct: product,
  div: as("div"),
  div_undefzero: as("div_undefzero"),
  modulo: as("modulo"),
  modulo_undefzero: as("modulo_undefzero"),
  pow: as("pow"),
  min: extremum("min"),
  max: extremum("max"),

  sumleq: plain(atMost),
  sumgeq: plain(atLeast),
  sumeq: plain(exactly),
  weightedsumleq: weighted(atMost),
  weightedsumgeq: weighted(atLeast),
  weightedsumeq: equation,
  watchsumleq: ([terms, k]) => atMost(each(terms), k),
  watchsumgeq: ([terms, k]) => atLeast(each(terms), k),
  litsumgeq: ([terms, values, n]) => atLeast(matches(terms, values), n),
  litsumeq: ([terms, values, total]) => exactly(minus(matches(terms, values), total), 0),
  or: ([terms]) => or(terms.map((x) => is(x, 1))),

  alldiff: as("alldiff"),
  gacalldiff: as("gacalldiff"),
  alldiffmatrix: oncePerLine,
  occurrence: ([terms, value, total]) => exactly(minus(having(terms, value), total), 0),
  occurrenceleq: ([terms, value, n]) => atMost(having(terms, value), n),
  occurrencegeq: ([terms, value, n]) => atLeast(having(terms, value), n),
  gcc: cardinality,
  gccweak: cardinality,
  nvalueleq: distinctValues(atMost),
  nvaluegeq: distinctValues(atLeast),

  element: lookup(0, false),
  element_one: lookup(1, false),
  element_undefzero: lookup(0, true),
  watchelement: lookup(0, false),
  watchelement_one: lookup(1, false),
  watchelement_undefzero: lookup(0, true),
  watchelement_one_undefzero: lookup(1, true),

  lexleq: ordering("lexleq"),
  lexless: ordering("lexless"),
  "lexleq[rv]": ordering("lexleq"),
  "lexleq[quick]": ordering("lexleq"),
  "lexless[quick]": ordering("lexless"),
  watchvecneq: ([left, right], variables) => or(differences(left, right, variables)),
  watchvecexists_less: ([left, right]) => or(left.map((x, i) => less(x, right[i]))),
  hamming: ([left, right, n], variables) => atLeast(each(differences(left, right, variables)), n),
  "not-hamming": ([left, right, n], variables) => atMost(each(differences(left, right, variables)), n - 1),
  frameupdate: as("frameupdate"),

  "w-literal": ([x, k]) => is(x, k),
  "w-notliteral": ([x, k]) => not(is(x, k)),
  "w-inset": ([x, values]) => within(x, fromValues(values)),
  "w-notinset": ([x, values]) => not(within(x, fromValues(values))),
  "w-inrange": ([x, [low, high]]) => within(x, range(low, high)),
  "w-notinrange": ([x, [low, high]]) => not(within(x, range(low, high))),
  "w-inintervalset": ([x, ends]) => within(x, fromRanges(rangesOf(ends))),

  table: as("table"),
  lighttable: as("table"),
  gacschema: as("table"),
  mddc: as("table"),
  str2plus: as("table"),
  negativetable: as("negativetable"),
  negativemddc: as("negativetable"),
  haggisgac: as("shortctuplestr2"),
  "haggisgac-stable": as("shortctuplestr2"),
  shortstr2: as("shortctuplestr2"),
  shortctuplestr2: as("shortctuplestr2"),

  cumulative: as("cumulative"),
  disjunctive,
  diffn: rectangles,

  binpacking: packing(0),
  binpacking_one: packing(1),

  circuit: circuit("subcircuit", 0),
  circuit_one: circuit("subcircuit_one", 1),
  subcircuit: as("subcircuit"),
  subcircuit_one: as("subcircuit_one"),
  inverse: inverse(0),
  inverse_one: inverse(1),
  regular: as("regular"),

  reify: reified,
  reifyimply: implied,
  "reifyimply-quick": implied,
  "watched-and": ([parts], variables) => and(parts.map((part) => meaningOf(part, variables))),
  "watched-or": anyOf,
  "check[assign]": unwrapped,
  "check[gsa]": unwrapped,
  forwardchecking: unwrapped,
};

export function meaningOf({ name, args }: Constraint, variables: Variables): Formula {
  return MEANINGS[name](args as never, variables);
}
