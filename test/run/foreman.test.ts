// Plays the threads on one, so that small models are shared out and messages cross in every way, from a seed.
import { expect, test } from "vitest";
import type { Model } from "../../src/ir/model.js";
import { Agenda, BEGINNING } from "../../src/run/agenda.js";
import { Foreman } from "../../src/run/foreman.js";
import type { Hand } from "../../src/run/hand.js";
import type { RunOptions } from "../../src/run/run.js";
import { type Order, type Report, Searcher } from "../../src/run/searcher.js";
import { optionsOfThread, sharingFor } from "../../src/run/sharing.js";
import { Random } from "../../src/search/random.js";
import { enumerate } from "../support/enumerate.js";
import { modelOf, randomModel } from "../support/random-model.js";
import { essenceOf, everyTerm, rowsOf, runAll } from "../support/runs.js";
import { bits, golomb, queens } from "../support/sized-models.js";
import { preparedSolver } from "../support/solve.js";

const MODELS = Number(process.env.MODELS ?? 100);

class LaggingHand implements Hand {
  private readonly orders: Order[] = [];
  private readonly reports: Report[] = [];
  gifts = 0;

  constructor(
    private readonly searcher: Searcher,
    private readonly random: Random,
  ) {}

  send(order: Order) {
    this.orders.push(order);
  }

  collect() {
    if (this.random.below(3) > 0) for (const order of this.orders.splice(0)) this.searcher.obey(order);
    const report = this.random.below(4) > 0 ? this.searcher.step() : undefined;
    if (report) this.reports.push(report);
    this.gifts += report?.gifts?.length ?? 0;
    return this.random.below(3) > 0 ? this.reports.splice(0) : [];
  }

  frontier() {
    return this.searcher.solver.frontier();
  }
}

/** With `turns`, it stops after that many, and one thread does the rest. */
async function simulate(model: Model, given: Partial<RunOptions>, seed: number, { turns = Infinity, size = 1 } = {}) {
  const random = new Random(seed);
  const options = { terms: everyTerm(model), limit: Infinity, threads: 2 + random.below(4), ...given };
  const { terms, limit } = options;
  const sharing = sharingFor(model, options);
  const agenda = new Agenda(BEGINNING, sharing, limit, terms.length);
  const foreman = new Foreman(agenda, size, limit < Infinity);
  const hands = Array.from({ length: options.threads }, (_, thread) => {
    const solver = preparedSolver(model, optionsOfThread(options, sharing, thread));
    return new LaggingHand(new Searcher(solver, terms, { oneAtATime: true }), random);
  });
  for (const hand of hands) foreman.add(hand);
  const found: number[][] = [];
  let mostHeld = 0;
  const release = () => {
    for (let finds = agenda.release(); finds; finds = agenda.release()) found.push(...rowsOf(finds, terms.length));
    mostHeld = Math.max(
      mostHeld,
      agenda.pieces.reduce((sum, { held }) => sum + held, 0),
    );
  };
  for (let turn = 0; turn < turns && !agenda.isOver; turn++) {
    if (turn > 1e6) throw new Error("the hands are stuck");
    foreman.dispatch();
    foreman.collect();
    release();
  }
  for (foreman.haltAll(); foreman.isAnyRunning; ) foreman.collect();
  release();
  const from = { ...BEGINNING, paths: agenda.remaining(), solutions: agenda.solutions, best: agenda.best };
  found.push(...(await runAll(model, { ...options, threads: 1, from })).found);
  return { found, mostHeld, gifts: hands.reduce((sum, hand) => sum + hand.gifts, 0) };
}

test("hands that steal, stopped or not, find exactly the solutions of one run", async () => {
  let gifts = 0;
  for (let seed = 0; seed < MODELS; seed++) {
    const model = seed % 50 === 0 ? modelOf(seed % 100 ? golomb(6) : queens(8)) : randomModel(seed);
    const expected = seed % 50 === 0 ? (await runAll(model)).found : enumerate(model);
    for (const turns of [Infinity, 1 + (seed % 40)]) {
      for (const learn of ["off", "on"] as const) {
        const label = `seed ${seed}, learn ${learn}, ${turns} turns`;
        const ordered = await simulate(model, { learn }, seed, { turns, size: seed % 2 ? 1 : 2 ** 17 });
        expect(ordered.found, label).toEqual(expected);
        gifts += ordered.gifts;
        const free = await simulate(model, { learn, free: true }, seed, { turns });
        expect(essenceOf(model, free.found), label).toEqual(essenceOf(model, expected));
        if (model.objective) continue;
        const counted = await simulate(model, { learn, terms: [], varOrder: "sdf" }, seed, { turns: Infinity });
        expect(counted.found.length, label).toBe(expected.length);
      }
    }
    const limit = 1 + (seed % 30);
    const limited = await simulate(model, { learn: "off", limit }, seed);
    expect(limited.found, `seed ${seed}`).toEqual(expected.slice(0, limit));
  }
  expect(gifts).toBeGreaterThan(MODELS);
});

test("solutions that wait for their turn fit in the buffer, and work is still shared", async () => {
  const model = modelOf(bits(12));
  const room = 64;
  const { found, mostHeld, gifts } = await simulate(model, { learn: "off" }, 1, { size: 2 ** 22 / room });
  expect(found).toEqual(enumerate(model));
  expect(mostHeld).toBeLessThanOrEqual(room + 5);
  expect(gifts).toBeGreaterThan(100);
});
