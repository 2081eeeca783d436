// Runs repeat exactly, so the kernel must give the same solutions as JavaScript, after the same nodes and work.

import { deepStrictEqual } from "node:assert";
import { expect, onTestFinished, test, vi } from "vitest";
import { grown } from "../../src/engine/int-list.js";
import { Propagator } from "../../src/engine/propagator.js";
import { KERNEL_CLASSES } from "../../src/search/kernel-classes.js";
import { Random } from "../../src/search/random.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { SHAPES } from "../propagators/shapes/all.js";
import { costlyModel } from "../support/costly-model.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { plantedModel } from "../support/planted-model.js";
import { Generator, modelOf, NAMES } from "../support/random-model.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { golomb, queens } from "../support/sized-models.js";
import { collect, preparedSolver } from "../support/solve.js";
import { tangledModel } from "../support/tangled-model.js";

const MODES = [
  { learn: "on" },
  { free: true },
  { learn: "on", valOrder: "random", varOrder: "domoverwdeg" },
  { learn: "auto" },
  { learn: "on", varOrder: "srf", valOrder: "median" },
  { free: true, seed: 3 },
  { learn: "off", preprocess: "SACBounds", valOrder: "descend" },
];

const met = new Set();
const grewInKernel = new Set();

function growingArraysOf({ problem: { engine }, root: { madeLearner } }) {
  return {
    trail: engine.store.trail,
    values: engine.trailed.values,
    trailOfValues: engine.trailed.trail,
    marks: engine.marks.items,
    arena: engine.clauses.arena,
    pool: engine.clauses.watches.pool,
    notes: madeLearner?.analyser.notes,
    history: madeLearner?.analyser.explainer.history.notes,
  };
}

function traceOf(model, options, maxNodes) {
  const solver = preparedSolver(model, options);
  const lengths = Object.fromEntries(
    Object.entries(growingArraysOf(solver)).map(([name, it]) => [name, it?.length ?? 0]),
  );
  solver.load();
  const solutions = collect(solver, maxNodes);
  const { engine } = solver.problem;
  for (const { constructor: kind, inner } of engine.propagators) met.add(kind).add(inner?.constructor);
  for (const [name, array] of Object.entries(growingArraysOf(solver)))
    if (array?.length > lengths[name] && array.buffer instanceof SharedArrayBuffer) grewInKernel.add(name);
  return { isInKernel: Object.hasOwn(engine, "propagate"), solutions, nodes: solver.nodes, work: solver.work };
}

function checkLockstep(model, seed, maxNodes = 300, given = {}) {
  const thresholds = { ...tinyThresholds(new Random(seed)), ...given, slice: 2000, kernelRoom: Infinity };
  const [plain, translated] = [Infinity, 0].map((firstKernel) =>
    traceOf(model, { ...MODES[seed % MODES.length], thresholds: { ...thresholds, firstKernel } }, maxNodes),
  );
  deepStrictEqual({ seed, ...translated }, { seed, ...plain, isInKernel: true });
}

test("every constraint, plain and reified", () => {
  for (const seed of seeds(cases(12) * NAMES.length)) {
    const generator = new Generator(seed, { maxAssignments: 1e5, long: seed % 3 === 0 });
    const constraint = generator.constraint(1, NAMES[seed % NAMES.length]);
    generator.add(generator.chance(50) ? constraint : { name: "reify", args: [constraint, generator.term(true)] });
    checkLockstep(generator.model(), generator.random.below(1000));
  }
});

test("the shapes that reach each propagator", () => {
  for (const [, { make }] of SHAPES) {
    for (const seed of seeds(cases(20))) {
      const generator = new Generator(seed, { spread: "small" });
      const { maxSpanWithHoles } = make(generator);
      checkLockstep(generator.model(), seed, undefined, maxSpanWithHoles && { maxSpanWithHoles });
    }
  }
});

test("models with many conflicts", () => {
  for (const seed of seeds(cases(200))) checkLockstep(tangledModel(seed), seed);
  for (const seed of seeds(cases(200))) checkLockstep(costlyModel(seed), seed);
  for (const seed of seeds(cases(35))) checkLockstep(plantedModel(seed, 32), seed, 1000);
});

test("the tests above met every registered propagator", () => {
  const propagators = Object.values(KERNEL_CLASSES).filter((it) => it.prototype instanceof Propagator);
  expect(propagators.filter((it) => !met.has(it)).map(({ name }) => name)).toEqual([]);
});

