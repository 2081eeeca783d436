import { expect, test } from "vitest";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { modelOf } from "../support/random-model.js";
import { collect, preparedSolver } from "../support/solve.js";

const LIMIT = 2 ** 30 - 1;

test.each([
  ["product", ["x", "y", "z"], LIMIT],
  ["product", ["x", "x", "z"], LIMIT],
  ["pow", ["x", "y", "z"], 5],
])("%s of %j may pass 2^53 on the way, in the kernel as in JavaScript", (name, args, maxY) => {
  const model = modelOf([
    { type: "var", name: "x", shape: [], domain: [[-LIMIT, LIMIT]] },
    { type: "var", name: "y", shape: [], domain: [[1, maxY]] },
    { type: "var", name: "z", shape: [], domain: [[-LIMIT, LIMIT]] },
    { type: "constraint", name, args },
  ]);
  const [plain, translated] = [Infinity, 0].map((firstKernel) => {
    const solver = preparedSolver(model, { thresholds: { ...THRESHOLDS, firstKernel } });
    solver.load();
    return collect(solver, 30);
  });
  expect(plain).not.toEqual([]);
  expect(translated).toEqual(plain);
});
