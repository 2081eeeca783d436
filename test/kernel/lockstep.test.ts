// Runs repeat exactly, so the kernel must give the same solutions as JavaScript, after the same nodes and work.

import { deepStrictEqual } from "node:assert";
import { expect, test, vi } from "vitest";
import { grown } from "../../src/engine/int-list.js";
import { Propagator } from "../../src/engine/propagator.js";
import { KERNEL_CLASSES } from "../../src/search/kernel-classes.js";
import { Random } from "../../src/search/random.js";
import { THRESHOLDS } from "../../src/search/thresholds.js";
import { GLOBAL_SHAPES } from "../propagators/global-shapes.js";
import { SHAPES } from "../propagators/shapes.js";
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

function traceOf(model, options, maxNodes) {
  const solver = preparedSolver(model, options);
  solver.load();
  const solutions = collect(solver, maxNodes);
  const { engine } = solver.problem;
  for (const { constructor: kind, inner } of engine.propagators) met.add(kind).add(inner?.constructor);
  return { isInKernel: Object.hasOwn(engine, "propagate"), solutions, nodes: solver.nodes, work: solver.work };
}

function checkLockstep(model, seed, maxNodes = 300) {
  const thresholds = { ...tinyThresholds(new Random(seed)), slice: 2000 };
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
  for (const { make } of Object.values({ ...SHAPES, ...GLOBAL_SHAPES })) {
    for (const seed of seeds(cases(20))) {
      const generator = new Generator(seed, { spread: "small" });
      make(generator);
      checkLockstep(generator.model(), seed);
    }
  }
});

test("models with many conflicts", () => {
  for (const seed of seeds(cases(200))) checkLockstep(tangledModel(seed), seed);
  for (const seed of seeds(cases(35))) checkLockstep(plantedModel(seed, 32), seed, 1000);
});

test("the tests above met every registered propagator", () => {
  const propagators = Object.values(KERNEL_CLASSES).filter((it) => it.prototype instanceof Propagator);
  expect(propagators.filter((it) => !met.has(it)).map(({ name }) => name)).toEqual([]);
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

test("a search on very many variables stays in JavaScript, where its frames are small", () => {
  const thresholds = { ...THRESHOLDS, firstKernel: 0 };
  const models = [1000, 160_000].map((size) => modelOf([{ type: "var", name: "v", kind: "bool", shape: [size] }]));
  expect(models.map((model) => traceOf(model, { thresholds }, 10).isInKernel)).toEqual([true, false]);
});

test("an engine that is too large for the kernel goes on in JavaScript", () => {
  const solver = preparedSolver(modelOf(queens(8)), { thresholds: { ...THRESHOLDS, firstKernel: 1e4 } });
  const { engine } = solver.problem;
  engine.clauses.arena = grown(engine.clauses.arena, 2 ** 26);
  solver.load();
  expect(collect(solver)).toHaveLength(92);
  expect([Object.hasOwn(engine, "propagate"), engine.store.cells.buffer.byteLength]).toEqual([false, 2 ** 32]);
});

test.each([{ free: true }, { learn: "auto" }])(
  "the kernel's heap, which is never freed, stops growing: %o",
  (options) => {
    const thresholds = { ...THRESHOLDS, firstKernel: 0, firstTactic: 1e4, restartInterval: 2, firstReduction: 100 };
    const solver = preparedSolver(modelOf(golomb(11)), { ...options, thresholds });
    const heapAfter = (tasks) => {
      for (let task = 0; task < tasks; task++) {
        solver.load();
        collect(solver, solver.nodes + 500);
      }
      return solver.root.accelerator.kernel.heap.top;
    };
    const warm = heapAfter(20);
    expect(heapAfter(20) - warm).toBeLessThan(20_000);
  },
);
