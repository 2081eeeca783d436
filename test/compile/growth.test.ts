// Set-up takes steps in proportion to the model, in every function of the sources.
import "../support/steps.js";
import { expect, test } from "vitest";
import { holds } from "../../src/constraints/holds.js";
import { Solver } from "../../src/search/solver.js";
import { IS_LONG } from "../support/length.js";
import { call, constraint, LINKED, LONG_CONSTRAINTS, linked, list, single, vector } from "../support/long-models.js";
import { modelOf } from "../support/random-model.js";
import { finish } from "../support/solve.js";
import { stepsIn } from "../support/steps.js";

const setUp = (records) => finish(Solver.create(modelOf(records), {}));

/** The functions that are busy for an input of this size, and over eight times as busy as for a quarter of it. */
function superlinear(make, size: number, handle = setUp): string[] {
  const [small, large] = [make(size / 4), make(size)].map((input) => stepsIn(() => handle(input)));
  expect(large.size).toBeGreaterThan(6);
  return [...large]
    .filter(([name, steps]) => steps > 40 * size && steps > 8 * (small.get(name) ?? 0))
    .map(([name, steps]) => `${name}: ${steps}`);
}

test("a scan for each item shows", () => {
  const handle = (size) => list(size).map((i, _, all) => all.indexOf(i) + setUp([]).work);
  expect(superlinear((size) => size, 80, handle)).toEqual([expect.stringMatching(/^indexOf/)]);
});

test.runIf(IS_LONG).each(LINKED)("%s", (_, make) => {
  expect(superlinear(make, 600)).toEqual([]);
});

const product = (x, y, z) => constraint("product", x, y, z);
const bools = (length, ...names) => names.map((name) => vector(name, length, [[0, 1]]));
/** The scalar product of x and y, whose products are row i of p. */
const dot = (i, x, y) => [
  ...list(4, (k) => product(x(k), y(k), `p[${4 * i + k}]`)),
  constraint(
    "sumleq",
    list(4, (k) => `p[${4 * i + k}]`),
    2,
  ),
];

const counter = (size) => [
  ...bools(size, "v"),
  constraint(
    "regular",
    "v",
    list(size, (i) => [i, 0, i + 1]),
    0,
    [size],
  ),
];

const TRAPS = {
  "arithmetic on each link of a chain": (size) => linked("product", "ladder", "small", false, size),
  "aliases of a sparse variable": (size) => linked("alias", "star", "sparse", false, size),
  "arithmetic on a sparse variable": (size) => linked("calculation", "star", "sparse", false, size),
  "ever tighter bounds on a sparse variable": (size) => [
    vector(
      "v",
      1,
      list(2 * size, (i) => 2 * i),
    ),
    ...list(size, (i) => constraint("ineq", "v[0]", 4 * size - 2 * i, 0)),
  ],
  "a reified gcc of many values": (size) => single("occurrences", "small", true, size),
  "far apart values of one variable, descending": (size) => [
    vector("v", 1, [[0, 1e9]]),
    ...bools(size, "b"),
    ...list(size, (i) => constraint("reify", call("w-literal", "v[0]", 100 * (size - i)), `b[${i}]`)),
  ],
  "an automaton with a state for each position": counter,
  "nvalues beside disequalities": (size) => [
    vector("v", size + 2, [[0, 99]]),
    ...list(size, (i) => constraint("diseq", `v[${i}]`, `v[${i + 1}]`)),
    ...list(size, (i) => constraint("nvalueleq", [`v[${i}]`, `v[${i + 2}]`], 1)),
  ],
  "an nvalue of a long alldiff": (size) => [
    vector("v", 8 * size, [[0, 1e6]]),
    constraint("alldiff", "v"),
    constraint(
      "nvalueleq",
      list(20, (i) => `v[${i}]`),
      "v[0]",
    ),
    ...list(size, (i) => constraint("nvalueleq", [`v[${i}]`, `v[${i + 1}]`], "v[0]")),
  ],
  "scalar products of each row with the one before": (size) => [
    ...bools(4 * size + 4, "v", "p"),
    ...list(size, (i) =>
      constraint(
        "or",
        list(4, (k) => `v[${4 * i + k}]`),
      ),
    ),
    ...list(size, (i) =>
      dot(
        i,
        (k) => `v[${4 * (size - i) + k}]`,
        (k) => `v[${4 * (size - i - 1) + k}]`,
      ),
    ).flat(),
  ],
};

