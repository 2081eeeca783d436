import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { BitRow } from "../../src/propagators/sums/bit-row.js";
import { DotProduct } from "../../src/propagators/sums/dot-product.js";
import { enumerate } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { Generator } from "../support/random-model.js";
import { preparedSolver, solveAll } from "../support/solve.js";

const COLUMNS = 7;

/**
 * Rows with known sums and scalar products, near those of a hidden matrix, as a writer gives them who has worked out
 * some entries and products and left those out. Each product follows its factors, which keeps enumeration quick.
 */
function foldedMatrix(seed, rowCount, { isExact = false } = {}) {
  const g = new Generator(seed);
  const hidden = g.list(rowCount, () => g.list(COLUMNS, () => g.between(0, 1)));
  const sumUp = (terms, value) => {
    const total = value - terms.filter((it) => it === 1).length;
    const name = isExact ? "sumeq" : g.pick(["sumeq", "sumeq", "sumleq", "sumgeq"]);
    g.add({ name, args: [terms.filter((it) => typeof it === "string"), total + (!isExact && g.chance(10) ? 1 : 0)] });
  };
  const productOf = (x, y, value) => {
    if (typeof x === "number" || typeof y === "number") return x === 0 || y === 0 ? 0 : x === 1 ? y : x;
    const product = value === 0 && g.chance(15) ? 0 : g.variable();
    g.add({ name: "product", args: [x, y, product] });
    return product;
  };
  const rows = [];
  for (const values of hidden) {
    const constant = g.between(0, COLUMNS - 1);
    const row = values.map((value, j) => (j === constant ? value : g.variable()));
    sumUp(row, values.filter(Boolean).length);
    rows.forEach((other, i) => {
      const both = values.map((value, j) => value * hidden[i][j]);
      sumUp(g.random.shuffled(row.map((x, j) => productOf(other[j], x, both[j]))), both.filter(Boolean).length);
    });
    rows.push(row);
  }
  return g.model();
}

const countOf = (model, Kind) =>
  preparedSolver(model).problem.engine.propagators.filter((it) => it instanceof Kind).length;

test("matrices with entries and products left out give the solutions that they should", () => {
  let shared = 0;
  for (const seed of seeds(cases(100))) {
    const model = foldedMatrix(seed, 3);
    const expected = enumerate(model);
    for (const learn of ["off", "on"]) deepStrictEqual([seed, solveAll(model, { learn })], [seed, expected]);
    if (countOf(model, BitRow) < 2 * countOf(model, DotProduct)) shared++;
  }
  expect(shared).toBeGreaterThan(5);
});

test("each of their rows is mirrored about once", () => {
  const models = [1, 2, 3, 4, 5].map((seed) => foldedMatrix(seed, 8, { isExact: true }));
  const [rows, products] = [BitRow, DotProduct].map((Kind) => models.reduce((sum, it) => sum + countOf(it, Kind), 0));
  expect(products).toBeGreaterThan(5 * 12);
  expect(rows).toBeLessThan(5 * 12);
});
