import type { Term } from "../core/term.js";
import type { Model } from "../ir/model.js";
import type { Status } from "../ir/solutions.js";
import type { Costs } from "../search/costs.js";
import type { SearchOptions } from "../search/options.js";
import type { Path } from "../search/path.js";
import { Solver } from "../search/solver.js";
import type { TreeObserver } from "../search/tree-search.js";
import { Agenda, BEGINNING, type Standing } from "./agenda.js";
import { Foreman } from "./foreman.js";
import { LocalHand } from "./hand.js";
import { Pacer } from "./pacer.js";
import { type Finds, Searcher } from "./searcher.js";
import { optionsOfThread, type Sharing, sharingFor } from "./sharing.js";
import type { Crew } from "./threads/crew.js";

export interface RunOptions extends SearchOptions {
  /** The terms whose values are wanted from each solution. With none, solutions are only counted. */
  readonly terms: readonly Term[];
  /** The most solutions to find, with those of the run that this one carries on. */
  readonly limit: number;
  /** The most nodes for this run alone. Keeps it on one thread. */
  readonly nodeLimit?: number;
  /** On the clock of `Date.now()`. */
  readonly deadline?: number;
  /** Stops the run as a limit would. */
  readonly signal?: AbortSignal;
  /** By default one at first, and all cores once the run proves long. */
  readonly threads?: number;
  /** Keeps the run on one thread, and ends a batch at each solution and, even if it is empty, at each pause. */
  readonly observer?: TreeObserver;
  readonly onPhase?: (phase: "compiled" | "propagated" | "preprocessed", solver: Solver) => void;
  /** Where an earlier run of the same model and order stopped. */
  readonly from?: Standing;
  /** Makes `remaining` exact even if the run ends at `limit`. */
  readonly resumable?: boolean;
  /** Called every `interval` milliseconds, between batches, with all threads at rest. */
  readonly checkpoints?: { readonly interval: number; save(standing: Standing): Promise<void> };
}

/** Some solutions, in order. */
export type Batch = Omit<Finds, "costs">;

const NO_SOLUTIONS: Batch = { count: 0, values: new Int32Array() };

/**
 * A search has proved long after this many milliseconds, or the time of its set-up, which each thread repeats.
 * Until then V8 is still compiling the engine on another core, and a second thread would slow that down.
 */
const LONG = 300;
/** Threads share no clauses, so they seldom repay their start-up in a short search that learns and may end early. */
const LONG_WHEN_LEARNING = 1500;

/** One search of a model from start to end, within its limits, that leaves the event loop free. */
export class Run {
  /** Final once `batches` has ended. */
  status: Status = "stopped";
  private readonly from: Standing;
  private readonly sharing: Sharing;
  private readonly agenda: Agenda;
  private readonly foreman: Foreman;
  /** The variables of the paths that this run was given. */
  private readonly pinned: number[];
  /** Work on later pieces may prove useless. */
  private readonly mayEndEarly: boolean;
  private crew: Crew | undefined;

  constructor(
    private readonly model: Model,
    private readonly options: RunOptions,
  ) {
    const { terms, limit, from = BEGINNING } = options;
    const costs = model.objective?.terms.length ?? 0;
    this.from = from;
    this.sharing = sharingFor(model, options);
    this.agenda = new Agenda(from, this.sharing, limit, terms.length);
    this.mayEndEarly = limit < Infinity || costs > 0;
    this.foreman = new Foreman(this.agenda, terms.length + costs, this.mayEndEarly);
    this.pinned = [...new Set(from.paths.flatMap((path) => path.map((step) => step.variable)))];
  }

  get solutions(): number {
    return this.agenda.solutions;
  }

  get nodes(): number {
    return this.from.nodes + this.foreman.nodes;
  }

  /** The costs of the best solution: the objective's values, negated when maximising. */
  get best(): Costs | undefined {
    return this.agenda.best;
  }

  /** A guess at the share of the search that is done. */
  get progress(): number {
    return this.agenda.progress();
  }

  /** After a stop, what is left to search, in order. */
  remaining(): Path[] {
    return this.agenda.remaining();
  }

  standing(): Standing {
    const { solutions, nodes, best, progress } = this;
    return { paths: this.remaining(), solutions, nodes, best, progress };
  }

