import type { Term } from "../core/term.js";

export interface TupleList {
  readonly arity: number;
  readonly count: number;
  /** The tuples, end to end. */
  readonly values: Int32Array;
}

/** Each short tuple is a list of `[position, value]` pairs. */
export type ShortTupleList = readonly (readonly (readonly [number, number])[])[];

/** What each kind of argument is in a flat model. Constraints that name one tuple list share one object. */
export interface ArgumentTypes {
  term: Term;
  terms: readonly Term[];
  integer: number;
  integers: readonly number[];
  tuples: TupleList;
  shortTuples: ShortTupleList;
  constraint: Constraint;
  constraints: readonly Constraint[];
}
export type ArgumentKind = keyof ArgumentTypes;

const BINARY = ["term", "term"] as const;
const TERNARY = ["term", "term", "term"] as const;
const AGGREGATE = ["terms", "term"] as const;
const WEIGHTED = ["integers", "terms", "term"] as const;
const ELEMENT = ["terms", "term", "term"] as const;
const TWO_VECTORS = ["terms", "terms"] as const;
const MEMBERSHIP = ["term", "integers"] as const;
const TABLE = ["terms", "tuples"] as const;
const SHORT_TABLE = ["terms", "shortTuples"] as const;
const PACKING = ["terms", "integers", "terms"] as const;
const REIFIED = ["constraint", "term"] as const;

/** The arguments of every constraint, under its canonical name. */
export const SIGNATURES = {
  true: [],
  false: [],
  eq: BINARY,
  gaceq: BINARY,
  diseq: BINARY,
  watchneq: BINARY,
  minuseq: BINARY,
  ineq: ["term", "term", "integer"],
  watchless: BINARY,
  abs: BINARY,
  difference: TERNARY,
  product: TERNARY,
  vectorproduct: AGGREGATE,
  div: TERNARY,
  div_undefzero: TERNARY,
  modulo: TERNARY,
  modulo_undefzero: TERNARY,
  pow: TERNARY,
  min: AGGREGATE,
  max: AGGREGATE,

  sumleq: AGGREGATE,
  sumgeq: AGGREGATE,
  sumeq: AGGREGATE,
  weightedsumleq: WEIGHTED,
  weightedsumgeq: WEIGHTED,
  weightedsumeq: WEIGHTED,
  watchsumleq: ["terms", "integer"],
  watchsumgeq: ["terms", "integer"],
  litsumgeq: ["terms", "integers", "integer"],
  litsumeq: ["terms", "integers", "term"],
  or: ["terms"],

  alldiff: ["terms"],
  gacalldiff: ["terms"],
  alldiffmatrix: ["terms", "integer"],
  occurrence: ["terms", "integer", "term"],
  occurrenceleq: ["terms", "integer", "integer"],
  occurrencegeq: ["terms", "integer", "integer"],
  gcc: ["terms", "integers", "terms"],
  gccweak: ["terms", "integers", "terms"],
  nvalueleq: AGGREGATE,
  nvaluegeq: AGGREGATE,

  element: ELEMENT,
  element_one: ELEMENT,
  element_undefzero: ELEMENT,
  watchelement: ELEMENT,
  watchelement_one: ELEMENT,
  watchelement_undefzero: ELEMENT,
  watchelement_one_undefzero: ELEMENT,

  lexleq: TWO_VECTORS,
  lexless: TWO_VECTORS,
  "lexleq[rv]": TWO_VECTORS,
  "lexleq[quick]": TWO_VECTORS,
  "lexless[quick]": TWO_VECTORS,
  watchvecneq: TWO_VECTORS,
  watchvecexists_less: TWO_VECTORS,
  hamming: ["terms", "terms", "integer"],
  "not-hamming": ["terms", "terms", "integer"],
  frameupdate: ["terms", "terms", "terms", "terms", "integer"],

  "w-literal": ["term", "integer"],
  "w-notliteral": ["term", "integer"],
  "w-inset": MEMBERSHIP,
  "w-notinset": MEMBERSHIP,
  "w-inrange": MEMBERSHIP,
  "w-notinrange": MEMBERSHIP,
  "w-inintervalset": MEMBERSHIP,

  table: TABLE,
  lighttable: TABLE,
  gacschema: TABLE,
  mddc: TABLE,
  str2plus: TABLE,
  negativetable: TABLE,
  negativemddc: TABLE,
  haggisgac: SHORT_TABLE,
  "haggisgac-stable": SHORT_TABLE,
  shortstr2: SHORT_TABLE,
  shortctuplestr2: SHORT_TABLE,

  cumulative: ["terms", "terms", "terms", "term"],
  disjunctive: TWO_VECTORS,
  diffn: ["terms", "terms", "terms", "terms"],

  binpacking: PACKING,
  binpacking_one: PACKING,

  circuit: ["terms"],
  circuit_one: ["terms"],
  subcircuit: ["terms"],
  subcircuit_one: ["terms"],
  inverse: TWO_VECTORS,
  inverse_one: TWO_VECTORS,
  regular: ["terms", "tuples", "integer", "integers"],

  reify: REIFIED,
  reifyimply: REIFIED,
  "reifyimply-quick": REIFIED,
  "watched-and": ["constraints"],
  "watched-or": ["constraints"],
  "check[assign]": ["constraint"],
  "check[gsa]": ["constraint"],
  forwardchecking: ["constraint"],
} as const satisfies Record<string, readonly ArgumentKind[]>;

export type ConstraintName = keyof typeof SIGNATURES;

type Typed<Kinds> = { readonly [I in keyof Kinds]: ArgumentTypes[Kinds[I] & ArgumentKind] };
export type ArgumentsOf<Name extends ConstraintName> = Typed<(typeof SIGNATURES)[Name]>;

export interface NamedConstraint<Name extends ConstraintName> {
  readonly name: Name;
  readonly args: ArgumentsOf<Name>;
  /** Its line in the model's source, where known. */
  readonly line?: number;
  /** What people call the rule that it is part of. */
  readonly label?: string;
}

/** A constraint of a flat model. Its arguments have been checked against its entry in the catalogue. */
export type Constraint = { [Name in ConstraintName]: NamedConstraint<Name> }[ConstraintName];
