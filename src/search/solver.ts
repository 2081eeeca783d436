import { compile } from "../compile/compile.js";
import type { Problem } from "../compile/problem.js";
import type { Engine } from "../engine/engine.js";
import type { Model } from "../ir/model.js";
import { THRESHOLDS, type Thresholds } from "../tuning/thresholds.js";
import { type Check, nodeCheckFor, propagate, propagateFromBothEnds, SingletonConsistency } from "./consistency.js";
import { type Costs, isCheaper } from "./costs.js";
import { ActivityBrancher } from "./free/activity-brancher.js";
import { FreeSearch } from "./free/free-search.js";
import { KERNEL_CLASSES } from "./kernel-classes.js";
import { isSingleton, mayLearn, reordered, type SearchOptions } from "./options.js";
import { LeapingBrancher } from "./ordered/leaping-brancher.js";
import { OrderedBrancher } from "./ordered/ordered-brancher.js";
import { OrderedSearch } from "./ordered/ordered-search.js";
import type { TreeObserver } from "./ordered/tree-search.js";
import { type Branch, branchesOf, type Path, stepOf } from "./path.js";
import { Random } from "./random.js";
import { Root } from "./root.js";
import type { Outcome, Search } from "./search.js";
import { Turns } from "./turns.js";
import type { Witness } from "./witness.js";

export interface SolverSetup {
  /** The variables of any path from outside this run that will be loaded. */
  readonly pinned?: Iterable<number>;
  /** `domainLeft` will be used. By default, if there is an observer. */
  readonly showsDomains?: boolean;
  /** Turns learning off. */
  readonly observer?: TreeObserver;
  readonly witness?: Witness;
}

/**
 * Which searches work on a task. Unless the options are `free`, the free search reports no solution: it only tries to
 * prove that no wanted one is left.
 */
export type Plan = "ordered" | "both" | "free";

/** What search has counted so far. */
export type Effort = Readonly<Record<"nodes" | "failures" | "restarts", number>>;

/** A part of the search, and how to go about it. */
export interface Assignment {
  readonly path: Path;
  /** Only solutions cheaper than this are wanted. */
  readonly best?: Costs;
  /** Free search takes in all that the path's first closed steps allow, so it could find a reported solution again. */
  readonly plan: Plan;
}

/** What one thread has found out about a task that helps another on the same task, or on a part of it. */
export interface Findings {
  /** See `Exchange`. */
  readonly clauses: Int32Array;
  /** By slot, the engine's values in the best solution. */
  readonly solution?: Int32Array;
}

/**
 * Solves one model on one thread, a slice of work at a time. It never looks at a clock, so a run depends only on the
 * model and options. Use: `create`, `prepare`, `load`, and then `run` until it is finished.
 */
export class Solver {
  private readonly engine: Engine;
  private readonly root: Root;
  private readonly turns: Turns;
  private readonly learns: boolean;
  /** Follows the model's order. */
  private readonly byModel: OrderedSearch;
  /** These are made when first needed. The second enumerates from where the first has found a solution. */
  private free: FreeSearch | undefined;
  private byActivity: OrderedSearch | undefined;

  private plan: Plan = "ordered";
  /** The closed steps with which the task's path began. */
  private prefix: Branch[] = [];
  /** The search that knows what remains of the task. */
  private ordered: OrderedSearch;
  /** The search that has the engine, unless the task is finished, and the count of work at which its turn ends. */
  private current: Search | undefined;
  private turnEnd = Infinity;

  /** Compiles the model. It yields now and then, so that the caller can mind the clock. */
  static *create(model: Model, options: SearchOptions, setup: SolverSetup = {}): Generator<void, Solver> {
    const allowHoles = [options.preprocess, options.nodeConsistency].some(
      (it) => isSingleton(it) && !it.includes("Bounds"),
    );
    const { maxSpanWithHoles } = options.thresholds ?? THRESHOLDS;
    const { pinned, showsDomains = setup.observer !== undefined } = setup;
    const learns = mayLearn(options);
    const problem = yield* (setup.witness ?? { compile }).compile(reordered(model, options), {
      allowHoles,
      maxSpanWithHoles,
      pinned,
      showsDomains,
      learns,
      breaksSymmetry: options.free && options.standsAlone && (model.objective !== undefined || !options.enumerates),
      shortcuts: options.shortcuts,
    });
    return new Solver(problem, options, setup.observer, setup.witness);
  }

