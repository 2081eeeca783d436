import { deepStrictEqual, ok } from "node:assert";
import { expect, test } from "vitest";
import { Random } from "../../src/search/random.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { check, isTrueOf, prove } from "../support/certify.js";
import { enumerate } from "../support/enumerate.js";
import { IS_LONG } from "../support/length.js";
import { modelOf, randomRecords } from "../support/random-model.js";
import { drawnShortcuts } from "../support/shortcuts.js";

// Another run: MODELS=1000 FIRST_SEED=50000 npx vitest run proofs/random-models
const MODELS = Number(process.env.MODELS ?? (IS_LONG ? 20_000 : 150));
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

async function certify(seed: number, model): Promise<string[]> {
  const random = new Random(seed);
  const expected = enumerate(model);
  const thresholds = { ...THRESHOLDS, maxSpanWithHoles: [32, Infinity][random.below(2)] };
  const common = { thresholds, shortcuts: drawnShortcuts(seed) };
  const statuses: string[] = [];
  for (const options of [
    { learn: (["on", "off"] as const)[random.below(2)] },
    { free: true, limit: random.below(4) === 0 ? 1 : Infinity },
  ]) {
    const { run, records, solutions } = await prove(model, { ...common, ...options });
    const claim = check(model, records);
    ok(isTrueOf(model, claim, expected));
    if (run.status !== "solved") deepStrictEqual(claim.status, run.status);
    if (!options.free) deepStrictEqual(solutions, expected);
    statuses.push(claim.status);
  }
  return statuses;
}

test(`${MODELS} random models are certified`, { timeout: 0 }, async () => {
  const statuses = new Set<string>();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + MODELS; seed++) {
    const records = randomRecords(seed, { long: seed % 5 === 0 });
    try {
      for (const status of await certify(seed, modelOf(records))) statuses.add(status);
    } catch (cause) {
      throw new Error(`seed ${seed}:\n${records.map((record) => JSON.stringify(record)).join("\n")}`, { cause });
    }
  }
  expect([...statuses].sort()).toEqual(["complete", "optimal", "stopped", "unsatisfiable"]);
});
