import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { Clauses } from "../../src/engine/clauses.js";
import { THRESHOLDS } from "../../src/search/thresholds.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { Generator, modelOf } from "../support/random-model.js";
import { queens } from "../support/sized-models.js";
import { solveAll } from "../support/solve.js";

const inJavaScript = { ...THRESHOLDS, firstKernel: Infinity };

test("hundreds of clauses on a few variables of many values give the solutions that they should", () => {
  const visits = countCalls(Clauses, "visitValueBuckets");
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
    for (const thresholds of [inJavaScript, THRESHOLDS])
      deepStrictEqual([seed, solveAll(model, { learn: "off", thresholds })], [seed, expected]);
  }
  expect(visits.count).toBeGreaterThan(1000);
});

test("so do learnt ones, which are put in buckets when they are reduced", () => {
  const visits = countCalls(Clauses, "visitValueBuckets");
  const model = modelOf(queens(9));
  const found = solveAll(model, { learn: "on", thresholds: { ...inJavaScript, firstReduction: 500 } });
  expect(visits.count).toBeGreaterThan(1000);
  expect(found).toEqual(solveAll(model, { learn: "off" }));
});
