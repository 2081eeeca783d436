import { expect, test } from "vitest";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { enumerate } from "../support/enumerate.js";
import { modelOf } from "../support/random-model.js";
import { collect, preparedSolver } from "../support/solve.js";

const constraint = (name, ...args) => ({ type: "constraint", name, args }) as const;
const thresholds = { ...THRESHOLDS, firstReduction: 100, maxSpanWithHoles: 32 };
const MODES = (["off", "on"] as const).flatMap((learn) =>
  (["ascend", "descend"] as const).map((order) => [learn, order]),
);

function solve(records, learn, valOrder, nodeLimit) {
  const solver = preparedSolver(modelOf(records), { learn, valOrder, thresholds });
  solver.load({ path: [], plan: "ordered" });
  const found = collect(solver, nodeLimit);
  expect(solver.run(nodeLimit)).toBe("finished");
  return { found, solver };
}

test.each(MODES)("a few values among two billion are found in order in few nodes, learning %s, %s", (learn, order) => {
  const wanted = [-987_654_321, -5, 12, 13, 700_000_001];
  const records = [
    { type: "var", name: "x", kind: "bound", domain: [[-1e9, 1e9]] },
    { type: "var", name: "is", kind: "bool", shape: [wanted.length] },
    ...wanted.map((value, i) => constraint("reify", { name: "eq", args: ["x", value] }, `is[${i}]`)),
    constraint("sumgeq", "is", 1),
  ];
  const { found } = solve(records, learn, order, 2000);
  expect(found.map(([x]) => x)).toEqual(order === "ascend" ? wanted : wanted.toReversed());
});

test.each(MODES)("strides lose no solution where most values have one, learning %s, %s", (learn, order) => {
  const records = [
    { type: "var", name: "x", kind: "bound", domain: [[-40, 160]] },
    { type: "var", name: "rest", domain: [[1, 3]] },
    { type: "search", vars: ["x"], valOrder: [order] },
    constraint("modulo", "x", 7, "rest"),
  ];
  expect(solve(records, learn, order, 2000).found).toEqual(enumerate(modelOf(records)));
});

// Each value fails by itself, and teaches a clause on the same bound as all the others.
test.each([
  ["at the root", 1],
  ["under a decision", 0],
])("the work of stepping through a wide domain %s is far from quadratic, with learning", (_, lowest) => {
  const workFor = (width) => {
    const records = [
      { type: "var", name: "on", domain: [[lowest, 1]] },
      { type: "var", name: "x", kind: "bound", domain: [[0, width]] },
      { type: "var", name: "rest", shape: [2], domain: [[0, 2]] },
      ...[0, 1].map((i) => constraint("modulo", "x", 3, `rest[${i}]`)),
      constraint("watched-or", [
        { name: "diseq", args: ["rest[0]", "rest[1]"] },
        {
          name: "watched-and",
          args: [
            [
              { name: "w-literal", args: ["on", 1] },
              { name: "w-literal", args: ["x", 0] },
            ],
          ],
        },
      ]),
    ];
    const { found, solver } = solve(records, "on", "ascend", Infinity);
    expect(found.map((it) => it.slice(0, 2))).toEqual([[1, 0]]);
    return solver.work;
  };
  // Clauses that must stay make it grow with the power 1.5. The square would be 16 times the work.
  expect(workFor(6000)).toBeLessThan(9 * workFor(1500));
});
