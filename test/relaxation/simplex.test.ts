import loadHighs from "highs";
import { expect, test } from "vitest";
import { activityOf, extremeOf } from "../../src/relaxation/row.js";
import { Factors } from "../../src/relaxation/simplex/factors.js";
import { Simplex } from "../../src/relaxation/simplex/simplex.js";
import { countCalls } from "../support/count-calls.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { Generator } from "../support/random-model.js";

const highs = await loadHighs();

/** HiGHS's optimum, which is infinite if there is no solution. */
function optimumOf(costs, { low, high }, rows) {
  return highs.withModel((model) => {
    model.options.set({ output_flag: false });
    costs.forEach((cost, column) => {
      model.addVar(low[column], high[column]);
      model.changeColCost(column, cost);
    });
    for (const row of rows) model.addRow(row.low, row.high, { indices: row.columns, values: row.weights });
    model.run();
    return model.getModelStatus() === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : Infinity;
  });
}

/** The least that the costs and some multiples of the rows can come to, which no solution's cost is below. */
function boundFrom(costs, bounds, rows, multipliers) {
  const weights = [...costs];
  let limit = 0;
  rows.forEach((row, i) => {
    if (Math.abs(multipliers[i]) < 1e-9) return;
    for (const [k, column] of row.columns.entries()) weights[column] += multipliers[i] * row.weights[k];
    limit += multipliers[i] * (multipliers[i] > 0 ? row.high : row.low);
  });
  return extremeOf({ columns: [...weights.keys()], weights }, bounds, -1) - limit;
}

test("as bounds and rows change, it agrees with HiGHS, and its duals and rays prove it", () => {
  const updates = countCalls(Factors, "update");
  const verdicts = { optimal: 0, infeasible: 0 };
  for (const seed of seeds(cases(160))) {
    const g = new Generator(seed);
    const size = g.pick([3, 10, 40]);
    const [widest, heaviest] = [g.pick([1, 1, 9, 500]), g.pick([1, 1, 30])];
    const costs = Float64Array.from(g.list(size, () => g.between(-heaviest, 3 * heaviest)));
    const bounds = { low: new Float64Array(size), high: new Float64Array(size).fill(widest) };
    const planted = costs.map(() => g.between(0, 2 * widest) / 2);
    const newRow = () => {
      const columns = g.random.shuffled([...costs.keys()]).slice(0, g.between(2, 8));
      const terms = { columns, weights: columns.map(() => g.pick([-1, 1, 1]) * g.between(1, heaviest)) };
      const value = activityOf(terms, planted);
      const [low, high] = g.pick([
        [value, Infinity],
        [-Infinity, value + 1],
        [value - 1, value],
        [value, value],
      ]);
      return { ...terms, low, high, magnitude: 0 };
    };
    const simplex = new Simplex(costs, bounds);
    for (let step = 0; step < 8; step++) {
      const kept = simplex.rows.filter((_, i) => !simplex.isSlack(i) || g.chance(70));
      if (step % 2 === 0) simplex.setRows(kept.concat(g.list(g.between(1, size >> 1), newRow)));
      for (const column of costs.keys()) {
        bounds.low[column] = g.chance(4) ? g.between(0, widest) : 0;
        bounds.high[column] = g.chance(4) ? bounds.low[column] : widest;
      }
      simplex.setAllBounds(bounds);
      const status = simplex.solve(1e9);
      const optimum = optimumOf(costs, bounds, simplex.rows);
      expect([seed, status]).toEqual([seed, optimum === Infinity ? "infeasible" : "optimal"]);
      verdicts[status]++;
      if (status === "optimal") expect(boundFrom(costs, bounds, simplex.rows, simplex.duals())).toBeCloseTo(optimum, 1);
      else expect(boundFrom(new Float64Array(size), bounds, simplex.rows, simplex.ray())).toBeGreaterThan(0);
    }
  }
  expect(Math.min(verdicts.optimal, verdicts.infeasible, updates.count / 10)).toBeGreaterThan(15);
});
