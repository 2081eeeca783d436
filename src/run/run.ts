import type { Model } from "../ir/model.js";
import type { Status } from "../ir/solutions.js";
import type { Costs } from "../search/costs.js";
import { mayLearn } from "../search/options.js";
import type { Path } from "../search/path.js";
import { Solver } from "../search/solver.js";
import { THRESHOLDS } from "../tuning/thresholds.js";
import { type Host, MACHINE } from "./host.js";
import { LocalLink } from "./local-link.js";
import type { RunOptions } from "./options.js";
import { Pacer } from "./pacer.js";
import { ProofSchedule } from "./proof-schedule.js";
import type { Solutions, WorkerPool, WorkerSetup } from "./protocol.js";
import { Quotas } from "./quotas.js";
import { RaceSchedule } from "./race-schedule.js";
import { Scheduler } from "./scheduler.js";
import { SearchWorker } from "./search-worker.js";
import { optionsOfThread, type Sharing, sharingFor } from "./sharing.js";
import { NO_SOLUTIONS } from "./solution-buffer.js";
import { BEGINNING, type Standing } from "./standing.js";
import { TaskList } from "./task-list.js";

export type { RunOptions };

/** Some solutions, in order. */
export type Batch = Omit<Solutions, "costs">;

/**
 * Other threads start once a search has lasted this many milliseconds, and this many times its set-up. Each repeats the
 * set-up, and slows the others down meanwhile where cores share their parts, so a short run would lose by them.
 */
const PATIENCE = {
  exhaustive: { time: 500, setUps: 6 },
  /** It may end at any solution, which wastes some of the other threads' work. */
  speculative: { time: 1000, setUps: 6 },
  /** It also learns, and so shares out badly. */
  learning: { time: 4000, setUps: 6 },
  /** Whoever asks for this expects a hard model. */
  free: { time: 300, setUps: 3 },
};

/** One search of a model from start to end, within its limits, that leaves the event loop free. */
export class Run {
  /** Final once `batches` has ended. */
  status: Status = "stopped";
  private readonly from: Standing;
  private readonly sharing: Sharing;
  private readonly list: TaskList;
  private readonly scheduler: Scheduler;
  private pool: WorkerPool | undefined;

  constructor(
    private readonly model: Model,
    private readonly options: RunOptions,
    private readonly host: Host = MACHINE,
  ) {
    const { terms, limit, from = BEGINNING, free = false, thresholds = THRESHOLDS } = options;
    const costs = model.objective?.terms.length ?? 0;
    this.from = from;
    this.sharing = sharingFor(model, options);
    this.list = new TaskList(from, this.sharing, limit, terms.length);
    const room = thresholds.bufferValues / Math.max(1, terms.length + costs);
    // The nodes of a proof would count towards a limit that was meant for the model's order.
    const proves = !free && options.shortcuts?.proof !== false && mayLearn(options) && options.nodeLimit === undefined;
    // The winner of a race for a solution must be able to say what remains, unless nobody will ask.
    const splits =
      free && options.shortcuts?.threadsJoinOrder !== false && (costs > 0 || !optionsOfThread(options, 0).enumerates);
    this.scheduler = new Scheduler(this.list, {
      quotas: new Quotas(this.list, room, limit < Infinity || costs > 0),
      isFree: free,
      proof: proves ? new ProofSchedule(thresholds.firstProof, from.progress) : undefined,
      race: splits ? new RaceSchedule(thresholds.firstProof / 2, from.progress) : undefined,
    });
  }

  get solutions(): number {
    return this.list.solutions;
  }

  get nodes(): number {
    return this.from.nodes + this.scheduler.total("nodes");
  }

  /** Unlike `nodes`, these two leave out the run that this one carries on. */
  get failures(): number {
    return this.scheduler.total("failures");
  }

  get restarts(): number {
    return this.scheduler.total("restarts");
  }

  /** The costs of the best solution: the objective's values, negated when maximising. */
  get best(): Costs | undefined {
    return this.list.best;
  }

  /** When optimising, costs that no solution is cheaper than, as far as that has been proved. */
  get bound(): Costs | undefined {
    if (this.status === "unsatisfiable") return undefined;
    return this.status === "optimal" ? this.best : this.list.floor;
  }

  /** A guess at the share of the search that is done. */
  get progress(): number {
    return this.list.progress();
  }

  /** After a stop, what is left to search, in order. */
  remaining(): Path[] {
    return this.list.remaining();
  }

  standing(): Standing {
    const { solutions, nodes, best, progress } = this;
    return { paths: this.remaining(), solutions, nodes, best, progress };
  }