  private constructor(
    readonly problem: Problem,
    private readonly options: SearchOptions,
    observer: TreeObserver | undefined,
    private readonly witness: Witness | undefined,
  ) {
    const { thresholds = THRESHOLDS, seed = 0, learn = "auto", free = false } = options;
    this.engine = problem.engine;
    this.root = new Root(problem, thresholds, KERNEL_CLASSES, free, witness?.auditor);
    this.turns = new Turns(thresholds, !free);
    this.learns = mayLearn(options) && !observer;
    const singleSteps = observer || !problem.shortcuts.strides ? Infinity : thresholds.singleSteps;
    const brancher = new OrderedBrancher(problem, new Random(seed), singleSteps);
    const leaps = free && problem.costs.length > 0 && problem.shortcuts.leaps;
    this.byModel = this.ordered = new OrderedSearch(
      this.root,
      leaps ? new LeapingBrancher(this.root, brancher) : brancher,
      {
        nodeCheck: nodeCheckFor(problem, options),
        observer,
        // Beside free search, what it learns serves both.
        learns: this.learns && (learn === "on" || free),
        holdsTrials: this.learns && learn === "auto",
      },
    );
  }

  /** Propagates the whole model. Returns false if there is no solution. */
  *propagate(): Check {
    const { engine } = this;
    const firstPass = this.problem.shortcuts.bothEnds ? propagateFromBothEnds : propagate;
    engine.refuted ||= !(yield* this.sliced(firstPass(engine)));
    return !engine.refuted;
  }

  /** After that, enforces a level of consistency. Returns false if there is no solution. */
  *preprocess(): Check {
    const { engine } = this;
    const level = this.options.preprocess;
    if (isSingleton(level))
      engine.refuted ||= !(yield* this.sliced(new SingletonConsistency(this.problem, level).enforce()));
    return !engine.refuted;
  }

  /** Runs a computation on the engine that yields when it is out of fuel. */
  sliced<Result>(task: Generator<void, Result>): Generator<void, Result> {
    return this.root.sliced(task);
  }

  *prepare(): Check {
    return (yield* this.propagate()) && (yield* this.preprocess());
  }

  /** Begins on a task. What was learnt from another is dropped. */
  load({ path, best, plan }: Assignment = { path: [], plan: "both" }): void {
    const branches = branchesOf(path, this.problem);
    const firstOpen = branches.findIndex((branch) => branch.open);
    this.prefix = branches.splice(0, firstOpen < 0 ? branches.length : firstOpen);
    this.plan = !this.learns || !(this.options.free || this.problem.shortcuts.proof) ? "ordered" : plan;
    this.ordered = this.byModel;
    this.ordered.load(branches);
    this.current = undefined;
    this.free?.portfolio.forget();
    this.root.accelerator.refuel(this.root.thresholds.slice);
    const isHinted = this.plan === "both" && this.options.free && Boolean(this.problem.model.hints?.length);
    if (this.root.load(this.prefix, best))
      this.handTo(this.plan === "free" || isHinted ? this.freeSearch() : this.ordered);
  }

  private freeSearch(): FreeSearch {
    const { free = false, seed = 0, thread = 0 } = this.options;
    this.free ??= new FreeSearch(this.root, { onlyProves: !free, seed, thread });
    return this.free;
  }

  /** The one place where the engine changes hands. */
  private handTo(next: Search): void {
    const { turns, ordered } = this;
    this.current?.suspend();
    if (this.current && this.current !== next) turns.noteGlue(this.current === ordered, this.root.changeHands());
    const relaxed = this.free?.portfolio.relaxedRatio ?? 0;
    this.turnEnd = this.engine.work + (next === ordered ? turns.ofOrdered(ordered, relaxed) : turns.ofFree(ordered));
    this.current = this.root.restore() ? next : undefined;
    this.current?.resume();
  }

  /** Searches for one slice, or until there is something to report. At most `nodeLimit` nodes are examined in all. */
  run(nodeLimit = Infinity): Outcome {
    const outcome = this.advance(nodeLimit);
    this.witness?.observe(outcome === "solution");
    return outcome;
  }

  private advance(nodeLimit: number): Outcome {
    const { engine, current } = this;
    if (!current) return "finished";
    const outcome = current.run(nodeLimit === Infinity ? nodeLimit : nodeLimit - (this.nodes - current.nodes));
    if (outcome === "solution") return this.onSolution();
    if (outcome === "finished") this.current = undefined;
    else if (outcome === "paused") {
      // Only a pause earns a new slice, so a flood of solutions still leaves the caller its turn.
      this.root.accelerator.refuel(this.root.thresholds.slice);
      if (engine.work >= this.turnEnd || (current === this.free && this.free.isExhausted)) this.endTurn(current);
    }
    return outcome;
  }

