import { compile } from "../compile/compile.js";
import type { Problem } from "../compile/problem.js";
import { GIVEN } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { Learner } from "../engine/learning/learner.js";
import type { Model } from "../ir/model.js";
import { ActivityBrancher } from "./activity-brancher.js";
import type { Brancher } from "./brancher.js";
import {
  type Check,
  isSingleton,
  propagate,
  propagateFromBothEnds,
  propagateFully,
  SingletonConsistency,
} from "./consistency.js";
import { type Costs, isCheaper } from "./costs.js";
import { Improvement } from "./improvement.js";
import { LeapingBrancher } from "./leaping-brancher.js";
import { reordered, type SearchOptions } from "./options.js";
import { OrderedBrancher } from "./ordered-brancher.js";
import { type Branch, branchesOf, type Path, pathOf } from "./path.js";
import { Random } from "./random.js";
import { SLICE, sliced } from "./slices.js";
import { Strategy } from "./strategy.js";
import type { Outcome, SearchContext, TreeObserver } from "./tree-search.js";

export interface SolverSetup {
  /** The variables of any path from outside this run that will be loaded. */
  readonly pinned?: Iterable<number>;
  /** Turns learning off. */
  readonly observer?: TreeObserver;
}

/** Level 0 holds what is true of the whole model, and this one what is true of the part being searched. */
const PART_LEVEL = 1;
/** Under `free`, the strategies take turns of this many slices at first, and a quarter more each time. */
const FIRST_TURN = 20;
/**
 * Activity lives on learning. If trials show that learning does not pay, and the model's own order is visibly getting
 * through its tree, which on a hopeless model it never is, then that order's turns are longer.
 */
const PROMISING_PROGRESS = 1e-6;
const PROMISING_FACTOR = 16;

/**
 * Solves one model on one thread, a slice of work at a time. It never looks at a clock, so a run depends only on the
 * model and options. Use: `create`, `prepare`, `load`, and then `run` until it is finished.
 */
export class Solver {
  private readonly engine: Engine;
  private readonly improvement: Improvement | undefined;
  private readonly ordered: Strategy;
  private readonly activity: Strategy | undefined;
  private readonly activityBrancher: ActivityBrancher | undefined;
  private learner: Learner | undefined;
  private current: Strategy;
  /** The closed steps with which the loaded path began. */
  private prefix: Branch[] = [];
  private hasSwept = false;
  private isFinished = false;
  /** Only a pause earns a new slice, so a flood of solutions still leaves the caller its turn. */
  private isSpent = true;
  /** The strategies no longer take turns, since one has reported a solution. */
  private hasCommitted = false;
  /** Slices left before the other strategy has a turn, and the length of the next turn. */
  private turnLeft = Infinity;
  private turnLength = FIRST_TURN;
  private isOrderedPromising = false;

  /** Compiles the model. It yields now and then, so that the caller can mind the clock. */
  static *create(model: Model, options: SearchOptions, setup: SolverSetup = {}): Generator<void, Solver> {
    const allowHoles = [options.preprocess, options.nodeConsistency].some(
      (it) => isSingleton(it) && !it.includes("Bounds"),
    );
    const problem = yield* compile(reordered(model, options), { allowHoles, pinned: setup.pinned });
    return new Solver(problem, options, setup.observer);
  }

  private constructor(
    readonly problem: Problem,
    private readonly options: SearchOptions,
    observer: TreeObserver | undefined,
  ) {
    const { engine, costs } = problem;
    this.engine = engine;
    this.improvement = costs.length > 0 ? new Improvement(engine, costs) : undefined;
    if (this.improvement) engine.add(this.improvement);
    engine.seal();
    const strengthen = this.nodeCheck();
    const learn = strengthen || observer ? "off" : (options.learn ?? "auto");
    const learner = (): Learner => {
      this.learner ??= new Learner(engine);
      return this.learner;
    };
    const context: SearchContext = {
      engine,
      rootLevel: PART_LEVEL,
      improvement: this.improvement,
      learner,
      strengthen,
      observer,
    };
    const random = new Random(options.seed ?? 0);
    const leaping = (brancher: Brancher): Brancher =>
      options.free && costs.length > 0 ? new LeapingBrancher(problem, brancher) : brancher;
    this.ordered = new Strategy(context, leaping(new OrderedBrancher(problem, random)), learn);
    if (options.free && learn !== "off" && options.strategy !== "ordered") {
      this.activityBrancher = new ActivityBrancher(problem, this.enumerates, options.seed ? random : undefined);
      this.activity = new Strategy(context, leaping(this.activityBrancher), "on");
    }
    this.current = this.ordered;
  }

  private get enumerates(): boolean {
    return this.options.enumerates === true && !this.improvement;
  }

  private nodeCheck(): (() => Check) | undefined {
    const { nodeConsistency, fullPropagation } = this.options;
    const { engine } = this;
    if (!isSingleton(nodeConsistency)) return fullPropagation ? () => propagateFully(engine) : undefined;
    const consistency = new SingletonConsistency(this.problem, nodeConsistency);
    return function* () {
      return (!fullPropagation || (yield* propagateFully(engine))) && (yield* consistency.enforce());
    };
  }

