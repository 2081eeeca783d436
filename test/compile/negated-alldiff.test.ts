import { expect, test } from "vitest";
import { MAX_PAIRED } from "../../src/compile/negate.js";
import { modelOf } from "../support/random-model.js";
import { collect, preparedSolver } from "../support/solve.js";

test("a long negated alldiff does not try a wide variable's values one by one", () => {
  const others = Array.from({ length: MAX_PAIRED + 1 }, (_, i) => 10 ** 9 + i);
  const model = modelOf([
    { type: "var", name: "x", kind: "bound", domain: [[0, 10 ** 9 + 1]] },
    { type: "constraint", name: "reify", args: [{ name: "alldiff", args: [["x", ...others]] }, 0] },
  ]);
  const solver = preparedSolver(model);
  solver.load({ path: [], plan: "both" });
  expect(collect(solver, 100).map(([x]) => x)).toEqual(others.slice(0, 2));
});
