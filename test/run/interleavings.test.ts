import { expect, onTestFinished, test, vi } from "vitest";
import { Exchange } from "../../src/engine/learning/exchange.js";
import { Learner } from "../../src/engine/learning/learner.js";
import { Reducer } from "../../src/engine/learning/reducer.js";
import { Store } from "../../src/engine/store.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { Run } from "../../src/run/run.js";
import { Scheduler } from "../../src/run/scheduler.js";
import { SearchWorker } from "../../src/run/search-worker.js";
import { TaskList } from "../../src/run/task-list.js";
import { Neighbourhoods } from "../../src/search/free/neighbourhoods/neighbourhoods.js";
import { Portfolio } from "../../src/search/free/portfolio.js";
import { Shuffled } from "../../src/search/free/tactics.js";
import { BranchStack } from "../../src/search/ordered/branch-stack.js";
import { LearningTrials } from "../../src/search/ordered/learning-trials.js";
import { Random } from "../../src/search/random.js";
import { Solver } from "../../src/search/solver.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate } from "../support/enumerate.js";
import { checkInterleavings } from "../support/interleavings.js";
import { cases } from "../support/length.js";
import { modelOf } from "../support/random-model.js";
import { everyTerm, rowsOf } from "../support/runs.js";
import { SeededHost } from "../support/seeded-host.js";
import { bits } from "../support/sized-models.js";

// A longer run: MODELS=200000 npx vitest run interleavings
const MODELS = Number(process.env.MODELS ?? cases(2000));
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);
const MAX_EXTRA_SEEDS = 3000;

/** Checks so many seeds, and then more until every event has come once for each 200 of those. */
async function checkSeeds(count, events, races) {
  const rareEvents = () => Object.keys(events).filter((name) => events[name].count < count / 200);
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count || rareEvents().length > 0; seed++) {
    if (seed > FIRST_SEED + count + MAX_EXTRA_SEEDS) throw new Error(`too seldom met: ${rareEvents()}`);
    await checkInterleavings(seed, races).catch((cause) => {
      throw new Error(`seed ${seed}: ${cause.message}`, { cause });
    });
  }
}

test(`${MODELS} models agree with enumeration however the steps of a run interleave`, { timeout: 0 }, async () => {
  const events = {
    trials: countCalls(LearningTrials, "beginTrial"),
    reductions: countCalls(Reducer, "reduce"),
    releases: countCalls(Kernel, "release"),
    compactions: countCalls(Store, "compact"),
    sharedClauses: countCalls(Exchange, "receive"),
    sweeps: countCalls(Learner, "findOpen"),
    bounds: countCalls(Solver, "tighten"),
    counts: countCalls(Solver, "runPast"),
    turns: countCalls(Solver, "endTurn"),
    donations: countCalls(BranchStack, "close"),
    neighbourhoods: countCalls(Neighbourhoods, "next"),
    suggestions: countCalls(Portfolio, "followSuggestions"),
    shuffles: countCalls(Shuffled, "nextCourse"),
    proofs: countCalls(TaskList, "clear"),
    lostRaces: countCalls(Scheduler, "callOffAllBut"),
  };
  await checkSeeds(MODELS, events, false);
});

test("so do races whose threads turn to sharing out the model's order, and back", { timeout: 0 }, async () => {
  // Models this small end before a trial could stop the learning, so the schedule is told that one has.
  const isLearning = vi.spyOn(Solver.prototype, "isLearning", "get").mockReturnValue(false);
  onTestFinished(() => isLearning.mockRestore());
  const events = {
    splits: countCalls(SearchWorker, "obey", Infinity, ({ kind }) => kind === "keep-order"),
    donations: countCalls(BranchStack, "close"),
    recalls: countCalls(Scheduler, "takeBack", Infinity, (_, { isRecalled, task }) => isRecalled && task.isRival),
    returns: countCalls(Scheduler, "takeBack", Infinity, (_, { isRecalled, task }) => isRecalled && !task.isRival),
  };
  await checkSeeds(MODELS / 4, events, true);
});

test("solutions that wait for their turn fit in the buffer, and work is still shared", async () => {
  const model = modelOf(bits(12));
  const terms = everyTerm(model);
  const room = 64;
  const thresholds = { ...THRESHOLDS, slice: 100, bufferValues: room * terms.length };
  const tasks = countCalls(Scheduler, "start");
  let mostHeld = 0;
  const host = new SeededHost(new Random(1), () => {
    const waiting = run.list.tasks.slice(1);
    mostHeld = Math.max(
      mostHeld,
      waiting.reduce((sum, { held }) => sum + held, 0),
    );
  });
  const run = new Run(model, { terms, limit: Infinity, threads: 4, learn: "off", thresholds }, host);
  const found = [];
  for await (const batch of run.batches()) found.push(...rowsOf(batch, terms.length));
  expect(found).toEqual(enumerate(model));
  expect(mostHeld).toBeGreaterThan(room / 4);
  expect(mostHeld).toBeLessThanOrEqual(room + 5);
  expect(tasks.count).toBeGreaterThan(50);
});
