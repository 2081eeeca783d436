import { expect, test } from "vitest";
import { readerOf } from "../../src/compile/read-back.js";
import { ENTRY } from "../../src/engine/cells.js";
import { IS_LONG } from "../support/length.js";
import { modelOf } from "../support/random-model.js";
import { collect, preparedSolver, solveAll } from "../support/solve.js";

const constraint = (name, ...args) => ({ type: "constraint", name, args });
const bool = (name) => ({ type: "var", name, kind: "bool" });

test.runIf(IS_LONG).each(["off", "on"])(
  "bounds that creep for millions of steps keep the trail short, learning %s",
  (learn) => {
    const width = 2_500_000;
    // While b = 0, x < y < x. Only the last step shows that, and search must then undo it all.
    const model = modelOf([
      bool("a"),
      bool("b"),
      ...["x", "y"].map((name) => ({ type: "var", name, kind: "bound", domain: [[0, width]] })),
      constraint("reifyimply", { name: "watchless", args: ["x", "y"] }, "!b"),
      constraint("reifyimply", { name: "watchless", args: ["y", "x"] }, "!b"),
      constraint("reifyimply", { name: "sumleq", args: [["x", "y"], 1] }, "b"),
    ]);
    const solver = preparedSolver(model, { learn });
    // As if the steps were of a kind that cannot be added up.
    solver.problem.engine.creep.minPatience = 2 ** 29;
    solver.problem.engine.creep.rest();
    solver.load();
    const found = collect(solver).map((solution) => solution.slice(0, 4).join(""));
    expect(found).toEqual(["0100", "0101", "0110", "1100", "1101", "1110"]);
    // In the kernel the trail has all its room from the start, so only what was written tells how long it got.
    const { trail } = solver.problem.engine.store;
    expect(trail.findLastIndex((it) => it !== 0) / ENTRY).toBeLessThan(width);
    expect(solver.work).toBeLessThan(100 * width);
  },
);

test.each(["off", "on"])("search goes far deeper than the stack could, learning %s", (learn) => {
  const size = IS_LONG ? 1_000_000 : 100_000;
  const last = (back) => `v[${size - back}]`;
  const model = modelOf([
    { ...bool("v"), shape: [size] },
    // Only search finds that these exclude 0 for the third from last.
    ...[last(2), `!${last(2)}`].flatMap((x) => [last(1), `!${last(1)}`].map((y) => constraint("or", [last(3), x, y]))),
  ]);
  const solver = preparedSolver(model, { learn });
  solver.load();
  let outcome = solver.run();
  while (outcome === "paused") outcome = solver.run();
  const values = new Int32Array(size);
  readerOf(
    solver.problem,
    values.map((_, i) => 2 * i),
  )(values);
  expect([outcome, values.indexOf(1), values.lastIndexOf(1)]).toEqual(["solution", size - 3, size - 3]);
});

test.each(["off", "on"])("a chain of 100,000 implications is followed and explained, learning %s", (learn) => {
  const size = 100_000;
  const model = modelOf([
    { ...bool("v"), shape: [size] },
    ...Array.from({ length: size - 1 }, (_, i) => constraint("ineq", `v[${i + 1}]`, `v[${i}]`, 0)),
    constraint("or", ["v[0]", `v[${size - 1}]`]),
    constraint("or", ["!v[0]", `v[${size - 1}]`]),
  ]);
  expect(solveAll(model, { learn }).map((solution) => solution.slice(0, size).indexOf(0))).toEqual([-1]);
});
