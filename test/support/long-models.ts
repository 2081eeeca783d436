// Models that are simple but long, in which any step that is not linear, and any deep recursion, shows.
import type { IrRecord } from "../../src/ir/records.js";

export const list = (length: number, make = (i: number): unknown => i) => Array.from({ length }, (_, i) => make(i));
export const call = (name: string, ...args: unknown[]) => ({ name, args });
export const constraint = (name: string, ...args: unknown[]) => ({ type: "constraint", name, args }) as IrRecord;
export const vector = (name: string, length: number, domain: unknown[]) =>
  ({ type: "var", name, shape: [length], domain }) as IrRecord;

const PARITY = list(4, (i) => [i >> 1, i & 1, (i >> 1) ^ (i & 1)]);
const bits = (x, y) => [call("w-literal", x, 1), call("w-literal", y, 1)];

/** For each kind of relation, a small constraint. Where it is a function, it gives z from x and y. */
export const LINKS = {
  member: (x, _, z, i) => call("watched-or", [call("w-notliteral", x, 2 * i), call("w-inset", z, [0, 1, 3 * i])]),
  alias: (x, _, z) => call("eq", x, z),
  disequality: (x, _, z) => call("diseq", x, z),
  difference: (x, _, z, i) => call("ineq", x, z, i % 3),
  sum: (x, y, z) => call("weightedsumeq", [1, -1], [x, y], z),
  inequality: (x, y, z) => call("weightedsumleq", [2, -3], [x, y], z),
  count: (x, y, z) => call("occurrence", [x, y], 1, z),
  junction: (x, y, z) => call("watched-or", [call("watched-and", bits(x, y)), call("difference", x, y, z)]),
  distinct: (x, y, z) => call("gacalldiff", [x, y, z]),
  occurrences: (x, y, z) => call("gcc", [x, y], [0, 1], [z, 1]),
  distinctValues: (x, y, z) => call("nvalueleq", [x, y, z], 2),
  permutation: (x, y, z) => call("alldiffmatrix", [x, y, z, x], 1),
  lookup: (x, y, z) => call("watchelement", [y, x, 1], x, z),
  extremum: (x, y, z) => call("max", [x, y], z),
  ordering: (x, y, z) => call("lexleq", [x, y], [z, x]),
  calculation: (x, y, z) => call("div", x, y, z),
  product: (x, y, z) => call("product", x, y, z),
  tuples: (x, y, z) => call("table", [x, y, z], PARITY),
  forbidden: (x, y, z) => call("negativetable", [x, y, z], PARITY),
  shortTuples: (x, y, z) => call("shortstr2", [x, y, z], [[[0, 1]], list(2, (i) => [i + 1, 1])]),
  frames: (x, y, z) => call("frameupdate", [x, y], [y, z], [2], [1], 1),
  cumulative: (x, y, z) => call("cumulative", [x, y, z], [1, 1, 1], [1, 1, 1], 2),
  disjunctive: (x, _, z) => call("disjunctive", [x, z], [1, 1]),
  rectangles: (x, y, z) => call("diffn", [x, z], [y, x], [1, 1], [1, 1]),
  cycle: (x, y, z) => call("subcircuit", [x, y, z]),
  inversion: (x, y, z) => call("inverse", [x, y], [z, y]),
  word: (x, y, z) => call("regular", [x, y, z], PARITY, 0, [0]),
  packing: (x, y, z) => call("binpacking", [x, y], [1, 2], [z, 3]),
};

/** What the link with a number joins: its two inputs and its result. */
export const SHAPES = {
  chain: (i) => [`v[${i}]`, 1, `v[${i + 1}]`],
  "backward chain": (i, size) => [`v[${size - i}]`, `w[${i}]`, `v[${size - i - 1}]`],
  ladder: (i) => (i % 2 === 0 ? [`v[${i}]`, 1, `v[${i + 2}]`] : [`v[${i + 1}]`, `w[${i}]`, `v[${i}]`]),
  star: (i) => (i % 2 === 0 ? ["hub", `w[${i}]`, `v[${i}]`] : [`v[${i}]`, `w[${i}]`, "hub"]),
  grid(i, size) {
    const side = Math.ceil(Math.sqrt(size));
    return [`v[${i}]`, i < side ? `w[${i}]` : `v[${i + 1 - side}]`, `v[${i + 1}]`];
  },
};

/** The domains of the hub and of the rest. */
export const DOMAINS = {
  Boolean: () => [[[0, 1]], [[0, 1]]],
  small: () => [[[0, 9]], [[0, 9]]],
  large: () => [[[0, 99]], [[0, 99]]],
  wide: () => [[[0, 1e9]], [[0, 1e9]]],
  sparse: (size) => [[1, ...list(size, (i) => 2 * i)], [[0, 1e9]]],
};

