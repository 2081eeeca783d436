import type { Random } from "../random.js";
import type { Root } from "../root.js";
import type { ActivityGuide, Course } from "./activity-guide.js";
import { type Decision, keeping } from "./decision.js";
import type { Amount, Penalty } from "./penalties.js";
import { Phases } from "./phases.js";
import { FixedRestarts, GlueRestarts, LubyRestarts, type Restarts } from "./restarts.js";
import { TrackRecord } from "./track-record.js";

/** One way to run free search, over many restarts. */
export abstract class Tactic {
  readonly record = new TrackRecord();

  constructor(
    protected readonly root: Root,
    protected readonly guide: ActivityGuide,
    protected readonly random: Random,
  ) {}

  /** What its usual share of the work is multiplied by at present. */
  get hope(): number {
    return 1;
  }

  /** It keeps the search for another course, even if its stint is over. */
  get insists(): boolean {
    return false;
  }

  /** The course up to the next restart. The engine is at the root, and the tactic has this much work left. */
  abstract nextCourse(stint: number): Course;

  /** Hears that its course has ended, unless that was for its assumptions. */
  onEnd(_foundSolution: boolean): void {}

  /** Hears which of its assumptions no solution keeps together. */
  onRefuted(_core: readonly Decision[]): void {}

  /** Imposes at the root what it has found out. Returns false if that leaves no solution. */
  settle(): boolean {
    return true;
  }

  /** Hears that the root has been undone. */
  forget(): void {}

  protected luby(intervals = 2): Restarts {
    return new LubyRestarts(intervals * this.root.thresholds.restartInterval);
  }

  /** The terms of the objective, if it is a sum. */
  protected get penalties(): readonly Penalty[] {
    return this.guide.penalties?.terms ?? [];
  }

  /** Those, roughly the heaviest first. */
  protected savings(): Amount[] {
    const { problem, engine } = this.root;
    if (!problem.shortcuts.greedy) return [];
    engine.fuel -= 40 * this.penalties.length;
    const ranked = this.penalties.map((it) => ({ it, rank: it.weight * (1000 + this.random.below(500)) }));
    return ranked.sort((a, b) => b.rank - a.rank).map(({ it }) => it);
  }

  /** Towards the best solution, or before there is one, towards where search last was. */
  protected get steady(): Pick<Course, "phases" | "drift"> {
    const { best, saved } = this.guide;
    return best ? { phases: best, drift: "none" } : { phases: saved, drift: "saved" };
  }
}

/** Stays near the best solution. That finds better ones but is poor at a proof, so hope falls while it finds none. */
export class Stable extends Tactic {
  private readonly restarts = this.luby();

  override get hope(): number {
    const { improvement, engine } = this.root;
    return improvement?.best ? Math.max(1 / 4, Math.min(1, (1.5 * improvement.improvedAt) / engine.work)) : 1;
  }

  nextCourse(): Course {
    return { order: "literals", ...this.steady, restarts: this.restarts };
  }
}

/** The same on whole variables. */
export class ByVariables extends Tactic {
  private readonly restarts = this.luby();

  nextCourse(): Course {
    return { order: "variables", ...this.steady, restarts: this.restarts };
  }
}

/** Follows the conflicts wherever they lead, which suits proofs. */
export class Focused extends Tactic {
  private readonly restarts = new GlueRestarts(this.root.thresholds.restartInterval);

  nextCourse(): Course {
    return { order: "literals", phases: this.guide.saved, drift: "active", restarts: this.restarts };
  }
}

/** Always tries the model's first values, in long runs. Saved values can keep a puzzle in one barren region. */
export class Forgetful extends Tactic {
  private readonly restarts = this.luby(20);

  nextCourse(): Course {
    return { order: "literals", phases: this.guide.first, drift: "none", restarts: this.restarts };
  }
}

/** Takes the variables as the model lists them, with values drawn afresh at each restart. That suits plans and designs. */
export class Shuffled extends Tactic {
  private readonly restarts = this.luby();
  private phases: Phases | undefined;

  nextCourse(): Course {
    const { engine, problem } = this.root;
    const { store } = engine;
    this.phases ??= new Phases(store);
    for (const { choices } of problem.blocks) {
      for (const { x } of choices)
        this.phases.set(x, store.min(x) + this.random.below(store.max(x) - store.min(x) + 1));
      engine.fuel -= 4 * choices.length;
    }
    return { order: "listed", phases: this.phases, drift: "saved", restarts: this.restarts };
  }
}

/** A tactic that is only worth its time while it gets somewhere. */
abstract class Gamble extends Tactic {
  /** Hope falls to a half after this many misses in a row. */
  protected abstract readonly patience: number;
  private misses = 0;

  override get hope(): number {
    return this.patience / (this.patience + this.misses);
  }

  protected note(hasPaid: boolean): void {
    this.misses = hasPaid ? 0 : this.misses + 1;
  }
}

/** Takes the cheapest value for one term of the objective after another. That gives a large model a fair start. */
export class Greedy extends Gamble {
  protected readonly patience = 0.1;
  private readonly restarts = new FixedRestarts(2 * this.root.thresholds.restartInterval);

  override get hope(): number {
    return this.penalties.length > 0 ? super.hope * super.hope : 0;
  }

  nextCourse(): Course {
    return { order: "literals", ...this.steady, restarts: this.restarts, savings: this.savings() };
  }

  override onEnd(foundSolution: boolean): void {
    this.note(foundSolution);
  }
}

/** Comes from the other side: asks for a cost near the least possible, and raises that least by refuting it. */
export class Probing extends Gamble {
  protected readonly patience = 5;
  private readonly restarts = this.luby();
  /** How many values of the cost the next probe takes in. It doubles with each refutation, and halves without one. */
  private width = 1;

  override get hope(): number {
    return this.root.improvement ? super.hope : 0;
  }

  nextCourse(): Course {
    const { store } = this.root.engine;
    const { x, sign } = this.root.problem.costs[0];
    this.width = Math.max(1, Math.min(this.width, Math.floor((store.max(x) - store.min(x)) / 2)));
    const cut = sign > 0 ? store.min(x) + this.width - 1 : store.max(x) - this.width;
    const wishes = store.isFixed(x) ? [] : [keeping(store, x, cut | 0, sign < 0)];
    return { order: "literals", phases: this.guide.saved, drift: "active", restarts: this.restarts, wishes };
  }

  override onEnd(foundSolution: boolean): void {
    const { areWishesRefuted } = this.guide;
    this.note(foundSolution || areWishesRefuted);
    this.width = areWishesRefuted ? 2 * this.width : this.width >> 1;
  }
}
