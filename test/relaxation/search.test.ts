import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { Deductions } from "../../src/relaxation/deductions.js";
import { Pace } from "../../src/relaxation/pace.js";
import { CoreSums } from "../../src/search/free/cores/core-sums.js";
import { Reformulation } from "../../src/search/free/cores/reformulation.js";
import { Fractions } from "../../src/search/free/relaxed/fractions.js";
import { NearbyDives } from "../../src/search/free/relaxed/nearby-dives.js";
import { PseudoCosts } from "../../src/search/free/relaxed/pseudo-costs.js";
import { Random } from "../../src/search/random.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { costlyModel } from "../support/costly-model.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { solveAll } from "../support/solve.js";

/** The first two have the largest trees. */
const KINDS = ["graph", "knapsacks", undefined] as const;
const TACTICS = [
  "greedy",
  "branching",
  "diving",
  "nearbyDives",
  "cores",
  "nearby",
  "stable",
  "shuffled",
  "focused",
  "forgetful",
  "byVariables",
  "probing",
];
const only = (...names) => ({
  ...SHORTCUTS,
  ...Object.fromEntries(TACTICS.map((name) => [name, names.includes(name)])),
});

function checkFreeSearch(count, shortcuts, firstTactic) {
  for (const seed of seeds(count)) {
    const model = costlyModel(seed, KINDS[seed % KINDS.length]);
    const thresholds = { ...tinyThresholds(new Random(seed)), firstRelaxation: 0, firstTactic, firstKernel: Infinity };
    const found = solveAll(model, { free: true, plan: "free", shortcuts, thresholds });
    deepStrictEqual([seed, essenceOf(model, found)], [seed, essenceOf(model, enumerate(model))]);
  }
}

test.each([true, false])("search that follows the relaxation finds the optimum, with cuts: %s", (hasCuts) => {
  const events = [
    countCalls(Fractions, "solutionOf"),
    countCalls(PseudoCosts, "noteBranch"),
    countCalls(Deductions, "explain"),
    countCalls(NearbyDives, "nextCourse"),
  ];
  const cuts = { gomoryCuts: hasCuts, roundingCuts: hasCuts, coverCuts: hasCuts, cliqueCuts: hasCuts };
  checkFreeSearch(cases(320), { ...only("branching", "diving", "nearbyDives"), ...cuts }, 3e4);
  expect(Math.min(...events.map(({ count }) => count))).toBeGreaterThan(0);
});

test("so does core-guided search", () => {
  const events = [countCalls(Reformulation, "relax"), countCalls(CoreSums, "explain")];
  checkFreeSearch(cases(640), only("cores"), 1000);
  expect(Math.min(...events.map(({ count }) => count))).toBeGreaterThan(3);
});

test("in the model's order the relaxation only prunes, so the sequence of solutions stays", () => {
  const refutations = countCalls(Pace, "afterRun", Infinity, (isRefuted) => isRefuted);
  for (const seed of seeds(cases(320))) {
    const model = costlyModel(seed, KINDS[seed % KINDS.length]);
    const thresholds = { ...tinyThresholds(new Random(seed)), firstRelaxation: 1, relaxedShare: 1e9 };
    const found = solveAll(model, { learn: seed % 2 === 0 ? "on" : "off", plan: "ordered", thresholds });
    deepStrictEqual([seed, found], [seed, enumerate(model)]);
  }
  expect(refutations.count).toBeGreaterThan(3);
});
