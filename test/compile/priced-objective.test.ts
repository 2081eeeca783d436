import { expect, test } from "vitest";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { addCost } from "../support/costly-model.js";
import { enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { call } from "../support/long-models.js";
import { Generator } from "../support/random-model.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { preparedSolver, solveAll } from "../support/solve.js";

/** Rows over the terms of a cost, and now and then over a variable that costs nothing. */
function rowsAndCost(seed: number) {
  const g = new Generator(seed, { spread: "small" });
  const items = g.list(8, (i) =>
    i < 2 && g.chance(40)
      ? g.variable(
          g.pick([
            [-1, 0, 1],
            [0, 2, 5],
          ]),
        )
      : g.variable(),
  );
  // These may get no variable of their own.
  if (g.chance(30)) g.add(call("product", items[2], items[3], items[7]));
  if (g.chance(30)) g.add(call("reify", call("w-literal", items[0], 0), items[6]));
  if (g.chance(15))
    for (const item of items.slice(4)) g.add(call("product", g.pick(items.slice(2, 4)), g.variable(), item));
  for (let rows = g.between(1, 3); rows > 0; rows--) {
    const chosen = g.random.shuffled(items).slice(0, g.between(3, 8));
    const unit = g.pick([1, 1, 1, 300, 2 ** 26]);
    const weights = g.chance(50) ? chosen.map(() => 1) : chosen.map(() => unit * g.between(-2, 7) + g.between(0, 1));
    const name = g.pick(["weightedsumleq", "weightedsumgeq", "weightedsumeq"]);
    const terms = chosen.map((item, i) => (i === 2 && items.indexOf(item) > 1 && g.chance(30) ? `!${item}` : item));
    g.add(call(name, weights, terms, weights[0] + weights[1] + weights[2]));
  }
  addCost(g, g.chance(80) ? items : items.slice(1));
  return g.model();
}

test("prices lose no solution, in the model's order or in free search", () => {
  const priced = seeds(cases(240)).filter((seed) => {
    const model = rowsAndCost(seed);
    const [expected, shortcuts] = [enumerate(model), { ...drawnShortcuts(seed), pricedObjective: true }];
    expect(solveAll(model, { shortcuts }), `seed ${seed}`).toEqual(expected);
    expect(essenceOf(model, solveAll(model, { shortcuts, free: true })), `seed ${seed}`).toEqual(
      essenceOf(model, expected),
    );
    return preparedSolver(model).problem.gainFromPrices > 0;
  });
  expect(priced.length).toBeGreaterThan(cases(30));
});

function leastCost(row, direction: string, shortcuts = SHORTCUTS) {
  const g = new Generator(0);
  const items = g.list(8, () => g.variable());
  const cost = g.variable([...Array(200).keys()]);
  g.add(call("weightedsumeq", [9, 4, 16, 3, 25, 7, 12, 20], items, cost));
  g.add(row(items));
  g.records.push({ type: "objective", direction, value: cost });
  const { engine, costs } = preparedSolver(g.model(), { shortcuts }).problem;
  return costs[0].offset + (costs[0].sign > 0 ? engine.store.min(costs[0].x) : -engine.store.max(costs[0].x));
}

test("propagation alone knows that three items cost at least the three cheapest", () => {
  const chooseThree = (items) => call("sumeq", items, 3);
  expect(leastCost(chooseThree, "minimise")).toBe(3 + 4 + 7);
  expect(leastCost(chooseThree, "maximise")).toBe(-(25 + 20 + 16));
  expect(leastCost(chooseThree, "minimise", { ...SHORTCUTS, pricedObjective: false })).toBe(0);
});

test("and that a knapsack is worth no more than if its last item could be cut", () => {
  const knapsack = (items) => call("weightedsumleq", [9, 8, 8, 9, 5, 7, 12, 4], items, 13);
  expect(leastCost(knapsack, "maximise")).toBe(-(25 + 20 + 16 / 2));
});

test("prices are given up where their sums might not be exact", () => {
  const gainAt = (least: number) => {
    const g = new Generator(0);
    const items = g.list(9, () => g.variable([least, least + 1]));
    const cost = g.variable([0, 2 ** 30]);
    const costs = [1, 2, 3, 4, 5, 6, 7, 8, -36].map((it) => it * 2 ** 14 + Math.sign(it) * (it > 0 ? 1 : 8));
    g.add(call("weightedsumleq", costs, items, cost));
    g.add(call("weightedsumgeq", [1, 1, 1, 1, 1, 1, 1, 1, -8], items, -5));
    g.records.push({ type: "objective", direction: "minimise", value: cost });
    return preparedSolver(g.model()).problem.gainFromPrices;
  };
  expect([gainAt(0) > 0, gainAt(2 ** 29) > 0]).toEqual([true, false]);
});
