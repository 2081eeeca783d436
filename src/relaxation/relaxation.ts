import type { Problem } from "../compile/problem.js";
import type { Int, Real } from "../core/integer.js";
import { BEFORE, CELL, ENTRY } from "../engine/cells.js";
import { Domains } from "../engine/domains.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { COSTLY, Propagator } from "../engine/propagator.js";
import type { Thresholds } from "../tuning/thresholds.js";
import type { Auditor } from "./auditor.js";
import { type Program, programOf } from "./build/program.js";
import { NodeSolver, type Progress } from "./node-solver.js";
import { Pace } from "./pace.js";

/** The relaxation counts smaller steps than the engine does. */
const STEPS_A_UNIT = 3;
/** It runs in JavaScript, which at first takes this many times as long again, and half that after so many steps. */
const COLD_SURCHARGE = 4;
const WARM_UP = 2e7;
/** The model's order waits this many times as long for the relaxation as free search does. Most of its runs are short. */
const PATIENCE_IN_ORDER = 32;
/** A model with no cost has a relaxation only if it is all sums, so there it is likelier to pay. */
const PATIENCE_WITHOUT_COST = 8;
const MAX_RUNS_A_NODE = 4;
// In place of a deadline.
const ASLEEP = -1;
const PACED = -2;

/**
 * The linear relaxation, as a propagator. No change wakes it: search does, at a fixed point. It is built when first woken,
 * from what the root then allows, so a run that never needs it pays nothing.
 */
export class Relaxation extends Propagator {
  /** Once it is built, unless there is nothing to relax. */
  solver: NodeSolver | undefined;
  /** The index of the cost that it bounds, which is the first that is open at the root. */
  term = 0;
  /** Its solver has the solution of the node at which it last ran. */
  isSolved = false;
  private building: Generator<number, Program | undefined> | undefined;
  private isUseless = false;
  /** All its steps, and those of the present solver that the engine has paid for. */
  private steps = 0;
  private charged = 0;
  private readonly pace: Pace;
  /** The work of the model's order before it first runs there. */
  private readonly patience: Real;
  /** For `wakeIfDue`: when its rest ends, and the shallowest level that search has been at since a point in it. */
  private dueAt: Real;
  private watchesFrom: Real = 0;
  private shallowest = 0;
  /** The count of work at which a run is broken off, unless `pace` decides that. */
  private deadline: Real = ASLEEP;
  /** The number of its last run, which is also trailed, so that it can tell whether search has backtracked past that. */
  private stamp: Int = 1;
  private readonly trailedStamp: number;
  private wasBrokenOff = false;
  private topAtRun = 0;
  private levelAtRun = 0;
  private runsAtNode = 0;

