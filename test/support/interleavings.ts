// Whole runs, with every threshold shrunk, under a scheduler that a seed decides.
import { deepStrictEqual, ok } from "node:assert";
import type { Model } from "../../src/ir/model.js";
import { CheckpointFormat } from "../../src/run/checkpoint.js";
import { Run, type RunOptions } from "../../src/run/run.js";
import { BEGINNING, type Standing } from "../../src/run/standing.js";
import { isCheaper } from "../../src/search/costs.js";
import { Random } from "../../src/search/random.js";
import { checkArrivingBounds } from "./arriving-bounds.js";
import { costlyModel } from "./costly-model.js";
import { allAssignments, costsOf, enumerate, essenceOf } from "./enumerate.js";
import { randomModel } from "./random-model.js";
import { everyTerm, rowsOf } from "./runs.js";
import { SeededHost, tinyThresholds } from "./seeded-host.js";
import { drawnShortcuts } from "./shortcuts.js";
import { tangledModel } from "./tangled-model.js";

const MAX_TIME = 3e6;
/** A race then reviews its first task early. */
const EARLY_SPLIT = { slice: 10, firstProof: 20 };

/**
 * Solves a model in stages, each on some threads. A stage ends by itself, by a signal, by a node limit, or as if it had
 * been killed, and then the next starts from its last checkpoint.
 */
async function inStages(model: Model, given: Partial<RunOptions>, random: Random, isRace: boolean) {
  const options = { terms: everyTerm(model), limit: Infinity, ...given };
  const format = new CheckpointFormat(model, options);
  const found: number[][] = [];
  const bounds = [];
  for (let from = BEGINNING, stops = random.below(2) * random.below(4); ; stops--) {
    const ending = stops > 0 ? (["signal", "nodes", "kill"] as const)[random.below(3)] : "none";
    const controller = new AbortController();
    const stopAt = ending === "signal" || ending === "kill" ? random.below(300) : Infinity;
    const host = new SeededHost(random, (time) => {
      ok(time < MAX_TIME, "the workers are stuck");
      if (time >= stopAt) controller.abort();
    });
    let saved = from;
    const save = async (standing: Standing) => {
      saved = standing;
    };
    const stage: RunOptions = {
      ...options,
      from,
      threads: isRace ? 2 + random.below(3) : [1, 2, 2, 3, 4, undefined][random.below(6)],
      thresholds: { ...tinyThresholds(random), ...(isRace && EARLY_SPLIT) },
      signal: controller.signal,
      nodeLimit: ending === "nodes" ? 1 + random.below(40) : undefined,
      ...(ending !== "none" && { resumable: true, checkpoints: { interval: 1 + random.below(100), save } }),
    };
    const run = new Run(model, stage, host);
    for await (const batch of run.batches()) {
      found.push(...rowsOf(batch, options.terms.length));
      if (run.bound) bounds.push(run.bound);
    }
    if (run.bound) bounds.push(run.bound);
    if (ending === "none") return { found, status: run.status, bounds };
    from = format.read(format.write(ending === "kill" ? saved : run.standing()));
    found.length = from.solutions;
  }
}

function anyMode(model: Model, random: Random): Partial<RunOptions> {
  const pick = <Item>(...items: Item[]) => items[random.below(items.length)];
  const learn = pick("auto", "auto", "auto", "on", "off");
  const limit = 1 + random.below(2) * random.below(8);
  return pick(
    { learn },
    { learn },
    { learn, limit },
    { learn, free: true, seed: random.below(3) },
    { learn, free: true, limit: model.objective ? Infinity : limit },
    { learn, varOrder: pick("sdf", "domoverwdeg", "conflict", "srf-random") },
    model.objective ? { learn } : { learn, terms: [], varOrder: "sdf" },
    model.objective ? { learn } : { learn, terms: [], limit: 4 * limit, free: random.below(3) === 0 },
  );
}

/** Solves the seed's model in the seed's way, and throws unless that agrees with enumeration. */
export async function checkInterleavings(seed: number, isRace = false) {
  const model =
    seed % 3 === 0 && !isRace
      ? randomModel(seed, { maxAssignments: 100 })
      : (seed % 5 === 0 && !isRace ? costlyModel : tangledModel)(seed);
  const random = new Random(seed);
  if (model.objective) checkArrivingBounds(model, random);
  const mode = isRace ? { free: true, limit: model.objective ? Infinity : 1 } : anyMode(model, random);
  const { found, status, bounds } = await inStages(model, { ...mode, shortcuts: drawnShortcuts(seed) }, random, isRace);
  const assignments = allAssignments(model);
  const expected = enumerate(model, assignments);
  const same = (actual, wanted) => deepStrictEqual([mode, actual], [mode, wanted]);
  const isCutShort = (mode.limit ?? Infinity) <= expected.length;
  const ending = expected.length === 0 ? "unsatisfiable" : model.objective ? "optimal" : "complete";
  same(status, isCutShort ? "solved" : ending);
  if (expected.length > 0)
    same(
      bounds.find((bound) => isCheaper(costsOf(model, expected.at(-1)), bound)),
      undefined,
    );
  if (mode.terms) return same(found.length, Math.min(expected.length, mode.limit ?? Infinity));
  if (!mode.free && !mode.varOrder) return same(found, expected.slice(0, mode.limit));
  const valid = new Set(assignments.map(String));
  same(
    found.find((solution) => !valid.has(String(solution))),
    undefined,
  );
  if (isCutShort) same(new Set(essenceOf(model, found)).size, mode.limit);
  else same(essenceOf(model, found), essenceOf(model, expected));
  const costs = model.objective ? found.map((solution) => costsOf(model, solution)) : [];
  same(
    costs.find((it, i) => !isCheaper(it, costs[i - 1])),
    undefined,
  );
}
