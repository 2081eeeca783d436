import { NONE } from "../../../engine/cells.js";
import { maxOf } from "../../../propagators/common/overlap.js";
import type { NodeSolver } from "../../../relaxation/node-solver.js";
import type { Course } from "../activity-guide.js";
import { type Decision, keeping } from "../decision.js";
import { FixedRestarts } from "../restarts.js";
import { Tactic } from "../tactics.js";

/** Before there is any sign of what the relaxation is worth: if the objective is a sum, and if not. */
const FIRST_HOPE_FOR_SUM = 0.1;
const FIRST_HOPE = 0.05;
/** Those are halved when the cost has this many values left. Learning soon refutes a few, one by one. */
const FEW_VALUES = 20;
/** And multiplied by this while its bound climbs towards one that other tactics have found. */
const CLIMBING = 3;
/** Building it is paid for once, so hope in that grows with the run: it has doubled at this many times the wait. */
const LONG_RUN = 25;
/** Until cuts have been tried, and after every sign has been bad. */
const HOPE_IN_CUTS = 0.15;
const LEAST_HOPE = 0.001;
/** The greatest of many things seldom has a strong relaxation, so that waits this many times as long. */
const PATIENCE_WITHOUT_SUM = 200;
/** Closing this much of the gap to a poor solution is sign enough for a dive. */
const PROMISING = 0.002;

/** It counts for nothing once other tactics have raised the bound this many times as far. */
const OUTDONE = 3;

/** Dives take these in turn. The first soon reaches the bottom of even a large model. */
const RAISED = [1 / 8, 1 / 50, 0, 1 / 50, 0];

/** A tactic that solves the linear relaxation at each node. */
export abstract class Relaxed extends Tactic {
  protected get solver(): NodeSolver | undefined {
    return this.root.relaxation?.solver;
  }

  /** The work before it is first tried. */
  protected get wait(): number {
    const { thresholds, improvement } = this.root;
    return thresholds.firstRelaxation * (!improvement || this.penalties.length > 0 ? 1 : PATIENCE_WITHOUT_SUM);
  }

  protected get isUsable(): boolean {
    const { relaxation, engine } = this.root;
    return relaxation !== undefined && !relaxation.isHopeless && engine.work >= this.wait;
  }

  /** How far these lie above propagation's first bound: the relaxation's bound, the best there is, and the best solution. */
  protected get heights(): { own: number; floor: number; ceiling: number } {
    const { relaxation, ground: grounds = [], floor = [], problem, engine, improvement } = this.root;
    if (!improvement) return { own: 0, floor: 0, ceiling: 1 };
    const term = relaxation?.term ?? 0;
    const { x, sign, offset } = problem.costs[term];
    const ground = grounds[term];
    return {
      own: (this.solver?.rootCost ?? -Infinity) + offset - ground,
      floor: floor[term] - ground,
      ceiling: (improvement.best?.[term] ?? maxOf(engine.store, x, sign, offset)) - ground,
    };
  }

  /** The share that the relaxation closes of the gap between propagation's first bound and the best solution. */
  protected get closed(): number {
    const { own, floor, ceiling } = this.heights;
    const isOutdone = this.solver?.rootValues && OUTDONE * own < floor;
    return own > 0 && !isOutdone ? Math.min(1, own / ceiling) : 0;
  }

  /** Branching beats learning only where nearly all of the gap is closed, so this is the tenth power of that. */
  protected get strength(): number {
    const square = this.closed * this.closed;
    return LEAST_HOPE + square * square * square * square * square;
  }
}

/** Branch and bound, with no restart until its stint is over. */
export class Branching extends Relaxed {
  private readonly restarts = new FixedRestarts(2 ** 30);

  override get hope(): number {
    const { solver } = this;
    if (!this.isUsable) return 0;
    if (!solver?.rootValues) return this.root.problem.shortcuts.diving ? 0 : FIRST_HOPE;
    // Cuts may yet make a weak relaxation strong.
    return Math.max(this.strength, !solver.rounds.hasEnded && this.closed > PROMISING ? HOPE_IN_CUTS : 0);
  }

  nextCourse(stint: number): Course {
    const { solver } = this;
    // Cuts are made only at the root, so it soon goes back there until it has had some.
    const work = solver?.rounds.hasEnded
      ? stint
      : Math.min(stint, (solver?.firstWork ?? 0) + this.root.thresholds.firstRelaxation);
    return { order: "literals", ...this.steady, restarts: this.restarts, relaxed: { raised: 0, work } };
  }
}

