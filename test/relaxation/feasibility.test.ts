import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { Deductions } from "../../src/relaxation/deductions.js";
import { Pace } from "../../src/relaxation/pace.js";
import { Random } from "../../src/search/random.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { IS_LONG } from "../support/length.js";
import { call } from "../support/long-models.js";
import { Generator } from "../support/random-model.js";
import { runAll } from "../support/runs.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { preparedSolver, solveAll } from "../support/solve.js";

function sumsAlone(seed: number) {
  const g = new Generator(seed);
  const items = g.list(g.between(7, 9), () =>
    g.chance(85)
      ? g.variable()
      : g.variable(
          g.pick([
            [-1, 0, 1],
            [0, 2, 40],
          ]),
        ),
  );
  for (let rows = g.between(3, 6); rows > 0; rows--) {
    const terms = g.random.shuffled(items).slice(0, g.between(4, 7));
    const weights = terms.map(() => g.between(-3, 6));
    const name = g.pick(["weightedsumleq", "weightedsumgeq", "weightedsumleq", "weightedsumgeq", "weightedsumeq"]);
    g.add(call(name, weights, terms, weights.reduce((a, b) => a + b) >> 1));
  }
  if (g.chance(20)) g.add(call("lexleq", items.slice(0, 3), items.slice(3, 6)));
  return g.model();
}

test("a model of sums with no objective keeps its solutions, and in its own order their sequence", () => {
  const events = [countCalls(Pace, "afterRun", Infinity, (isRefuted) => isRefuted), countCalls(Deductions, "explain")];
  for (const seed of seeds(IS_LONG ? 160 : 40)) {
    const model = sumsAlone(seed);
    const expected = enumerate(model);
    const thresholds = { ...tinyThresholds(new Random(seed)), firstRelaxation: 1, relaxedShare: 1e9 };
    deepStrictEqual([seed, solveAll(model, { learn: seed % 2 === 0 ? "on" : "off", thresholds })], [seed, expected]);
    const freely = solveAll(model, { free: true, thresholds });
    deepStrictEqual([seed, essenceOf(model, freely)], [seed, essenceOf(model, expected)]);
  }
  expect(Math.min(...events.map(({ count }) => count))).toBeGreaterThan(3);
});

test.each([false, true])("rows and columns whose totals differ are refuted, with free search: %s", async (free) => {
  const g = new Generator(0);
  const grid = g.list(20, () => g.list(20, () => g.variable()));
  for (const [i, row] of grid.entries()) {
    g.add(call("sumeq", row, 10));
    g.add(
      call(
        "sumeq",
        grid.map((it) => it[i]),
        i === 0 ? 11 : 10,
      ),
    );
  }
  const { run } = await runAll(g.model(), { free, threads: 1, nodeLimit: 2e6 });
  expect(run.status).toBe("unsatisfiable");
});

test.each([
  [10_000, true],
  [10_001, false],
])("%i sums with no objective are kept for a relaxation: %s", (count, areKept) => {
  const g = new Generator(0);
  const items = g.list(count + 2, () => g.variable());
  for (let i = 0; i < count; i++) g.add(call("sumleq", items.slice(i, i + 3), 2));
  expect(preparedSolver(g.model()).problem.relations.length > 0).toBe(areKept);
});
