import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import type { Model } from "../../src/ir/model.js";
import type { SearchOptions } from "../../src/search/options.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { allAssignments, enumerate, essenceOf } from "../support/enumerate.js";
import { cases } from "../support/length.js";
import { modelOf, randomRecords } from "../support/random-model.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { solveAll } from "../support/solve.js";

// A longer run: MODELS=20000 npx vitest run random-models
const MODELS = Number(process.env.MODELS ?? cases(400));
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

const wide = { thresholds: { ...THRESHOLDS, maxSpanWithHoles: 32 } };
const SAME_SEQUENCE: SearchOptions[] = [
  { learn: "off", ...wide },
  { learn: "on", ...wide },
  { learn: "off" },
  { learn: "on" },
  { learn: "auto", preprocess: "SACBounds_limit" },
  { learn: "on", preprocess: "SAC" },
  { preprocess: "SSAC" },
  { preprocess: "SSACBounds" },
  { nodeConsistency: "SACBounds" },
  { fullPropagation: true },
];
const ANY_SEQUENCE = [
  { free: true },
  { free: true, plan: "free", ...wide },
  { free: true, plan: "free" },
  { free: true, plan: "free", seed: 5 },
  { free: true, learn: "off" },
  { varOrder: "sdf", learn: "on" },
  { varOrder: "ldf", valOrder: "descend" },
  { varOrder: "srf-random", seed: 3, learn: "on" },
  { varOrder: "wdeg", learn: "on" },
  { varOrder: "conflict" },
  { varOrder: "random" },
];

function check(model: Model, shortcuts): number {
  const expected = enumerate(model);
  for (const options of SAME_SEQUENCE)
    deepStrictEqual([options, solveAll(model, { ...options, shortcuts })], [options, expected]);
  const valid = new Set(allAssignments(model).map(String));
  for (const options of ANY_SEQUENCE) {
    const found = solveAll(model, { ...options, shortcuts });
    deepStrictEqual([options, found.filter((solution) => !valid.has(String(solution)))], [options, []]);
    deepStrictEqual([options, essenceOf(model, found)], [options, essenceOf(model, expected)]);
  }
  return expected.length;
}

test(`${MODELS} random models agree with enumeration in every mode`, { timeout: 0 }, () => {
  let solvable = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + MODELS; seed++) {
    const records = randomRecords(seed);
    try {
      if (check(modelOf(records), drawnShortcuts(seed)) > 0) solvable++;
    } catch (cause) {
      throw new Error(`seed ${seed}:\n${records.map((record) => JSON.stringify(record)).join("\n")}`, { cause });
    }
  }
  expect(solvable).toBeGreaterThan(MODELS / 4);
});