test("they made every array that can grow do so in the kernel", () => {
  const names = Object.keys(growingArraysOf(preparedSolver(modelOf(queens(4)), {})));
  expect([...grewInKernel].sort()).toEqual(names.sort());
});

test("trailed state that outgrows its room in a call from JavaScript is still undone", () => {
  const { engine } = preparedSolver(modelOf(queens(4)), { thresholds: { ...THRESHOLDS, firstKernel: 0 } }).problem;
  const address = engine.trailed.allocate(100, 7);
  engine.pushLevel();
  for (let i = 0; i < 100; i++) engine.trailed.set(address + i, 0);
  engine.backtrack(0);
  expect(Object.hasOwn(engine, "propagate")).toBe(true);
  expect(new Set(engine.trailed.values.subarray(address, address + 100))).toEqual(new Set([7]));
});

test("only a run that proves long moves, and it goes on in JavaScript if it cannot", () => {
  expect(traceOf(modelOf(queens(4)), {}, Infinity).isInKernel).toBe(false);
  const moved = traceOf(modelOf(golomb(8)), {}, Infinity);
  expect(moved.isInKernel).toBe(true);
  const refusal = vi.spyOn(WebAssembly, "Memory").mockImplementation(function refuse() {
    throw new RangeError("could not allocate memory");
  });
  const stayed = traceOf(modelOf(golomb(8)), {}, Infinity);
  refusal.mockRestore();
  expect(stayed).toEqual({ ...moved, isInKernel: false });
});

test("a search on very many variables stays in JavaScript, where its choice points are small", () => {
  const thresholds = { ...THRESHOLDS, firstKernel: 0 };
  const models = [1000, 160_000].map((size) => modelOf([{ type: "var", name: "v", kind: "bool", shape: [size] }]));
  expect(models.map((model) => traceOf(model, { thresholds }, 10).isInKernel)).toEqual([true, false]);
});

test.each(MODES)("an engine that outgrows the kernel midway takes the same steps in JavaScript: %o", (options) => {
  const traceWith = (outgrow) => {
    const solver = preparedSolver(modelOf(golomb(7)), {
      ...options,
      thresholds: { ...THRESHOLDS, firstKernel: 0, slice: 500 },
    });
    solver.load();
    const early = collect(solver, 20);
    outgrow(solver.root.accelerator);
    const solutions = early.concat(collect(solver, 500));
    return { isInKernel: Object.hasOwn(solver.problem.engine, "propagate"), solutions, work: solver.work };
  };
  const stayed = traceWith(() => {});
  expect(stayed.isInKernel).toBe(true);
  expect(traceWith((accelerator) => Object.assign(accelerator, { room: 0 }))).toEqual({ ...stayed, isInKernel: false });
});

test("an engine for which the kernel cannot get memory goes on in JavaScript", () => {
  const solver = preparedSolver(modelOf(queens(8)), { thresholds: { ...THRESHOLDS, firstKernel: 1e4 } });
  const { engine } = solver.problem;
  engine.clauses.arena = grown(engine.clauses.arena, 2 ** 22);
  const refusal = vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(() => {
    throw new RangeError("Unable to grow instance memory");
  });
  onTestFinished(() => refusal.mockRestore());
  solver.load();
  expect(collect(solver)).toHaveLength(92);
  expect([Object.hasOwn(engine, "propagate"), refusal.mock.calls.length]).toEqual([false, 1]);
});

test.each([{ free: true }, { learn: "auto" }])(
  "the kernel's heap, which is never freed, stops growing: %o",
  (options) => {
    const often = {
      firstTactic: 1e4,
      restartInterval: 2,
      firstReduction: 100,
      firstTrial: 1e4,
      trialGap: 1e4,
      trialSample: 1e3,
    };
    const thresholds = { ...THRESHOLDS, ...often, firstKernel: 0 };
    const solver = preparedSolver(modelOf(golomb(11)), { ...options, thresholds });
    const blocksAfter = (tasks) => {
      for (let task = 0; task < tasks; task++) {
        solver.load({ path: [{ variable: 3, relation: ">=", value: task, open: task % 2 === 0 }], plan: "both" });
        collect(solver, solver.nodes + 500);
      }
      return solver.root.accelerator.kernel.values.size;
    };
    const warm = blocksAfter(20);
    expect(blocksAfter(20) - warm).toBeLessThan(10);
  },
);