export function linked(link, shape, domains, isReified: boolean, size: number): IrRecord[] {
  const [ofHub, ofRest] = DOMAINS[domains](size);
  return [
    { type: "var", name: "hub", domain: ofHub },
    vector("w", size, ofRest),
    vector("v", size + 2, ofRest),
    ...(isReified ? [vector("b", size, [[0, 1]])] : []),
    ...list(size, (i) => {
      const made = LINKS[link](...SHAPES[shape](i, size), i);
      return isReified ? constraint("reify", made, `b[${i}]`) : { type: "constraint", ...made };
    }),
  ] as IrRecord[];
}

/** Each link in each shape. The domains and reification take turns, so that each link and each shape meets them all. */
export const LINKED = Object.keys(LINKS).flatMap((link, i) =>
  Object.keys(SHAPES).map((shape, j) => {
    const [domains, isReified] = [["Boolean", "small", "large", "wide"][(i + j) % 4], (i + j) % 3 === 0];
    const title = `a ${shape} of ${link} on ${domains} domains${isReified ? ", reified" : ""}`;
    return [title, (size: number) => linked(link, shape, domains, isReified, size)] as const;
  }),
);

const ones = (size) => list(size, () => 1);

/** For each kind of relation, one constraint on the long vectors v and w. */
export const LONG_CONSTRAINTS = {
  member: (size) =>
    call(
      "w-notinset",
      "hub",
      list(size, (i) => 3 * i + 1),
    ),
  sum: (size) =>
    call(
      "weightedsumeq",
      list(size, (i) => 1 + (i % 7)),
      "v",
      "hub",
    ),
  count: () => call("hamming", "v", "w", 2),
  disjunction: () => call("watchvecexists_less", "v", "w"),
  conjunction: (size) =>
    call(
      "watched-and",
      list(size, (i) => call("diseq", `v[${i}]`, `w[${i}]`)),
    ),
  distinct: () => call("alldiff", "v"),
  occurrences: (size) => call("gccweak", "v", list(size), "w"),
  fewValues: () => call("nvalueleq", "v", "hub"),
  manyValues: () => call("nvaluegeq", "v", "hub"),
  permutation: (size) =>
    call(
      "alldiffmatrix",
      list(Math.floor(Math.sqrt(size)) ** 2, (i) => `v[${i}]`),
      1,
    ),
  lookup: () => call("watchelement", "v", "hub", "w[0]"),
  extremum: () => call("max", "v", "hub"),
  ordering: () => call("lexleq[rv]", ["v", "hub"], ["w", "hub"]),
  product: () => call("vectorproduct", "v", "hub"),
  rows: (size) =>
    call(
      "table",
      ["hub", "v[0]", "w[0]"],
      list(size, (i) => [i, i % 7, i % 11]),
    ),
  columns: (size) =>
    call(
      "table",
      "v",
      list(3, (row) => list(size, (i) => (i >> row) & 1)),
    ),
  forbidden: (size) =>
    call(
      "negativetable",
      "v",
      list(3, (row) => list(size, (i) => (i >> row) & 1)),
    ),
  shortTuples: (size) =>
    call(
      "shortstr2",
      "v",
      list(size, (i) => [[i, 1]]),
    ),
  frames: () => call("frameupdate", "v", "w", ["hub"], [1], 1),
  cumulative: (size) => call("cumulative", "v", ones(size), "w", "hub"),
  disjunctive: () => call("disjunctive", "v", "w"),
  rectangles: (size) => call("diffn", "v", "w", ones(size), ones(size)),
  packing: (size) =>
    call(
      "binpacking",
      "v",
      list(size, (i) => 1 + (i % 7)),
      list(9, (i) => `w[${i}]`),
    ),
  cycle: () => call("subcircuit", "v"),
  inversion: () => call("inverse", "v", "w"),
  word: () => call("regular", "v", PARITY, 0, [0]),
};

export function single(kind, domains, isReified: boolean, size: number): IrRecord[] {
  const [ofHub, ofRest] = DOMAINS[domains](size);
  const made = LONG_CONSTRAINTS[kind](size);
  return [
    { type: "var", name: "hub", domain: ofHub },
    vector("w", size, ofRest),
    vector("v", size, ofRest),
    { type: "var", name: "b", kind: "bool" },
    isReified ? constraint("reify", made, "b") : { type: "constraint", ...made },
  ] as IrRecord[];
}