  /** Search goes on only while the next batch is awaited, or a bounded way ahead, so a slow reader holds it back. */
  async *batches(): AsyncGenerator<Batch> {
    const { list, options, host } = this;
    const started = host.now();
    const pacer = new Pacer(options.deadline, options.signal);
    const solver = list.isOver ? undefined : await this.prepare(pacer);
    try {
      if (solver) yield* this.search(solver, pacer, host.now() - started);
    } finally {
      this.pool?.close();
    }
    if (list.wanted <= 0) this.status = "solved";
    else if (list.isOver)
      this.status = this.solutions === 0 ? "unsatisfiable" : this.model.objective ? "optimal" : "complete";
  }

  private setupOf(thread: number): WorkerSetup {
    const { options, from } = this;
    const pinned = [...new Set(from.paths.flatMap((path) => path.map((step) => step.variable)))];
    return { options: optionsOfThread(options, thread), pinned, terms: options.terms, checksAll: options.check };
  }

  private async prepare(pacer: Pacer): Promise<Solver | undefined> {
    const { observer, witness, onPhase } = this.options;
    const { options, pinned } = this.setupOf(0);
    const solver = await pacer.complete(Solver.create(this.model, options, { pinned, observer, witness }));
    if (!solver) return undefined;
    onPhase?.("compiled", solver);
    if ((await pacer.complete(solver.propagate())) === undefined) return undefined;
    onPhase?.("propagated", solver);
    if ((await pacer.complete(solver.preprocess())) === undefined) return undefined;
    onPhase?.("preprocessed", solver);
    return solver;
  }

  private async *search(solver: Solver, pacer: Pacer, setUpTime: number): AsyncGenerator<Batch> {
    const { list, scheduler, host } = this;
    const { nodeLimit, checkpoints, observer, threads } = this.options;
    const isAlone = this.sharing === "alone";
    const setup = { ...this.setupOf(0), nodeLimit, countsNodes: isAlone, oneAtATime: observer !== undefined };
    const own = new LocalLink(new SearchWorker(solver, setup, host.now));
    scheduler.add(own);
    const started = host.now();
    let saveAt = host.now() + (checkpoints?.interval ?? Infinity);
    do {
      scheduler.dispatch();
      const isBusy = own.step();
      if (this.pool) await this.listen(this.pool, !isBusy);
      scheduler.collect();
      const before = list.solutions;
      yield* this.released();
      if ((observer || this.options.yieldsAtPauses) && list.solutions === before) yield NO_SOLUTIONS;
      if (list.isOver || this.isWithinGap || scheduler.stateOf(own) === "node-limit") break;
      if (!this.pool && host.now() - started >= this.timeAlone(solver, setUpTime))
        this.pool = await host.startWorkers(this.model, threads, (thread) => this.setupOf(thread));
      if (checkpoints && host.now() >= saveAt) {
        yield* this.settle(own);
        await checkpoints.save(this.standing());
        saveAt = host.now() + checkpoints.interval;
      }
    } while (!list.isOver && (await pacer.proceed()));
    yield* this.settle(own);
  }

  /** A run with no gap left is about to end by itself. */
  private get isWithinGap(): boolean {
    const { best, floor } = this.list;
    const { gap = 0 } = this.options;
    const at = gap > 0 && best && floor ? best.findIndex((cost, i) => cost !== floor[i]) : -1;
    return at >= 0 && best !== undefined && best[at] - (floor as Costs)[at] <= gap * Math.abs(best[at]);
  }

  /** How long to search before other threads are started. */
  private timeAlone(solver: Solver, setUpTime: number): number {
    const { threads, free, limit } = this.options;
    if (this.sharing === "alone") return Infinity;
    if (threads !== undefined) return 0;
    const mayEndEarly = limit < Infinity || this.model.objective !== undefined;
    const { time, setUps } =
      PATIENCE[free ? "free" : !mayEndEarly ? "exhaustive" : solver.isLearning ? "learning" : "speculative"];
    return Math.max(time, setUps * setUpTime);
  }

  private async listen(pool: WorkerPool, isIdle: boolean): Promise<void> {
    for (const worker of await pool.poll(isIdle)) this.scheduler.add(worker);
  }

  private *released(): Generator<Batch> {
    for (let batch = this.list.release(); batch; batch = this.list.release()) yield batch;
  }

  /** Brings every thread to rest, and gives what they found on the way. */
  private async *settle(own: LocalLink): AsyncGenerator<Batch> {
    const { scheduler, pool } = this;
    scheduler.haltAll();
    own.step();
    for (scheduler.collect(); pool && scheduler.isAnyRunning; scheduler.collect()) await this.listen(pool, true);
    yield* this.released();
  }
}
