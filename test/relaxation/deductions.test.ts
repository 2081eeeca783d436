// Whatever the relaxation deduces must hold in every solution that its reason allows.
import { ok } from "node:assert";
import { expect, onTestFinished, test, vi } from "vitest";
import { AFTER, BEFORE, CAUSE, CELL, ENTRY, isBound } from "../../src/engine/cells.js";
import { CONFLICT, OUT_OF_FUEL } from "../../src/engine/engine.js";
import { Explainer } from "../../src/engine/learning/explainer.js";
import { isFalseAt } from "../../src/engine/literal.js";
import { Deductions } from "../../src/relaxation/deductions.js";
import { Pool } from "../../src/relaxation/pool.js";
import { Simplex } from "../../src/relaxation/simplex/simplex.js";
import { deny, keeping } from "../../src/search/free/decision.js";
import { Random } from "../../src/search/random.js";
import { ROOT_LEVEL } from "../../src/search/root.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { addCost, costlyModel } from "../support/costly-model.js";
import { countCalls } from "../support/count-calls.js";
import { allAssignments } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { Generator, NAMES } from "../support/random-model.js";
import { preparedSolver } from "../support/solve.js";

const CUTS = [
  ["gomoryCuts", "knapsacks"],
  ["roundingCuts", "fixedCharges"],
  ["roundingCuts", "knapsacks"],
  ["coverCuts", "knapsacks"],
  ["cliqueCuts", "graph"],
  ["subtourCuts", "tour"],
] as const;
const MAX_SOLUTIONS = 200;

function propagates(engine) {
  for (;;) {
    engine.refuel(1e8);
    const outcome = engine.propagate();
    if (outcome !== OUT_OF_FUEL) return outcome !== CONFLICT;
  }
}

/** The engine's cells at some of the solutions. */
function statesOf({ problem }, random) {
  const { engine, model, blocks } = problem;
  const choices = blocks.flatMap((block) => block.choices);
  return random
    .shuffled(allAssignments(model))
    .slice(0, MAX_SOLUTIONS)
    .map((values) => {
      engine.pushLevel();
      for (const { x, variable, sign, offset } of choices)
        ok(engine.store.assign(x, sign * (values[variable] - offset), 0));
      ok(propagates(engine));
      const cells = engine.store.cells.slice();
      engine.backtrack(ROOT_LEVEL);
      return cells;
    });
}

/** Dives at random, with the relaxation at every node. */
function checkDeductions(model, seed, shortcuts = SHORTCUTS) {
  const random = new Random(seed);
  const thresholds = {
    ...THRESHOLDS,
    firstKernel: Infinity,
    firstCuts: 0,
    maxSpanWithHoles: seed % 3 === 0 ? 32 : Infinity,
  };
  const solver = preparedSolver(model, { shortcuts, thresholds });
  const { engine, relaxation } = solver.root;
  const { store } = engine;
  if (!relaxation || !solver.root.load([])) return;
  const states = statesOf(solver, random);
  const explainer = new Explainer(engine);
  const { reason } = explainer;
  const statesOfReason = () => {
    const facts = reason.literals.items.slice(0, reason.literals.length);
    const holdsIn = (cells) => facts.every((cell, at) => at % 2 === 1 || isFalseAt(cell, facts[at + 1], cells[cell]));
    reason.literals.length = 0;
    ok(holdsIn(store.cells), `seed ${seed}: a reason is not true`);
    return states.filter(holdsIn);
  };
  const relax = () => {
    const start = store.top;
    relaxation.wake(engine.work + 1e7);
    const holds = propagates(engine);
    explainer.beginConflict();
    reason.rootTime = engine.endOfLevel(ROOT_LEVEL);
    for (let entry = start; entry < store.top; entry += ENTRY) {
      if (store.trail[entry + CAUSE] !== relaxation.id) continue;
      const [cell, before, after] = [CELL, BEFORE, AFTER].map((field) => store.trail[entry + field]);
      const operand = isBound(cell) ? after : before ^ after;
      if (engine.level > ROOT_LEVEL) explainer.explainEntry(entry, operand);
      ok(
        statesOfReason().every((cells) => isFalseAt(cell, operand, cells[cell])),
        `seed ${seed}: a solution is lost`,
      );
    }
    if (holds || store.cause !== relaxation.id) return holds;
    explainer.explainConflict();
    ok(statesOfReason().length === 0, `seed ${seed}: a false conflict`);
    return false;
  };
  const variables = solver.problem.blocks.flatMap((block) => block.choices.map(({ x }) => x));
  const { x: cost, sign } = solver.problem.costs[0];
  for (let dive = 0; dive < 6 && relax(); dive++) {
    for (let x = cost; x !== undefined; x = random.shuffled(variables).find((it) => !store.isFixed(it))) {
      if (store.isFixed(x)) continue;
      const cut = store.min(x) + random.below(1 + random.below(store.max(x) - store.min(x)));
      const { cell, operand } = keeping(store, x, cut, x === cost ? sign < 0 : random.below(2) === 0);
      engine.pushLevel();
      if (!deny(store, cell, operand) || !propagates(engine) || !relax()) break;
    }
    engine.backtrack(ROOT_LEVEL);
  }
}

test("on every constraint, plain and reified", () => {
  const explained = countCalls(Deductions, "explain");
  for (const seed of seeds(cases(16) * NAMES.length)) {
    const g = new Generator(seed, { maxAssignments: 60, long: seed % 7 === 0 });
    const constraint = g.constraint(1, NAMES[seed % NAMES.length]);
    g.add(g.chance(70) ? constraint : { name: "reify", args: [constraint, g.term(true)] });
    addCost(
      g,
      g.variables.map(({ name }) => name),
    );
    checkDeductions(g.model(), seed);
  }
  expect(explained.count).toBeGreaterThan(5);
});

test.each(CUTS)("with %s, on %s", (kind, models) => {
  const shortcuts = { ...SHORTCUTS, ...Object.fromEntries(CUTS.map(([name]) => [name, name === kind])) };
  const rounds = countCalls(Pool, "admitCuts", Infinity, (cuts) => cuts.length > 0);
  for (const seed of seeds(cases(160))) checkDeductions(costlyModel(seed, models), seed, shortcuts);
  expect(rounds.count).toBeGreaterThan(0);
});

test("with a simplex that returns garbage", () => {
  const random = new Random(1);
  const garbage = (value) => {
    const wild = [0, -value, 1e-9, 1e300, -1e17, Number.NaN, Infinity][random.below(60)];
    return wild ?? (random.below(3) > 0 ? value : (random.below(2001) - 1000) / 100);
  };
  const spies = ["duals", "ray", "isolating"].map((name) => {
    const honest = Simplex.prototype[name];
    return vi.spyOn(Simplex.prototype, name).mockImplementation(function (...args) {
      return honest.apply(this, args)?.map(garbage);
    });
  });
  const { solve } = Simplex.prototype;
  spies.push(
    vi.spyOn(Simplex.prototype, "solve").mockImplementation(function (...args) {
      const status = solve.apply(this, args);
      if (random.below(8) === 0) this.values.set(this.values.map(garbage));
      return ["optimal", "infeasible", "cut-off"][random.below(12)] ?? status;
    }),
  );
  onTestFinished(() => vi.restoreAllMocks());
  const explained = countCalls(Deductions, "explain");
  for (const seed of seeds(cases(320))) {
    checkDeductions(costlyModel(seed), seed);
    for (const spy of spies) spy.mockClear();
  }
  expect(explained.count).toBeGreaterThan(5);
});
