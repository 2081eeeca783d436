import type { Problem } from "../compile/problem.js";
import { GIVEN } from "../engine/cells.js";
import { CONFLICT, type Engine } from "../engine/engine.js";
import { Learner } from "../engine/learning/learner.js";
import type { Register } from "../kernel/kernel.js";
import { EnoughValues } from "../propagators/counting/enough-values.js";
import type { Auditor } from "../relaxation/auditor.js";
import { Relaxation } from "../relaxation/relaxation.js";
import { THRESHOLDS, type Thresholds } from "../tuning/thresholds.js";
import { Accelerator } from "./accelerator.js";
import type { Costs } from "./costs.js";
import { CoreSums } from "./free/cores/core-sums.js";
import { Improvement } from "./improvement.js";
import { type Branch, impose } from "./path.js";

/** Level 0 holds what is true of the whole model, and this one what is true of every solution wanted from the task. */
export const ROOT_LEVEL = 1;

/** Every hand-over of the engine says where it expects to find it. A wrong level would mean wrong answers. */
export function expectLevel(engine: Engine, level: number): void {
  if (engine.level !== level) throw new Error(`search expected the engine at level ${level}, not ${engine.level}`);
}

/**
 * The state from which every search of a task starts, and what those searches share: the bound and the clauses.
 * @single
 */
export class Root {
  readonly engine: Engine;
  readonly improvement: Improvement | undefined;
  /** When optimising: no solution of the model, and no wanted solution of the task, is cheaper than these. */
  modelFloor: Costs | undefined;
  floor: Costs | undefined;
  /** Tactics measure their bounds from here. It leaves out the prices, which would hide what a relaxation is worth. */
  ground: Costs | undefined;
  readonly relaxation: Relaxation | undefined;
  readonly coreSums: CoreSums | undefined;
  readonly accelerator: Accelerator;
  private readonly enoughValues: EnoughValues | undefined;
  private madeLearner: Learner | undefined;

  /** Seals the engine. With `isFree`, free search will report solutions, and is expected to take long. */
  constructor(
    readonly problem: Problem,
    readonly thresholds: Thresholds,
    register: Register,
    private readonly isFree: boolean,
    auditor?: Auditor,
  ) {
    const { engine, costs } = problem;
    this.engine = engine;
    this.improvement = costs.length > 0 ? new Improvement(engine, costs) : undefined;
    if (this.improvement) engine.add(this.improvement);
    if (problem.shortcuts.relaxation && problem.relations.length > 0) {
      this.relaxation = new Relaxation(engine, problem, ROOT_LEVEL, thresholds, auditor);
      engine.add(this.relaxation);
    }
    if (this.improvement && problem.shortcuts.cores && isFree) {
      this.coreSums = new CoreSums(engine, Math.min(thresholds.maxCores, engine.store.cellCount));
      engine.add(this.coreSums);
    }
    engine.trailExcess = thresholds.trailExcess;
    this.enoughValues = engine.propagators.find((propagator) => propagator instanceof EnoughValues);
    engine.seal();
    this.accelerator = new Accelerator(problem, register, thresholds, isFree);
  }

  /** Made on first use, so that search without learning pays nothing. */
  get learner(): Learner {
    return this.madeLearner ?? this.makeLearner();
  }

  /** @script */
  private makeLearner(): Learner {
    this.madeLearner = new Learner(this.engine, ROOT_LEVEL, this.thresholds.firstReduction);
    if (this.coreSums) this.madeLearner.exchange.sharedCells = this.coreSums.firstCell;
    return this.madeLearner;
  }

  /** Runs a computation that yields when the engine is out of fuel, giving it a slice at a time. */
  *sliced<Result>(task: Generator<void, Result>): Generator<void, Result> {
    for (;;) {
      this.accelerator.refuel(THRESHOLDS.slice);
      const progress = task.next();
      if (progress.done) return progress.value;
      yield;
    }
  }

  /**
   * Starts on the solutions under some branches that are cheaper than `best`, and drops what was learnt elsewhere.
   * Level 0 must have been propagated. Returns false if there plainly are none.
   */
  load(branches: readonly Branch[], best?: Costs): boolean {
    const { engine, improvement } = this;
    engine.backtrack(0);
    this.madeLearner?.forget();
    this.relaxation?.forget();
    this.coreSums?.forget();
    if (improvement) improvement.best = best;
    this.floor = this.modelFloor = improvement?.least();
    this.ground = this.floor?.map((cost, term) => (term === 0 ? cost - this.problem.gainFromPrices : cost));
    engine.pushLevel();
    engine.store.cause = GIVEN;
    return !engine.refuted && branches.every((branch) => impose(engine.store, branch));
  }

  /** Undoes all search, and imposes what has been found out since. Returns false if that leaves no solution. */
  restore(): boolean {
    const { engine } = this;
    engine.backtrack(ROOT_LEVEL);
    expectLevel(engine, ROOT_LEVEL);
    if (this.madeLearner && !this.madeLearner.impose()) return false;
    this.reimposeBound();
    this.noteFloor();
    return true;
  }

  /**
   * Restores the root and propagates it, with the learnt clauses. Call it again after OUT_OF_FUEL.
   * `also` may impose more.
   */
  settle(also?: { settle(): boolean }): number {
    this.engine.useLearnt(true);
    if (!this.restore() || also?.settle() === false) return CONFLICT;
    this.enoughValues?.scheduleIfDue();
    const outcome = this.engine.propagate();
    if (outcome !== CONFLICT) this.noteFloor();
    return outcome;
  }

  /** The engine must be at the root. */
  noteFloor(): void {
    this.floor = this.improvement?.least();
  }

  /**
   * For a search in the model's order, at a fixed point. Tells whether the engine has more to do.
   * Beside free search it has not, since that decides what the relaxation is worth, and needs its basis left alone.
   */
  wakesRelaxation(): boolean {
    const { relaxation } = this;
    return relaxation !== undefined && !this.isFree && relaxation.wakeIfDue();
  }

  /** Returns the mean glue of what was learnt since the last change, or NaN. */
  changeHands(): number {
    return this.madeLearner?.changeHands() ?? Number.NaN;
  }

  /** Whether `restore` has clauses from another thread to impose. */
  get hasArrivals(): boolean {
    return this.madeLearner?.exchange.hasArrivals === true;
  }

  /** The bound is undone with the level at which it was imposed, so call this after backtracking. */
  reimposeBound(): void {
    if (this.improvement) this.engine.queue.schedule(this.improvement.id);
  }
}
