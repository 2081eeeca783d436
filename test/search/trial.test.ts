import { expect, test, vi } from "vitest";
import { LearningTrials } from "../../src/search/ordered/learning-trials.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { modelOf } from "../support/random-model.js";
import { collect, preparedSolver } from "../support/solve.js";

const constraint = (name, ...args) => ({ type: "constraint", name, args }) as const;

// Every solution costs at least 1. While `easy` is 0, each value of `w` fails, which takes long enough for a trial.
const model = modelOf([
  { type: "var", name: "easy", kind: "bool" },
  { type: "var", name: "w", domain: [[0, 3000]] },
  { type: "var", name: "rest", shape: [2], domain: [[0, 2]] },
  { type: "var", name: "cost", domain: [[0, 3]] },
  { type: "var", name: "bought", shape: [3], domain: [[0, 2]] },
  { type: "objective", direction: "minimise", value: "cost" },
  ...[0, 1, 2].map((i) => constraint("weightedsumleq", [1, -2], [`bought[${i}]`, "cost"], 0)),
  constraint("sumgeq", "bought", 1),
  ...[0, 1].map((i) => constraint("modulo", "w", 3, `rest[${i}]`)),
  constraint("reifyimply", { name: "diseq", args: ["rest[0]", "rest[1]"] }, "!easy"),
]);

test("a bound that arrives as a trial of learning begins gives no false solution", () => {
  const solver = preparedSolver(model, { thresholds: { ...THRESHOLDS, firstTrial: 1e4, singleSteps: Infinity } });
  const { beginTrial } = LearningTrials.prototype;
  const trials = vi.spyOn(LearningTrials.prototype, "beginTrial").mockImplementation(function (...args) {
    solver.tighten([1]);
    beginTrial.call(this, ...args);
  });
  solver.load();
  expect(collect(solver)).toEqual([]);
  expect(trials).toHaveBeenCalled();
});
