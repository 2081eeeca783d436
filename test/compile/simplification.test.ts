import { expect, test } from "vitest";
import { enumerate } from "../support/enumerate.js";
import { Generator, modelOf } from "../support/random-model.js";
import { collect, preparedSolver, solveAll } from "../support/solve.js";

const constraint = (name, ...args) => ({ type: "constraint", name, args }) as const;
const upTo = (length: number) => Array.from({ length }, (_, i) => i);

test("scalar products, with the limits that their rows' sums imply, agree with enumeration", () => {
  let solvable = 0;
  for (let seed = 0; seed < 120; seed++) {
    const { between, chance, pick } = new Generator(seed);
    const sums = ["sumeq", "sumeq", "sumleq", "sumgeq"];
    const signs = [pick(["", "", "!"]), pick(["", "", "!"])];
    const cell = (row: number, k: number) => `${signs[row]}m[${row},${k}]`;
    const width = between(4, 5);
    const model = modelOf([
      { type: "var", name: "m", shape: [2, 5], kind: "bool" },
      { type: "var", name: "p", shape: [width], kind: "bool" },
      ...upTo(width).map((k) => constraint("product", cell(0, k), cell(1, k), `p[${k}]`)),
      constraint(pick(sums), "p", chance(20) ? "m[0,4]" : between(0, 3)),
      ...[0, 1].map((row) =>
        constraint(
          pick(sums),
          upTo(between(4, 5)).map((k) => `${pick([signs[row], ""])}m[${row},${k}]`),
          between(1, 4),
        ),
      ),
      {
        type: "search",
        vars: pick([["m"], ["m[1,_]", "m[0,_]", "p"], ["p", "m"]]),
        valOrder: [pick(["ascend", "descend"])],
      },
    ]);
    const expected = enumerate(model);
    for (const learn of ["off", "on"] as const) expect(solveAll(model, { learn }), `seed ${seed}`).toEqual(expected);
    if (expected.length > 0) solvable++;
  }
  expect(solvable).toBeGreaterThan(60);
});

test.each([
  [-1, 0],
  [0, 1],
])("a cycle of inequalities between wide variables, %i in all, has %i solutions to start with", (slack, solutions) => {
  const solver = preparedSolver(
    modelOf([
      { type: "var", name: "x", shape: [3], domain: [[-2e9, 2e9]] },
      constraint("ineq", "x[0]", "x[1]", 5),
      constraint("sumgeq", ["x[2]", -3], "x[1]"),
      constraint("ineq", "x[2]", "x[0]", slack - 2),
    ]),
  );
  solver.load();
  expect(collect(solver, 2)).toHaveLength(solutions);
  expect(solver.problem.engine.work).toBeLessThan(1e4);
});

test("a chain of inequalities takes work in proportion to its length", () => {
  const workFor = (length: number) => {
    const links = upTo(length).map((i) => constraint("ineq", `x[${i}]`, `x[${i + 1}]`, -1));
    const model = modelOf([{ type: "var", name: "x", shape: [length + 1], domain: [[0, length + 50]] }, ...links]);
    return preparedSolver(model).problem.engine.work;
  };
  expect(workFor(20_000)).toBeLessThan(12 * workFor(2_000));
});

test.each([
  [
    "element",
    constraint("reify", { name: "element", args: [["x[0]"], "x[1]", "x[2]"] }, "b"),
    [0, [1, 1], [0, 1], [1, 1]],
    "x[1]",
    1,
  ],
  [
    "alldiffmatrix",
    constraint("reifyimply", { name: "alldiffmatrix", args: [["x", 3], 1] }, "b"),
    [
      [0, 1],
      [1, 1],
      [0, 2],
      [0, 2],
    ],
    "b",
    0,
  ],
])("a reified %s prunes what only its parts together rule out", (_, reified, [control, ...ranges], name, value) => {
  const model = modelOf([
    { type: "var", name: "x", shape: [3], domain: [[0, 2]] },
    { type: "var", name: "b", kind: "bool" },
    reified,
    constraint("w-inset", "b", [control].flat()),
    ...ranges.map((range, i) => constraint("w-inrange", `x[${i}]`, range)),
  ]);
  const { problem } = preparedSolver(model);
  expect(problem.domainOf(name === "b" ? 3 : 1)).toEqual([value, value]);
});
