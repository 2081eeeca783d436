import { deepStrictEqual, ok } from "node:assert";
import { expect, test } from "vitest";
import { holds } from "../../src/constraints/holds.js";
import { Learner } from "../../src/engine/learning/learner.js";
import { Reducer } from "../../src/engine/learning/reducer.js";
import { LearningTrials } from "../../src/search/ordered/learning-trials.js";
import { Solver } from "../../src/search/solver.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { countCalls } from "../support/count-calls.js";
import { essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { IS_LONG } from "../support/length.js";
import { plantedModel } from "../support/planted-model.js";
import { Generator, modelOf } from "../support/random-model.js";
import { queens } from "../support/sized-models.js";
import { collect, preparedSolver, solveAll } from "../support/solve.js";

/** Calls in the kernel cannot be counted. */
const IN_JAVASCRIPT = { thresholds: { ...THRESHOLDS, firstKernel: Infinity } };
const SAME_SEQUENCE = [{ learn: "on" }, { learn: "auto" }];
const ANY_SEQUENCE = [
  { free: true },
  { free: true, plan: "free" },
  { free: true, learn: "on", seed: 7, ...IN_JAVASCRIPT },
];

/** Too large to enumerate, so search without learning is the reference. */
function checkAgreement(model, label, maxNodes = Infinity) {
  const reference = preparedSolver(model, { learn: "off" });
  reference.load();
  const expected = collect(reference, maxNodes);
  if (reference.nodes >= maxNodes) return undefined;
  const checkValid = (solutions) => {
    const stride = Math.ceil(solutions.length / 50);
    for (let i = 0; i < solutions.length; i += stride) {
      ok(
        model.constraints.every((constraint) => holds(constraint, solutions[i])),
        `${label}: not a solution`,
      );
    }
  };
  ok(expected.length > 0, `${label}: the planted solution was lost`);
  checkValid(expected);
  for (const options of SAME_SEQUENCE) {
    ok(String(solveAll(model, options)) === String(expected), `${label}: ${JSON.stringify(options)} differs`);
  }
  for (const options of ANY_SEQUENCE) {
    const found = solveAll(model, options);
    checkValid(found);
    deepStrictEqual(
      essenceOf(model, found),
      essenceOf(model, expected),
      `${label}: ${JSON.stringify(options)} differs`,
    );
  }
  return expected;
}

test.runIf(IS_LONG)("learning changes no answer on medium models of every constraint", { timeout: 0 }, () => {
  const conflicts = countCalls(Learner, "analyse");
  for (const seed of seeds(12)) checkAgreement(plantedModel(seed, 24 + 8 * (seed % 4)), `seed ${seed}`, 3000);
  expect(conflicts.count).toBeGreaterThan(200);
});

/** A Golomb ruler: marks whose distances all differ. Eight need a length of 34. */
function ruler(length, optimises) {
  const g = new Generator(0);
  const positions = g.list(length, (i) => i + 1);
  const marks = [0, ...g.list(7, () => g.variable(positions))];
  const distances = marks.flatMap((high, i) =>
    marks.slice(0, i).map((low) => {
      const distance = g.variable(positions);
      g.add({ name: "sumeq", args: [[low, distance], high] });
      return distance;
    }),
  );
  g.add({ name: "alldiff", args: [distances] });
  if (optimises) g.records.push({ type: "objective", direction: "minimise", value: marks[7] });
  return g.model();
}

test.runIf(IS_LONG)("answers survive trials of learning and changes of turn", { timeout: 0 }, () => {
  const events = [countCalls(LearningTrials, "beginTrial"), countCalls(Solver, "endTurn")];
  expect(checkAgreement(ruler(34, false), "all shortest rulers")).toHaveLength(2);
  expect(checkAgreement(ruler(38, true), "the shortest ruler").at(-1)[6]).toBe(34);
  expect(events.map(({ count }) => count)).not.toContain(0);
});

test("answers survive dropping clauses at the usual limit", () => {
  const reductions = countCalls(Reducer, "reduce");
  const model = modelOf(queens(10));
  const found = solveAll(model, { learn: "on", thresholds: { ...THRESHOLDS, firstKernel: Infinity } });
  expect(reductions.count).toBeGreaterThan(1);
  expect(found).toEqual(solveAll(model, { learn: "off" }));
});
