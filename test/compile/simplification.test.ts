import { expect, test } from "vitest";
import { domainLeft } from "../../src/compile/read-back.js";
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

test.each([
  ["inequalities", (x, y) => constraint("ineq", x, y, -1)],
  ["orderings", (x, y) => constraint("lexless", [x, 1], [y, 1])],
  ["products", (x, y, z) => [constraint("product", x, "g", z), constraint("ineq", z, y, -1)]],
])("a chain of %s takes work in proportion to its length", (_, link) => {
  const workFor = (length: number) => {
    const links = upTo(length).flatMap((i) => link(`x[${i}]`, `x[${i + 1}]`, `z[${i}]`));
    const rows = ["x", "z"].map((name) => ({ type: "var", name, shape: [length + 1], domain: [[0, length + 50]] }));
    const model = modelOf([...rows, { type: "var", name: "g", shape: [], domain: [[1, 2]] }, ...links]);
    return preparedSolver(model).problem.engine.work;
  };
  expect(workFor(3000)).toBeLessThan(200 * 3000);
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
  expect(domainLeft(problem, name === "b" ? 3 : 1)).toEqual([value, value]);
});

test("a gcc too large for a sum for each value agrees with enumeration", () => {
  for (let seed = 0; seed < 30; seed++) {
    const { pick, list, between, random } = new Generator(seed);
    const values = [0, 1, 33, 70];
    const others = list(700, (i) => 100 + i);
    const gcc = {
      name: pick(["gcc", "gccweak"]),
      args: [list(3, (i) => `x${i}`), [...values, ...others], ["c", between(0, 1), ...others.map(() => 0)]],
    };
    const model = modelOf([
      ...list(
        3,
        (i) =>
          ({
            type: "var",
            name: `x${i}`,
            domain: [-40, ...random.shuffled(values).slice(0, 2)].sort((a, b) => a - b),
          }) as const,
      ),
      { type: "var", name: "c", shape: [3], domain: [[0, 2]] },
      { type: "var", name: "b", kind: "bool" },
      seed % 2 === 0 ? { type: "constraint", ...gcc } : constraint("reifyimply", gcc, "b"),
      {
        type: "search",
        vars: pick([
          ["c", "b"],
          ["x0", "b", "c", "x1", "x2"],
        ]),
      },
    ]);
    const expected = enumerate(model);
    for (const learn of ["off", "on"] as const) expect(solveAll(model, { learn }), `seed ${seed}`).toEqual(expected);
  }
});

test.each([
  ["dense", 1],
  ["wide", 100_000],
])("a reified alldiff of more %s variables than are worth pairing", (_, scale) => {
  const model = modelOf([
    ...upTo(120).map(
      (i) => ({ type: "var", name: `x${i}`, domain: i < 3 ? [0, scale, 2 * scale, 50 * scale] : [i * scale] }) as const,
    ),
    { type: "var", name: "b", kind: "bool" },
    constraint("reify", { name: "alldiff", args: [upTo(120).map((i) => `x${i}`)] }, "b"),
  ]);
  const solutions = solveAll(model);
  expect(solutions).toEqual(enumerate(model));
  expect(solutions.filter((solution) => solution[120] === 1)).toHaveLength(6);
});
