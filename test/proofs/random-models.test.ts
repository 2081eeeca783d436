import { deepStrictEqual, ok } from "node:assert";
import { expect, test } from "vitest";
import { Reducer } from "../../src/engine/learning/reducer.js";
import { Ledger } from "../../src/prover/relaxation/ledger.js";
import { Lemmas } from "../../src/prover/relaxation/lemmas.js";
import { LearningTrials } from "../../src/search/ordered/learning-trials.js";
import { Random } from "../../src/search/random.js";
import { Solver } from "../../src/search/solver.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { SHAPES } from "../propagators/shapes/all.js";
import { check, isTrueOf, prove } from "../support/certify.js";
import { addCost, costlyModel } from "../support/costly-model.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate } from "../support/enumerate.js";
import { IS_LONG } from "../support/length.js";
import { plantedModel } from "../support/planted-model.js";
import { Generator, modelOf, NAMES, randomModel } from "../support/random-model.js";
import { runAll } from "../support/runs.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { tangledModel } from "../support/tangled-model.js";

// Another run: MODELS=1000 FIRST_SEED=50000 npx vitest run proofs/random-models
const MODELS = Number(process.env.MODELS ?? (IS_LONG ? 20_000 : 60));
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

const EAGER = { firstRelaxation: 1, firstCuts: 0, relaxedShare: 1e9, firstTactic: 3e4 };

async function forSeeds(count: number, body: (seed: number) => Promise<void>) {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
    await body(seed).catch((cause) => {
      throw new Error(`seed ${seed}: ${cause.message}`, { cause });
    });
  }
}

/** Certifies a model in its own order and freely. `expected` has its solutions. Gives what was proved. */
async function certify(seed: number, model, expected, thresholds, shortcuts = drawnShortcuts(seed)) {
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
      shortcuts,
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

/** One constraint of the catalogue, perhaps reified, with a cost for each variable. */
function costOfConstraint(seed: number) {
  const g = new Generator(seed, { maxAssignments: 100, long: seed % 7 === 0 });
  const constraint = g.constraint(1, NAMES[seed % NAMES.length]);
  g.add(g.chance(70) ? constraint : { name: "reify", args: [constraint, g.term(true)] });
  addCost(
    g,
    g.variables.map(({ name }) => name),
  );
  return g.model();
}

test("so are models with the relaxation and its rounding cuts at work", { timeout: 0 }, async () => {
  const events = [countCalls(Ledger, "noteSum"), countCalls(Lemmas, "evidenceOfRounding")];
  await forSeeds(IS_LONG ? MODELS / 10 : MODELS, async (seed) => {
    const model = seed % 3 === 0 ? costOfConstraint(seed / 3) : costlyModel(seed);
    const thresholds = { ...tinyThresholds(new Random(seed)), ...(seed % 5 > 0 && EAGER) };
    await certify(seed, model, enumerate(model), thresholds, seed % 4 === 0 ? drawnShortcuts(seed) : SHORTCUTS);
  });
  expect(events.map(({ count }) => count)).not.toContain(0);
});

/** Clusters of three tempt the relaxation into subtours. A node may have only one way out, or be skipped at a price. */
function clusteredTour(seed: number) {
  const g = new Generator(seed);
  const nodes = [...Array(g.between(7, 10)).keys()];
  const successors = nodes.map((from) => (from === 0 && g.chance(30) ? 4 : g.variable(nodes)));
  const lengths = nodes.map((from) => {
    const distance = (to) => (to === from ? 20 : 8 * Math.abs(Math.floor(to / 3) - Math.floor(from / 3)));
    const row = nodes.map((to) => distance(to) + g.between(0, 3));
    const length = g.variable([...new Set(row)].sort((a, b) => a - b));
    g.add({ name: "element", args: [row, successors[from], length] });
    return length;
  });
  g.add({ name: g.pick(["circuit", "subcircuit"] as const), args: [successors] });
  const cost = g.variable([...Array(200).keys()]);
  g.add({ name: "sumeq", args: [lengths, cost] });
  g.records.push({ type: "search", vars: g.variables.map(({ name }) => name) });
  g.records.push({ type: "objective", direction: "minimise", value: cost });
  return g.model();
}

test("and tours, with subtour cuts", { timeout: 0 }, async () => {
  const cuts = countCalls(Lemmas, "tourLemma");
  await forSeeds(Math.max(4, MODELS / 400), async (seed) => {
    const model = clusteredTour(seed);
    const thresholds = { ...THRESHOLDS, ...EAGER, maxLemmas: seed % 2 === 0 ? 20 : Infinity };
    const { records } = await prove(model, { free: seed % 4 === 3, thresholds });
    const { run } = await runAll(model, { free: true, threads: 1 });
    expect(check(model, records)).toMatchObject({ status: "optimal", objective: run.best[0] });
  });
  expect(cuts.count).toBeGreaterThan(0);
});

test("numbers of facts are used again once there are too many", async () => {
  const model = clusteredTour(1);
  const { records } = await prove(model, { learn: "on", thresholds: { ...THRESHOLDS, slice: 100, maxFacts: 5 } });
  expect(records.filter(({ type, id }) => type === "fact" && id === 1).length).toBeGreaterThan(3);
  expect(check(model, records).status).toBe("optimal");
});

test.each([
  [4096, true],
  [4097, false],
])("a lookup among variables whose result spans %i is relaxed: %s", async (span, isRelaxed) => {
  const variable = (name, low, high) => ({ type: "var", name, kind: "bound", domain: [[low, high]] });
  const constraint = (name, ...args) => ({ type: "constraint", name, args });
  const model = modelOf([
    variable("i", 0, 2),
    variable("x", 0, span),
    variable("result", 0, span),
    variable("cost", 0, 2 * span),
    constraint("element", [2000, "x", 0], "i", "result"),
    constraint("ineq", 1000, "x", 0),
    constraint("weightedsumeq", [1000, 1], ["i", "result"], "cost"),
    { type: "objective", direction: "minimise", value: "cost" },
  ]);
  const { records } = await prove(model, { thresholds: { ...THRESHOLDS, ...EAGER } });
  expect(check(model, records)).toMatchObject({ status: "optimal", objective: 2000 });
  expect(records.some(({ cases }) => cases?.length === 3)).toBe(isRelaxed);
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