/**
 * Solves the root, and dives for a solution. Most dives keep what the best one has in common with the relaxation's (RINS:
 * Danna, Rothberg and Le Pape).
 */
export class Diving extends Relaxed {
  private readonly restarts = new FixedRestarts(this.root.thresholds.restartInterval);
  /** The share of those values that it lets go. */
  private freed = 0.1;
  private misses = 0;
  /** The courses in a row that left the root unsolved and its bound about where it was. */
  private stalls = 0;
  private closedAtStart = 0;
  private courses = 0;
  /** The root had been solved when the present course began. */
  private isReady = false;

  override get hope(): number {
    if (!this.isUsable) return 0;
    const { misses, closed } = this;
    if (!this.solver?.rootValues) return this.hopeInRoot;
    return Math.max((this.strength * 10) / (10 + misses), closed > PROMISING ? 1 / (1 + 100 * misses * misses) : 0);
  }

  /** The course that solved the root had no time left to dive. Cuts would only make the first dive later and slower. */
  override get insists(): boolean {
    const hasSolved = !this.isReady && this.solver?.rootValues !== undefined;
    return hasSolved && this.courses === 0 && this.guide.conflicts === 0 && this.closed > PROMISING;
  }

  /** A long solve of the root is worth its time while that gives the best bound, though it may rest on a plateau. */
  private get hopeInRoot(): number {
    const { floor, ceiling } = this.heights;
    const values = Math.max(1, ceiling - floor);
    const first = ((this.penalties.length > 0 ? FIRST_HOPE_FOR_SUM : FIRST_HOPE) * values) / (values + FEW_VALUES);
    if (!this.solver) return first * (1 + this.root.engine.work / (LONG_RUN * this.wait + 1));
    const fading = first / (1 + 10 * this.stalls * this.stalls);
    return this.closed > PROMISING ? Math.max(CLIMBING * fading, this.record.freshness) : fading;
  }

  nextCourse(stint: number): Course {
    const firstWork = this.solver?.firstWork ?? 0;
    const longest = 3 * this.root.thresholds.firstTactic;
    const relaxed = {
      raised: RAISED[this.courses % RAISED.length],
      work: firstWork > 0 ? Math.max(stint, firstWork / 2) : Math.min(stint, longest),
    };
    this.isReady = firstWork > 0;
    this.closedAtStart = this.closed;
    const { own, floor } = this.heights;
    if (floor > own + 1) this.record.setMark(floor);
    return { order: "literals", ...this.steady, restarts: this.restarts, relaxed, wishes: this.wishes() };
  }

  private wishes(): Decision[] {
    const { relaxation, engine } = this.root;
    const { best } = this.guide;
    const { store } = engine;
    const solver = relaxation?.solver;
    if (!best || !solver?.rootValues || this.courses % 8 === 0) return [];
    const { columns, goal } = solver.program;
    const wishes: Decision[] = [];
    solver.rootValues.forEach((value, column) => {
      const x = columns.variables[column];
      if (x === NONE || column === goal.column || store.isFixed(x)) return;
      const own = best.valueFor(x);
      const agrees = columns.isIndicator[column]
        ? value > 0.99 && own >= columns.firsts[column] && own <= columns.lasts[column]
        : Math.abs(value - own) < 0.01 && (own === store.min(x) || own === store.max(x));
      if (!agrees || this.random.below(1000) < 1000 * this.freed) return;
      if (own > store.min(x)) wishes.push(keeping(store, x, own - 1, true));
      if (own < store.max(x)) wishes.push(keeping(store, x, own, false));
    });
    engine.fuel -= 20 * columns.count;
    return wishes;
  }

  override onEnd(foundSolution: boolean): void {
    if (this.solver) this.stalls = this.closed > 1.01 * this.closedAtStart ? 0 : this.stalls + 1;
    this.record.noteBound(this.heights.own);
    if (!this.isReady && !foundSolution) return;
    this.courses++;
    this.misses = foundSolution ? 0 : this.misses + 1;
    if (!foundSolution && this.guide.best)
      this.freed = Math.min(1, this.guide.areWishesRefuted ? this.freed * 1.3 : this.freed / 1.3);
  }
}