test.each(Object.keys(TRAPS).slice(0, IS_LONG ? Infinity : 4))("%s", (title) => {
  expect(superlinear(TRAPS[title], 600)).toEqual([]);
});

test.runIf(IS_LONG)("scalar products with one row that is in many sums", () => {
  const make = (size) => [
    ...bools(4, "hub"),
    ...bools(4 * size, "v", "p"),
    ...list(size, (i) => constraint("sumleq", ["hub", `v[${4 * i}]`], 3)),
    ...list(size, (i) =>
      dot(
        i,
        (k) => `hub[${k}]`,
        (k) => `v[${4 * i + k}]`,
      ),
    ).flat(),
  ];
  expect(superlinear(make, 2000)).toEqual([]);
});

test.runIf(IS_LONG)("interchangeable values are found and ordered", () => {
  const make = (size) => [
    vector("v", size + 1, [[1, 30]]),
    vector("load", 30, [[0, size]]),
    constraint(
      "binpacking_one",
      "v",
      list(size + 1, (i) => 1 + (i % 7)),
      "load",
    ),
    ...list(size, (i) => constraint("diseq", `v[${i}]`, `v[${i + 1}]`)),
  ];
  const breakSymmetry = (records) => finish(Solver.create(modelOf(records), { free: true, standsAlone: true }));
  expect(superlinear(make, 600, breakSymmetry)).toEqual([]);
});

test("a row or a column of rectangles, and a long automaton, are checked", () => {
  const make = (size) => {
    const [places, same] = [list(size, (i) => 2 * i), list(size, () => 2)];
    const models = [
      [places, same],
      [same, places],
    ].map(([xs, ys]) => modelOf([constraint("diffn", xs, ys, same, same)]));
    return [...models, modelOf(counter(size))].map(({ constraints, domains }) => [
      constraints[0],
      domains.map(([value]) => value),
    ]);
  };
  const check = (cases) => expect(cases.map(([it, values]) => holds(it, values))).toEqual([true, true, true]);
  expect(superlinear(make, 400, check)).toEqual([]);
});

/** The steps of the busiest function, for each unit of size. */
const busiest = (records, size) => Math.max(...stepsIn(() => setUp(records)).values()) / size;

test.runIf(IS_LONG)("entries of a table that allow any value are not gone through value by value", () => {
  expect(busiest(single("shortTuples", "large", false, 200), 200 ** 2)).toBeLessThan(20);
});

test("an implied inverse takes less than a step for each pair of positions", () => {
  const variables = ["v", "w"].map((name) => vector(name, 400, [[0, 399]]));
  const inverse = constraint("reifyimply", call("inverse", "v", "w"), "b[0]");
  expect(busiest([...variables, ...bools(1, "b"), inverse], 400 ** 2)).toBeLessThan(0.5);
});

const LONG_CASES = Object.keys(LONG_CONSTRAINTS).flatMap((kind) => [
  [kind, "small", false],
  [kind, "large", true],
]);

test.runIf(IS_LONG).each(LONG_CASES)("one %s of 10,000 on %s domains, reified: %s", (kind, domains, isReified) => {
  // An inverse keeps a bit for each pair of positions.
  const limit = kind === "inversion" ? 2500 : 1000;
  expect(busiest(single(kind, domains, isReified, 10_000), 10_000)).toBeLessThan(limit);
});
