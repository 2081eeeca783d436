import { deepStrictEqual } from "node:assert";
import { test } from "vitest";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { enumerate } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { Generator } from "../support/random-model.js";
import { solveAll } from "../support/solve.js";

test("hundreds of clauses on a few variables of many values give the solutions that they should", () => {
  for (const seed of seeds(cases(25))) {
    const g = new Generator(seed);
    const values = g.list(g.between(6, 9), (i) => i);
    const vars = g.list(4, () => g.variable(values));
    const literal = (x) => ({
      name: "w-inset",
      args: [x, g.random.shuffled(values).slice(0, g.pick([1, 3, 4, -2, -1, -1]))],
    });
    for (let i = 0; i < 250; i++) g.add({ name: "watched-or", args: [vars.map(literal)] });
    const model = g.model();
    const expected = enumerate(model);
    for (const thresholds of [{ ...THRESHOLDS, firstKernel: Infinity }, THRESHOLDS])
      deepStrictEqual([seed, solveAll(model, { learn: "off", thresholds })], [seed, expected]);
  }
});
