// A run of a week passes 2^31 and 2^32 in every counter that grows with time. These start each just below.
// Activities are rescaled long before, and every `number` field is exact up to 2^53, in the kernel too.
import { describe, expect, test } from "vitest";
import { CheckpointFormat } from "../../src/run/checkpoint.js";
import { BEGINNING } from "../../src/run/standing.js";
import { ActivityHeap } from "../../src/search/free/activity-heap.js";
import { LubyRestarts } from "../../src/search/free/restarts.js";
import { Strides } from "../../src/search/ordered/strides.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { IS_LONG } from "../support/length.js";
import { modelOf } from "../support/random-model.js";
import { runAll } from "../support/runs.js";
import { golomb, QUEENS_COUNTS, queens } from "../support/sized-models.js";
import { collect, preparedSolver } from "../support/solve.js";

const OFTEN = { firstReduction: 20, restartInterval: 2, firstTactic: 2e3, firstWalk: 1e3, firstTurn: 2e4, slice: 5e3 };

/** Each sets some counters of a solver that has done nothing yet. */
const COUNTERS = {
  "stamps of conflicts": ({ root }, age) => {
    root.learner.analyser.explainer.stamp = (age + 1) | 0;
  },
  nodes: (solver, age) => {
    solver.byModel.tree.nodes = solver.freeSearch().search.nodes = age;
  },
  work: ({ engine }, age) => {
    engine.granted += age;
  },
  "work on learnt clauses": ({ engine, root }, age) => {
    engine.clauses.learntWork = root.learner.reducer.lastLearntWork = age;
  },
};

function traceOf(options, setCounters, age) {
  const solver = preparedSolver(modelOf(golomb(7)), options);
  setCounters(solver, age);
  const { nodes } = solver;
  solver.load();
  const length = collect(solver).at(-1)[6];
  return { length, nodes: solver.nodes - nodes, clauses: solver.root.learner.reducer.count };
}

describe.each(IS_LONG ? [2 ** 31 - 9, 2 ** 32 - 9] : [2 ** 31 - 9])("from %i", (age) => {
  test.each(Object.keys(COUNTERS))("the count of %s", (name) => {
    for (const [mode, firstKernel] of [
      [{ learn: "on" }, 0],
      [{ free: true }, 0],
      [{ free: true }, Infinity],
    ]) {
      const options = { ...mode, thresholds: { ...THRESHOLDS, ...OFTEN, firstKernel } };
      const [young, old] = [0, age].map((it) => traceOf(options, COUNTERS[name], it));
      expect(young.length).toBe(25);
      // Patience grows with all the work so far, so that count alone may steer search.
      if (name === "work") expect([old.length, old.clauses < 3 * young.clauses + 100]).toEqual([25, true]);
      else expect(old).toEqual(young);
    }
  });

  test("the totals of a run, through its checkpoint", async () => {
    const model = modelOf(queens(8));
    const format = new CheckpointFormat(model, {});
    const from = format.read(format.write({ ...BEGINNING, solutions: age, nodes: age }));
    const [young, old] = await Promise.all(
      [BEGINNING, from].map((it) => runAll(model, { from: it, terms: [], threads: 1 })),
    );
    expect([old.run.solutions, old.run.nodes]).toEqual([age + QUEENS_COUNTS[8], age + young.run.nodes]);
  });

  test("the count of restarts", () => {
    const restarts = Object.assign(new LubyRestarts(1), { count: age });
    for (let i = 0; i < 20; i++) {
      Object.assign(restarts, { conflicts: Infinity }).onRestart();
      expect(Math.log2(restarts.limit)).toSatisfy(Number.isInteger);
    }
  });
});

test("a streak of strides", () => {
  const strides = new Strides(1, 32);
  strides.notes.set([0, 0, 2 ** 31 - 1]);
  expect(strides.next(0, 1, 1000)).toBe(2);
});

test("activities keep their order for ever", () => {
  const heap = new ActivityHeap(3);
  for (let conflict = 0; conflict < 30_000; conflict++) {
    for (let bumps = 0; bumps < 2; bumps++) heap.bump(2);
    heap.bump(1);
    heap.decay();
  }
  expect([heap.top(), heap.activities[2] / heap.activities[1]]).toEqual([2, expect.closeTo(2)]);
});
