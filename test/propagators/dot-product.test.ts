import { expect, test } from "vitest";
import { DotProduct } from "../../src/propagators/sums/dot-product.js";
import { Generator } from "../support/random-model.js";
import { collect, preparedSolver } from "../support/solve.js";

const LENGTH = 33;

test.each([
  [1, 1, 0, LENGTH * (LENGTH - 1)],
  [1, 2, 1, LENGTH * (LENGTH - 1)],
  [LENGTH - 1, 2, 1, LENGTH * (LENGTH - 1)],
  [LENGTH - 1, LENGTH - 1, LENGTH - 1, LENGTH],
])("rows of several words with %i and %i ones and %i in common", (left, right, common, expected) => {
  const g = new Generator(0);
  const [xs, ys, products] = g.list(3, () => g.list(LENGTH, () => g.variable()));
  for (let i = 0; i < LENGTH; i++) g.add({ name: "product", args: [xs[i], ys[i], products[i]] });
  g.add({ name: "sumeq", args: [xs, left] });
  g.add({ name: "sumeq", args: [ys, right] });
  g.add({ name: "sumeq", args: [products, common] });
  g.records.push({ type: "search", vars: g.random.shuffled([...xs, ...ys]) });
  for (const learn of ["off", "on"]) {
    const solver = preparedSolver(g.model(), { learn });
    expect(solver.problem.engine.propagators.some((it) => it instanceof DotProduct)).toBe(true);
    solver.load();
    expect(collect(solver)).toHaveLength(expected);
  }
});