  /** Propagates at the root, and then enforces a level of consistency. Returns false if there is no solution. */
  *prepare(level = this.options.preprocess): Check {
    const { engine } = this;
    engine.refuted ||= !(yield* sliced(engine, this.hasSwept ? propagate(engine) : propagateFromBothEnds(engine)));
    this.hasSwept = true;
    if (isSingleton(level))
      engine.refuted ||= !(yield* sliced(engine, new SingletonConsistency(this.problem, level).enforce()));
    return !engine.refuted;
  }

  /** Begins on a part of the search, for solutions cheaper than `best`. What was learnt from another part is dropped. */
  load(path: Path = [], best?: Costs): void {
    const { engine, ordered, activity } = this;
    const { store } = engine;
    engine.backtrack(0);
    this.learner?.forget();
    if (this.improvement) this.improvement.best = best;
    const branches = branchesOf(path, this.problem);
    const firstOpen = branches.findIndex((branch) => branch.open);
    this.prefix = branches.splice(0, firstOpen < 0 ? branches.length : firstOpen);
    engine.pushLevel();
    store.cause = GIVEN;
    const applies = ({ choice: { x }, cut, upper }: Branch): boolean =>
      upper ? store.setMin(x, cut + 1, 0) : store.setMax(x, cut, 0);
    this.hasCommitted = false;
    this.isFinished = engine.refuted || !this.prefix.every(applies);
    // The second strategy starts from the top, so it would repeat solutions that the open steps have passed.
    const takesTurns = activity !== undefined && !(this.enumerates && branches.length > 0);
    const isAlone = takesTurns && this.options.strategy === "activity";
    this.turnLeft = takesTurns && !isAlone ? this.turnLength : Infinity;
    this.current = isAlone ? activity : ordered;
    if (isAlone) ordered.suspend(branches);
    this.current.resume(isAlone ? [] : branches);
  }

  /** Searches for one slice, or until there is something to report. At most `nodeLimit` nodes are examined in all. */
  run(nodeLimit = Infinity): Outcome {
    if (this.isFinished) return "finished";
    const { engine, current } = this;
    if (this.isSpent) engine.refuel(SLICE);
    current.search.nodeLimit = current.search.nodes + (nodeLimit - this.nodes);
    const outcome = current.run();
    this.isSpent = outcome === "paused";
    if (outcome === "finished") this.isFinished = true;
    else if (outcome === "solution") this.noteSolution();
    else if (outcome === "paused" && --this.turnLeft <= 0 && engine.level > PART_LEVEL) this.changeTurns();
    return outcome;
  }

  private noteSolution(): void {
    const { activity, current } = this;
    if (!activity) return;
    if (this.improvement) {
      if (current !== activity) this.activityBrancher?.rememberSolution();
      return;
    }
    // Only the strategy that found it knows not to find it again.
    this.turnLeft = Infinity;
    this.hasCommitted = true;
    if (this.options.learn !== "on") current.reconsiderLearning();
  }

  private changeTurns(): void {
    const { ordered, activity = ordered } = this;
    if (this.current === ordered) {
      this.isOrderedPromising = !ordered.search.learns && ordered.search.progress() >= PROMISING_PROGRESS;
      this.isFinished = !ordered.suspend();
    } else this.turnLength = Math.ceil(1.25 * this.turnLength);
    this.current = this.current === ordered ? activity : ordered;
    this.current.resume();
    this.turnLeft = this.turnLength * (this.current === ordered && this.isOrderedPromising ? PROMISING_FACTOR : 1);
  }

  get nodes(): number {
    return this.ordered.search.nodes + (this.activity?.search.nodes ?? 0);
  }

  get isLearning(): boolean {
    return this.current.search.learns;
  }

  /** The costs to beat: the objective's values, negated when maximising. */
  get best(): Costs | undefined {
    return this.improvement?.best;
  }

  /** From now on only solutions cheaper than this are wanted. */
  tighten(best: Costs): void {
    if (!this.improvement || !isCheaper(best, this.improvement.best)) return;
    this.improvement.best = best;
    this.current.search.reimposeBound();
  }

  /** What remains of the loaded part, or undefined if nothing does. The last solution reported is not in it. */
  frontier(): Path | undefined {
    const branches = this.isFinished ? undefined : (this.hasCommitted ? this.current : this.ordered).frontier();
    return branches && pathOf(this.prefix.concat(branches));
  }

  /**
   * Gives up the last piece of what remains, if there is one to give. It has only closed steps, none on an auxiliary
   * variable, and under a static order its solutions come after all that this solver keeps. With `minAge`, the
   * branch whose opposite it is must have been searched for that much work.
   */
  donate(minAge = 0): Path | undefined {
    const takesTurns = this.activity !== undefined && !this.hasCommitted;
    const branches = this.isFinished || takesTurns ? undefined : this.current.search.donate(minAge);
    return branches && pathOf(this.prefix.concat(branches));
  }

  /** A guess at the share of the loaded part that is done. */
  progress(): number {
    return this.isFinished ? 1 : this.ordered.search.progress();
  }
}
