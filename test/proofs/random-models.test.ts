import { deepStrictEqual, ok } from "node:assert";
import { expect, test } from "vitest";
import { Reducer } from "../../src/engine/learning/reducer.js";
import { LearningTrials } from "../../src/search/ordered/learning-trials.js";
import { Random } from "../../src/search/random.js";
import { Solver } from "../../src/search/solver.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { SHAPES } from "../propagators/shapes/all.js";
import { check, isTrueOf, prove } from "../support/certify.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate } from "../support/enumerate.js";
import { IS_LONG } from "../support/length.js";
import { plantedModel } from "../support/planted-model.js";
import { Generator, randomModel } from "../support/random-model.js";
import { runAll } from "../support/runs.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { tangledModel } from "../support/tangled-model.js";

// Another run: MODELS=1000 FIRST_SEED=50000 npx vitest run proofs/random-models
const MODELS = Number(process.env.MODELS ?? (IS_LONG ? 20_000 : 60));
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

async function forSeeds(count: number, body: (seed: number) => Promise<void>) {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
    await body(seed).catch((cause) => {
      throw new Error(`seed ${seed}: ${cause.message}`, { cause });
    });
  }
}

/** Certifies a model in its own order and freely. `expected` has its solutions. Gives what was proved. */
async function certify(seed: number, model, expected, thresholds) {
  const random = new Random(seed);
  const pick = (...items) => items[random.below(items.length)];
  const statuses: string[] = [];
  for (const mode of [
    { learn: pick("auto", "auto", "on", "off") },
    pick({ free: true }, { free: true }, { varOrder: "wdeg" }),
  ]) {
    const stop = pick({}, {}, {}, {}, {}, { limit: pick(1, 1, 3) }, { nodeLimit: 1 + random.below(20) });
    const { run, records, found } = await prove(model, {
      ...mode,
      ...stop,
      thresholds,
      shortcuts: drawnShortcuts(seed),
    });
    const claim = check(model, records);
    const isWhole = run.status !== "solved" && run.status !== "stopped";
    ok(isTrueOf(model, claim, expected));
    if (isWhole) deepStrictEqual(claim.status, run.status);
    if (mode.learn && model.domains.length > 0)
      deepStrictEqual(found, isWhole ? expected : expected.slice(0, found.length));
    statuses.push(claim.status);
  }
  return statuses;
}

test(`${MODELS} random models over the whole catalogue are certified`, { timeout: 0 }, async () => {
  const statuses = new Set<string>();
  await forSeeds(MODELS, async (seed) => {
    const model = randomModel(seed, { long: seed % 5 === 0, maxAssignments: 200 });
    const thresholds = { ...THRESHOLDS, firstKernel: Infinity, maxSpanWithHoles: seed % 2 === 0 ? 32 : Infinity };
    for (const status of await certify(seed, model, enumerate(model), thresholds)) statuses.add(status);
  });
  expect([...statuses].sort()).toEqual(["complete", "optimal", "stopped", "unsatisfiable"]);
});

test.runIf(IS_LONG)("proofs hold through trials, reductions and changes of search", { timeout: 0 }, async () => {
  const events = [
    countCalls(LearningTrials, "beginTrial"),
    countCalls(Reducer, "reduce"),
    countCalls(Solver, "endTurn"),
  ];
  await forSeeds(MODELS / 40, async (seed) => {
    const model = seed % 4 === 0 ? plantedModel(seed, 11) : tangledModel(seed);
    await certify(seed, model, enumerate(model), tinyThresholds(new Random(seed)));
  });
  expect(events.map(({ count }) => count)).not.toContain(0);
});

// These are too large to enumerate, so the solver without a proof is the judge.
test.runIf(IS_LONG).each(SHAPES)("a proof follows %s", { timeout: 0 }, async (_, { make }) => {
  await forSeeds(Math.ceil(MODELS / 4000), async (seed) => {
    const generator = new Generator(seed, { spread: "small" });
    make(generator);
    const model = generator.model();
    const limits = { limit: 30, nodeLimit: 2000 };
    const { found } = await runAll(model, limits);
    for (const mode of [{ learn: "on" }, { learn: "on", varOrder: "random" }, { learn: "off", varOrder: "sdf" }]) {
      const proved = await prove(model, { ...limits, ...mode, seed });
      expect(check(model, proved.records).solutions).toBe(proved.found.length);
      const common = mode.varOrder ? 0 : Math.min(found.length, proved.found.length);
      expect(proved.found.slice(0, common)).toEqual(found.slice(0, common));
    }
  });
});
