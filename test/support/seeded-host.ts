// Plays all the threads of a run on one, so that messages cross in every way, and time passes, as a seed decides.
import type { Model } from "../../src/ir/model.js";
import type { Host } from "../../src/run/host.js";
import type { Command, Report, WorkerLink, WorkerSetup } from "../../src/run/protocol.js";
import { SearchWorker } from "../../src/run/search-worker.js";
import type { Path } from "../../src/search/path.js";
import type { Random } from "../../src/search/random.js";
import type { Thresholds } from "../../src/tuning/thresholds.js";
import { preparedSolver } from "./solve.js";

/** Thresholds so low that a model of a dozen variables crosses them all. */
export function tinyThresholds(random: Random): Thresholds {
  const upTo = (most: number) => 1 + random.below(1 + random.below(most));
  return {
    slice: 5 + upTo(100),
    firstKernel: [0, 1, Infinity, Infinity][random.below(4)],
    firstTrial: upTo(600),
    trialGap: upTo(300),
    trialSample: upTo(60),
    firstReduction: upTo(12),
    firstTurn: upTo(1500),
    firstProof: upTo(3000),
    restartInterval: upTo(4),
    firstTactic: upTo(100),
    firstWalk: upTo(300),
    firstRelaxation: random.below(3) * upTo(10),
    relaxedShare: [1 / 32, 1, 1000][random.below(3)],
    firstCuts: random.below(2) * upTo(100),
    maxLemmas: random.below(2) === 0 ? upTo(10) : 1e5,
    maxFacts: random.below(2) === 0 ? upTo(10) : 1e5,
    maxCores: upTo(20),
    singleSteps: upTo(3) - 1,
    cheapSolutions: upTo(3),
    maxSpanWithHoles: random.below(2) === 0 ? 32 : Infinity,
    bufferValues: random.below(2) === 0 ? 2 ** 22 : upTo(400),
    kernelRoom: random.below(4) === 0 ? 0 : 2 ** 30,
    trailExcess: random.below(4) === 0 ? upTo(10) : 2 ** 20,
  };
}

/** Like a thread, it obeys, works and is heard at moments of its own. */
class LaggingLink implements WorkerLink {
  private readonly commands: Command[] = [];
  private readonly reports: (Report & { rest?: Path })[] = [];
  private job = 0;
  private rest: Path | undefined;

  constructor(
    private readonly worker: SearchWorker,
    private readonly random: Random,
  ) {}

  send(command: Command) {
    if (command.kind === "start") [this.job, this.rest] = [command.job, command.assignment.path];
    this.commands.push(command);
  }

  tick() {
    const { random, worker, commands } = this;
    for (const command of commands.splice(0, random.below(2) === 0 ? commands.length : random.below(3)))
      worker.obey(command);
    for (let steps = random.below(4); steps > 0; steps--) {
      const report = worker.step();
      if (report)
        this.reports.push({ ...report, rest: report.state === "running" ? undefined : worker.solver.frontier() });
    }
  }

  collect() {
    const heard = this.reports.splice(0, this.random.below(2) === 0 ? this.reports.length : this.random.below(2));
    for (const report of heard) if (report.job === this.job && report.state !== "running") this.rest = report.rest;
    return heard;
  }

  frontier() {
    return this.rest;
  }
}

export class SeededHost implements Host {
  private time = 0;

  /** It calls `onTick` whenever the run looks at the clock, which it does at every step. */
  constructor(
    private readonly random: Random,
    private readonly onTick: (time: number) => void = () => {},
  ) {}

  now = () => {
    this.time += this.random.below(3);
    this.onTick(this.time);
    return this.time;
  };

  async startWorkers(model: Model, count: number | undefined, setupOf: (thread: number) => WorkerSetup) {
    const { random } = this;
    const unready = Array.from({ length: (count ?? 3) - 1 }, (_, i) => {
      const { options, pinned, ...setup } = setupOf(i + 1);
      return new LaggingLink(new SearchWorker(preparedSolver(model, options, { pinned }), setup, this.now), random);
    });
    const links = [...unready];
    const poll = async () => {
      this.now();
      for (const link of links) link.tick();
      return unready.splice(0, random.below(2));
    };
    return { poll, close() {} };
  }
}
