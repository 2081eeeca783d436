import { expect, test } from "vitest";
import { Matching } from "../../src/propagators/counting/matching.js";
import { OnProbation } from "../../src/propagators/counting/on-probation.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate } from "../support/enumerate.js";
import { Generator } from "../support/random-model.js";
import { solveAll } from "../support/solve.js";

const inJavaScript = { thresholds: { ...THRESHOLDS, firstKernel: Infinity } };

/** Variables that differ, each over some of the multiples of 12. */
function different(valueCounts) {
  const g = new Generator(0);
  const vars = valueCounts.map((count) => g.variable(g.list(count, (i) => 12 * i)));
  g.add({ name: "alldiff", args: [vars] });
  return g.model();
}

test("a matching that finds no dead ends rests, and no solution is lost or gained", () => {
  const [turns, runs] = [countCalls(OnProbation, "propagate"), countCalls(Matching, "propagate")];
  const model = different([9, 9, 9, 9, 9]);
  expect(solveAll(model, { learn: "off", ...inJavaScript })).toEqual(enumerate(model));
  expect(runs.count).toBeGreaterThan(1000);
  expect(runs.count).toBeLessThan(turns.count / 10);
});

test("one that does refutes pigeonholes at once", () => {
  const turns = countCalls(OnProbation, "propagate", 5);
  expect(solveAll(different(Array(21).fill(20)), inJavaScript)).toEqual([]);
  expect(turns.count).toBe(1);
});
