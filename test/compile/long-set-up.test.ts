import { expect, test } from "vitest";
import { Aliases } from "../../src/compile/aliases.js";
import { holds } from "../../src/constraints/holds.js";
import { Hull } from "../../src/propagators/arithmetic/operations.js";
import { Solver } from "../../src/search/solver.js";
import { countCalls } from "../support/count-calls.js";
import { IS_LONG } from "../support/length.js";
import { call, constraint, list, vector } from "../support/long-models.js";
import { modelOf } from "../support/random-model.js";
import { solveAll } from "../support/solve.js";

test("a chain of definitions longer than the stack is solved", () => {
  const size = 10_000;
  const model = modelOf([
    vector("x", size + 1, [[2, 3]]),
    vector("k", 1, [[1, 3]]),
    ...list(size, (i) => constraint("difference", `x[${i}]`, 5, `x[${i + 1}]`)),
    constraint("product", `x[${size}]`, "k[0]", 4),
  ]);
  const solutions = solveAll(model).map((values) => values.slice(size - 2, size + 2));
  expect(solutions).toEqual([[2, 3, 2, 2]]);
});

test.runIf(IS_LONG)("there may be more search blocks than a call can have arguments", () => {
  const size = 140_000;
  const blocks = list(size, (i) => ({ type: "search", vars: [`v[${i % 2}]`] }));
  expect(solveAll(modelOf([vector("v", 2, [[0, 1]]), ...blocks]))).toHaveLength(4);
});

/** Has the first `open` entries of a vector free, and the rest as `value` gives them. */
const fixedBeyond = (open: number, length: number, value) =>
  list(length - open, (i) => constraint("eq", `v[${open + i}]`, value(open + i)));

/** How many solutions a reified constraint has, each of them right, and in how many it holds. */
function reifiedOn(variables, made, learn) {
  const model = modelOf([{ type: "var", name: "b", kind: "bool" }, ...variables, constraint("reify", made, "b")]);
  const solutions = solveAll(model, { learn });
  expect(solutions.filter((values) => !model.constraints.every((it) => holds(it, values)))).toEqual([]);
  return [solutions.length, solutions.filter(([b]) => b === 1).length];
}

test.each(IS_LONG ? ["off", "on"] : ["on"])(
  "a gcc too large for a count of each value is negated, learning %s",
  (learn) => {
    const size = 600;
    const variables = [vector("v", size, [[0, 3]]), ...fixedBeyond(3, size, () => 3)];
    const counts = list(size, (value) => (value < 3 ? 1 : value === 3 ? size - 3 : 0));
    expect(reifiedOn(variables, call("gcc", "v", list(size), counts), learn)).toEqual([4 ** 3, 6]);
  },
);

test.runIf(IS_LONG)("short tuples too sparse to be padded are a disjunction", () => {
  const size = 4200;
  const variables = [vector("v", size, [[0, 2]]), ...fixedBeyond(2, size, () => 0)];
  const tuples = list(size, (i) => [
    [i, 1],
    [i, 2],
    [(i + 1) % size, 0],
  ]);
  // One of the two open variables is not 0, and the next one is.
  expect(reifiedOn(variables, call("shortctuplestr2", "v", tuples), "off")).toEqual([9, 8]);
});

const v = (i: number, stride: number) => `v[${(i * stride + Math.floor(i / 199)) % 199}]`;
const run = (i: number, length: number) => list(length, (k) => `v[${(i + k) % 199}]`);
const CROWDS = {
  "long equations under an objective": [
    { type: "objective", direction: "minimise", value: "hub" },
    constraint("sumeq", "v", "hub"),
    ...list(2500, (i) =>
      constraint(
        "weightedsumeq",
        list(30, (k) => 1 + ((i * k) % 4001)),
        run(i, 30),
        "w[0]",
      ),
    ),
  ],
  "many variables": [vector("u", 80_000, [[0, 1]])],
  "long lookups": list(600, (i) => constraint("element", "v", v(i, 1), v(i, 2))),
  "named facts": list(10_000, (i) =>
    constraint("reify", call("watched-and", [call("eq", v(i, 1), 1), call("eq", v(i, 2), 2)]), `b[${i % 50}]`),
  ),
  "flattened arithmetic": list(400, (i) => [
    constraint("product", v(i, 1), v(i, 2), `w[${i}]`),
    constraint("modulo", `w[${i}]`, 2 + i, 1),
  ]).flat(),
};

test.each(IS_LONG ? Object.keys(CROWDS) : ["long lookups", "flattened arithmetic"])(
  "set-up pauses often for %s",
  (title) => {
    const variables = [vector("v", 199, [[0, 19]]), vector("b", 50, [[0, 1]]), vector("w", 400, [[0, 1e6]])];
    const model = modelOf([...variables, { type: "var", name: "hub", domain: [[0, 9999]] }, ...CROWDS[title]]);
    const counters = [countCalls(Aliases, "view"), countCalls(Hull, "cover")];
    const task = Solver.create(model, {});
    const slices = [];
    for (let isDone = false; !isDone; ) {
      isDone = task.next().done;
      slices.push(counters[0].count + counters[1].count);
      for (const counter of counters) counter.count = 0;
    }
    expect(slices.filter((work) => work > 75_000)).toEqual([]);
    expect(slices.reduce((total, work) => total + work)).toBeGreaterThan(150_000);
  },
);