  /**
   * Call after a solution, when not optimising. It does what `run` does, but first passes over up to `most` solutions
   * without stopping, and tells how many.
   */
  runPast(most: number, nodeLimit?: number): [Outcome, number] {
    const { ordered } = this;
    const allowed = this.witness ? 0 : most;
    ordered.toPassOver = allowed;
    const outcome = this.run(nodeLimit);
    const passed = allowed - ordered.toPassOver;
    ordered.toPassOver = 0;
    return [outcome, passed];
  }

  private endTurn(current: Search): void {
    if (this.plan === "both" && this.free?.isExhausted) this.plan = "ordered";
    if (current !== this.ordered) {
      if (this.plan !== "free") this.handTo(this.ordered);
    } else if (this.plan === "both") this.handTo(this.freeSearch());
    else if (this.root.hasArrivals) this.handTo(current);
  }

  private onSolution(): Outcome {
    const { current, options } = this;
    if (this.root.improvement) {
      if (options.free && this.plan === "both" && current === this.ordered) this.freeSearch().rememberSolution();
      return "solution";
    }
    // Only an ordered search can go on without finding this solution again.
    this.plan = "ordered";
    if (current === this.ordered) return "solution";
    if (!options.enumerates) {
      this.current = undefined;
      return "solution";
    }
    this.byActivity ??= new OrderedSearch(
      this.root,
      new ActivityBrancher(this.problem, this.freeSearch().guide.saved),
      {
        learns: true,
        holdsTrials: options.learn !== "on",
      },
    );
    this.ordered = this.byActivity;
    this.ordered.load([]);
    this.handTo(this.ordered);
    return "paused";
  }

  get nodes(): number {
    return this.byModel.nodes + (this.free?.nodes ?? 0) + (this.byActivity?.nodes ?? 0);
  }

  get effort(): Effort {
    return { nodes: this.nodes, failures: this.engine.failures, restarts: this.free?.restarts ?? 0 };
  }

  /** All the work done so far, in the engine's units. */
  get work(): number {
    return this.engine.work;
  }

  get thresholds(): Thresholds {
    return this.root.thresholds;
  }

  get isLearning(): boolean {
    return this.plan === "free" || this.ordered.learns;
  }

  /** It was only to prove, and has nothing more to prove. */
  get isExhausted(): boolean {
    return this.plan === "free" && this.free?.isExhausted === true;
  }

  /** The costs to beat: the objective's values, negated when maximising. */
  get best(): Costs | undefined {
    return this.root.improvement?.best;
  }

  /** When optimising, costs that no solution of the whole model is cheaper than. */
  get floor(): Costs | undefined {
    const { root, best } = this;
    const floor = this.prefix.length === 0 ? root.floor : root.modelFloor;
    return floor && isCheaper(floor, best) ? floor : best;
  }

  /** From now on only solutions cheaper than this are wanted. The engine hears of it when a search next runs. */
  tighten(best: Costs): void {
    const { improvement } = this.root;
    if (improvement && isCheaper(best, improvement.best)) improvement.best = best;
  }

  /** Other threads have come to do free search. A mere proof is left to them, and the rest gets shorter turns here. */
  favourOrder(): void {
    this.turns.isAlone = false;
    if (!this.options.free) this.keepOrder();
  }

  /** Free search gets no further turn on this task. */
  keepOrder(): void {
    if (this.plan === "both") this.plan = "ordered";
  }

  /** What has been found out since this was last asked, if anything. */
  share(): Findings | undefined {
    const clauses = this.root.learner.exchange.share();
    const solution = this.options.free ? this.free?.takeNewSolution() : undefined;
    return clauses.length > 0 || solution ? { clauses, solution } : undefined;
  }

  receive({ clauses, solution }: Findings): void {
    if (!this.learns) return;
    this.root.learner.exchange.receive(clauses);
    if (solution) this.freeSearch().guide.adopt(solution);
  }

  /** What remains of the task, or undefined if nothing does. The last solution reported is not in it. */
  frontier(): Path | undefined {
    return this.pathOf(this.current && this.ordered.frontier());
  }

  /**
   * Gives up the last piece of what remains, if there is one to give. It has only closed steps, none on an auxiliary
   * variable, and under a static order its solutions come after all that this solver keeps. With `minAge`, the
   * branch whose opposite it is must have been searched for that much work.
   */
  donate(minAge = 0): Path | undefined {
    // A free search that reports would still go through what was given away.
    const isAlone = this.current === this.ordered && !(this.options.free && this.plan === "both");
    return this.pathOf(isAlone ? this.ordered.donate(minAge) : undefined);
  }

  private pathOf(branches: readonly Branch[] | undefined): Path | undefined {
    return branches && this.prefix.concat(branches).map(stepOf);
  }

  /** A guess at the share of the task that is done. */
  progress(): number {
    return !this.current ? 1 : this.plan === "free" ? 0 : this.ordered.progress();
  }
}