  /** Search goes on only while the next batch is awaited, or a bounded way ahead, so a slow reader holds it back. */
  async *batches(): AsyncGenerator<Batch> {
    const { agenda, options } = this;
    const started = Date.now();
    const pacer = new Pacer(options.deadline, options.signal);
    const solver = agenda.isOver ? undefined : await this.prepare(pacer);
    try {
      if (solver) yield* this.search(solver, pacer, Date.now() - started);
    } finally {
      this.crew?.dismiss();
    }
    if (agenda.wanted <= 0) this.status = "solved";
    else if (agenda.isOver)
      this.status = this.solutions === 0 ? "unsatisfiable" : this.model.objective ? "optimal" : "complete";
  }

  private async prepare(pacer: Pacer): Promise<Solver | undefined> {
    const { model, options, sharing, pinned } = this;
    const setup = { pinned, observer: options.observer };
    const solver = await pacer.complete(Solver.create(model, optionsOfThread(options, sharing, 0), setup));
    if (!solver) return undefined;
    options.onPhase?.("compiled", solver);
    if ((await pacer.complete(solver.prepare("None"))) === undefined) return undefined;
    options.onPhase?.("propagated", solver);
    if ((await pacer.complete(solver.prepare())) === undefined) return undefined;
    options.onPhase?.("preprocessed", solver);
    return solver;
  }

  private async *search(solver: Solver, pacer: Pacer, setUpTime: number): AsyncGenerator<Batch> {
    const { agenda, foreman } = this;
    const { terms, nodeLimit, checkpoints, observer } = this.options;
    const isAlone = this.sharing === "alone";
    const own = new LocalHand(new Searcher(solver, terms, { nodeLimit, countsNodes: isAlone, oneAtATime: !!observer }));
    foreman.add(own);
    const started = Date.now();
    let saveAt = Date.now() + (checkpoints?.interval ?? Infinity);
    do {
      foreman.dispatch();
      const isBusy = own.step();
      if (this.crew) await this.listen(this.crew, isBusy);
      foreman.collect();
      const before = agenda.solutions;
      yield* this.released();
      if (observer && agenda.solutions === before) yield NO_SOLUTIONS;
      if (agenda.isOver || foreman.stateOf(own) === "node-limit") break;
      if (!this.crew && Date.now() - started >= this.timeAlone(solver, setUpTime)) this.crew = await this.hire();
      if (Date.now() >= saveAt && checkpoints) {
        yield* this.settle(own);
        await checkpoints.save(this.standing());
        saveAt = Date.now() + checkpoints.interval;
      }
    } while (!agenda.isOver && (await pacer.proceed()));
    yield* this.settle(own);
  }

  /** How long to search before other threads are started. */
  private timeAlone(solver: Solver, setUpTime: number): number {
    if (this.sharing === "alone") return Infinity;
    if (this.options.threads !== undefined) return 0;
    return Math.max(setUpTime, solver.isLearning && this.mayEndEarly ? LONG_WHEN_LEARNING : LONG);
  }

  /** Lets the workers' messages in. With nothing of its own to search, this thread waits for one. */
  private async listen(crew: Crew, isBusy: boolean): Promise<void> {
    await (isBusy ? new Promise(setImmediate) : crew.news());
    for (const hand of crew.tend()) this.foreman.add(hand);
  }

  private *released(): Generator<Batch> {
    for (let finds = this.agenda.release(); finds; finds = this.agenda.release()) yield finds;
  }

  /** Brings every thread to rest, and gives what they found on the way. */
  private async *settle(own: LocalHand): AsyncGenerator<Batch> {
    const { foreman, crew } = this;
    foreman.haltAll();
    own.step();
    for (foreman.collect(); crew && foreman.isAnyRunning; foreman.collect()) await this.listen(crew, false);
    yield* this.released();
  }

  private async hire(): Promise<Crew> {
    const { model, options, sharing, pinned } = this;
    // Loaded late, so that short runs pay nothing for threads.
    const { Crew, automaticThreads } = await import("./threads/crew.js");
    const briefings = Array.from({ length: (options.threads ?? automaticThreads()) - 1 }, (_, i) => ({
      options: optionsOfThread(options, sharing, i + 1),
      terms: options.terms,
      pinned,
    }));
    return new Crew(model, briefings);
  }
}