  /** Rows take all up to `rootLevel` for granted. */
  constructor(
    protected override readonly engine: Engine,
    private readonly problem: Problem,
    private readonly rootLevel: number,
    private readonly thresholds: Thresholds,
    private readonly auditor: Auditor | undefined,
  ) {
    super(engine);
    this.trailedStamp = engine.trailed.allocate(1);
    this.patience = (problem.costs.length > 0 ? PATIENCE_IN_ORDER : PATIENCE_WITHOUT_COST) * thresholds.firstRelaxation;
    this.dueAt = this.patience;
    this.pace = new Pace(thresholds.relaxedShare);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(): void {}

  /** Whether it has been found to have no rows for its cost. */
  get isHopeless(): boolean {
    return this.isUseless && this.term >= this.problem.costs.length - 1;
  }

  /** Call when the root is undone. */
  forget(): void {
    this.solver = this.building = undefined;
    this.isSolved = this.isUseless = false;
    this.term = this.charged = 0;
  }

  private get followsLastRun(): boolean {
    return this.engine.trailed.values[this.trailedStamp] === this.stamp;
  }

  /** Schedules it, and says so, unless it has run in this state. A run is broken off at the deadline. */
  wake(deadline: Real): boolean {
    const { engine } = this;
    const goesOn = this.wasBrokenOff && engine.work < deadline;
    if (goesOn || !this.followsLastRun || engine.level !== this.levelAtRun) this.runsAtNode = 0;
    else if (engine.store.top === this.topAtRun || this.runsAtNode >= MAX_RUNS_A_NODE) return false;
    this.deadline = deadline;
    engine.queue.schedule(this.id);
    return true;
  }

  /** The same, as often as that pays. */
  wakeIfDue(): boolean {
    const { engine } = this;
    this.shallowest = engine.work <= this.watchesFrom ? engine.level : Math.min(this.shallowest, engine.level);
    return engine.work >= this.dueAt && this.wake(PACED);
  }

  /** Call at each solution of a model with no cost. While those keep coming, it would have little to refute. */
  postpone(): void {
    this.dueAt = Math.max(this.dueAt, this.engine.work + this.patience);
  }

  /** The engine runs every propagator once at the start, which is too soon for this one. */
  propagate(): boolean {
    return this.deadline === ASLEEP || this.takeStep();
  }

  /** The size of a step does not depend on the fuel, so that runs repeat wherever they pause. @script */
  private takeStep(): boolean {
    const { engine, pace } = this;
    const [start, top, isPaced] = [engine.work, engine.store.top, this.deadline === PACED];
    const progress = this.step();
    const mayGoOn = isPaced ? pace.charge(engine.work - start, engine.work) : engine.work < this.deadline;
    this.isSolved = progress === "solved";
    if (progress === "again" && mayGoOn) {
      engine.queue.schedule(this.id);
      return true;
    }
    this.wasBrokenOff = progress === "again";
    this.noteRun(this.isSolved ? top : engine.store.top);
    if (isPaced) this.rest(pace.afterRun(progress === "refuted", progress !== "again", engine.level, this.shallowest));
    return progress !== "refuted";
  }

  private rest(work: number): void {
    if (work === 0) return;
    this.dueAt = this.isHopeless ? Infinity : this.engine.work + work;
    this.watchesFrom = this.dueAt - this.pace.window;
    this.shallowest = this.engine.level;
  }

  private noteRun(top: number): void {
    const { engine } = this;
    this.stamp = (this.stamp % 2 ** 30) + 1;
    engine.trailed.set(this.trailedStamp, this.stamp);
    this.topAtRun = top;
    this.levelAtRun = engine.level;
    this.runsAtNode++;
    this.deadline = ASLEEP;
  }

  private step(): Progress {
    const { engine, problem } = this;
    const isAtRoot = engine.level <= this.rootLevel;
    engine.fuel -= 500;
    if (isAtRoot && this.term < problem.costs.length - 1 && engine.store.isFixed(problem.costs[this.term].x)) {
      const term = this.term + 1;
      this.forget();
      this.term = term;
      return "again";
    }
    const { solver } = this;
    if (!solver) return this.isUseless ? "stuck" : this.build();
    const progress = solver.step(isAtRoot, this.followsLastRun);
    this.charge(solver.work - this.charged);
    this.charged = solver.work;
    return progress;
  }

  private charge(steps: number): void {
    this.steps += steps;
    this.engine.fuel -= Math.ceil((steps / STEPS_A_UNIT) * (1 + (COLD_SURCHARGE * WARM_UP) / (WARM_UP + this.steps)));
  }

  private build(): Progress {
    const { engine, problem } = this;
    this.building ??= programOf(problem, problem.costs[this.term], this.domainsAtRoot(), this.auditor);
    const step = this.building.next();
    if (!step.done) this.charge(step.value);
    else {
      this.solver =
        step.value && new NodeSolver(engine, step.value, problem.shortcuts, STEPS_A_UNIT * this.thresholds.firstCuts);
      this.isUseless = !step.value;
      this.building = undefined;
    }
    return "again";
  }

  private domainsAtRoot(): Domains {
    const { cells, trail, top } = this.store;
    const domains = new Domains();
    domains.cells = Int32Array.from(cells);
    const end = this.engine.endOfLevel(this.rootLevel);
    for (let entry = top - ENTRY; entry >= end; entry -= ENTRY)
      domains.cells[trail[entry + CELL]] = trail[entry + BEFORE];
    return domains;
  }

  /** @script */
  override explain(reason: Reason, hint: number): void {
    this.solver?.deductions.explain(reason, hint);
  }
}
