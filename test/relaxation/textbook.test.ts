// Models too large to enumerate, with the shipped thresholds, against the branch and cut of HiGHS.
import loadHighs from "highs";
import { expect, test } from "vitest";
import { OUT_OF_FUEL } from "../../src/engine/engine.js";
import { Separator } from "../../src/relaxation/cuts/separator.js";
import { Simplex } from "../../src/relaxation/simplex/simplex.js";
import { Run } from "../../src/run/run.js";
import { PseudoCosts } from "../../src/search/free/relaxed/pseudo-costs.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { countCalls } from "../support/count-calls.js";
import { IS_LONG } from "../support/length.js";
import { Generator, modelOf } from "../support/random-model.js";
import { preparedSolver } from "../support/solve.js";

const highs = await loadHighs();

/** Each gives costs, upper bounds, and rows of columns, weights and a least sum. */
const PROGRAMS = {
  knapsacks(g) {
    const weights = g.list(4, () => g.list(45, () => g.between(1, 500)));
    const costs = g.list(45, (i) => weights.reduce((sum, row) => sum + row[i], g.between(0, 400)));
    return { costs, highs: costs.map(() => 1), rows: weights.map((row) => [[...row.keys()], row, 6000]) };
  },
  cover(g, size = 150) {
    const costs = g.list(size, () => g.between(20, 60));
    const rows = g.list(size / 2, () => [g.random.shuffled([...costs.keys()]).slice(0, 7), g.list(7, () => 1), 1]);
    return { costs, highs: costs.map(() => 1), rows };
  },
  /** Eight plants, each opened by one of the last columns, supply ten markets. */
  plants(g) {
    const costs = g.list(88, (i) => (i < 80 ? g.between(1, 30) : g.between(900, 1500)));
    const demands = g.list(10, (m) => [g.list(8, (p) => 10 * p + m), g.list(8, () => 1), g.between(20, 90)]);
    const supplies = g.list(8, (p) => [
      g.list(10, (m) => 10 * p + m).concat(80 + p),
      g.list(10, () => -1).concat(g.between(90, 200)),
      0,
    ]);
    return { costs, highs: costs.map((_, i) => (i < 80 ? 100 : 1)), rows: demands.concat(supplies) };
  },
};

function optimumOf({ costs, highs: bounds, rows }) {
  return highs.withModel((model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    costs.forEach((cost, column) => {
      model.addVar(0, bounds[column]);
      model.changeColCost(column, cost);
      model.changeColIntegrality(column, highs.constants.variableType.integer);
    });
    for (const [indices, values, least] of rows) model.addRow(least, Infinity, { indices, values });
    model.run();
    return Math.round(model.getObjectiveValue());
  });
}

function modelFor({ costs, highs: bounds, rows }) {
  const names = (columns) => columns.map((column) => `x${column}`);
  return modelOf([
    ...bounds.map((high, column) => ({ type: "var", name: `x${column}`, domain: [[0, high]] })),
    { type: "var", name: "cost", domain: [[0, 1e7]] },
    ...rows.map(([columns, weights, least]) => ({
      type: "constraint",
      name: "weightedsumgeq",
      args: [weights, names(columns), least],
    })),
    { type: "constraint", name: "weightedsumeq", args: [costs, names([...costs.keys()]), "cost"] },
    { type: "objective", direction: "minimise", value: "cost" },
  ]);
}

async function finished(model, options) {
  const run = new Run(model, { terms: [], limit: Infinity, threads: 1, nodeLimit: 3e6, ...options });
  for await (const _ of run.batches());
  return run;
}

test.runIf(IS_LONG)("free search proves their optima, with trials of branches, cuts, and rows that leave", async () => {
  const events = [countCalls(PseudoCosts, "tryOut"), countCalls(Separator, "generalCuts")];
  let before = 0;
  events.push(
    countCalls(Simplex, "setRows", Infinity, ({ length }) => {
      const hasShrunk = length < before;
      before = length;
      return hasShrunk;
    }),
  );
  for (const make of Object.values(PROGRAMS)) {
    for (const seed of [1, 2]) {
      const program = make(new Generator(seed));
      const { status, best } = await finished(modelFor(program), { free: true });
      expect([make.name, seed, status, best]).toEqual([make.name, seed, "optimal", [optimumOf(program)]]);
    }
  }
  expect(Math.min(...events.map(({ count }) => count))).toBeGreaterThan(5);
});

test.runIf(IS_LONG)("the model's order comes to rely on it, where propagation alone gets nowhere", async () => {
  const program = PROGRAMS.cover(new Generator(1), 90);
  const options = { shortcuts: { ...SHORTCUTS, proof: false, pricedObjective: false }, nodeLimit: 3e5 };
  const { status, best } = await finished(modelFor(program), options);
  expect([status, best]).toEqual(["optimal", [optimumOf(program)]]);
  options.shortcuts.relaxation = false;
  expect((await finished(modelFor(program), options)).status).toBe("stopped");
});

test("a dive reaches the bottom, though another thread finds a better solution at every pause", () => {
  const shortcuts = { ...SHORTCUTS, branching: false };
  for (const name of ["greedy", "stable", "shuffled", "focused", "forgetful", "byVariables", "probing", "walks"])
    shortcuts[name] = false;
  const thresholds = { ...THRESHOLDS, slice: 2e5, firstRelaxation: 0, firstCuts: Infinity };
  const solver = preparedSolver(modelFor(PROGRAMS.cover(new Generator(1), 400)), { free: true, shortcuts, thresholds });
  solver.load({ path: [], plan: "free" });
  let pauses = 0;
  while (pauses < 1000 && solver.run() === "paused") solver.tighten([1e6 - pauses++]);
  expect(pauses).toBeGreaterThan(10);
  expect(solver.best[0]).toBeLessThan(1.25 * solver.floor[0]);
});

test("a gap stops the run once the bound is that near", async () => {
  const { status, best, bound } = await finished(modelFor(PROGRAMS.knapsacks(new Generator(1))), {
    free: true,
    gap: 0.05,
  });
  expect(status).toBe("stopped");
  expect(bound[0]).toBeGreaterThanOrEqual(0.95 * best[0]);
  expect(bound[0]).toBeLessThan(best[0]);
});

test.runIf(IS_LONG)("a relaxation that is too large leaves relations out, and still gives a bound", () => {
  const g = new Generator(1);
  const costs = g.list(60, () => 2);
  const rows = g.list(40_000, () => [[...costs.keys()], costs.map(() => g.between(2, 9)), 90]);
  const model = modelFor({ costs, highs: costs.map(() => 5), rows });
  const { root, problem } = preparedSolver({ ...model, constraints: model.constraints.toReversed() }, { free: true });
  const { relaxation, engine } = root;
  root.load([]);
  relaxation.wake(engine.work + 1e9);
  do engine.refuel(1e6);
  while (engine.propagate() === OUT_OF_FUEL);
  expect(relaxation.solver.program.rows.length).toBeLessThan(35_000);
  expect(engine.store.min(problem.costs[0].x)).toBeGreaterThan(20);
});
