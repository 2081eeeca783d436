import type { Random } from "../random.js";
import type { Root } from "../root.js";
import type { ActivityGuide, Course } from "./activity-guide.js";
import { keeping } from "./decision.js";
import { Neighbourhoods } from "./neighbourhoods.js";
import { FixedRestarts, GlueRestarts, LubyRestarts } from "./restarts.js";

/** One way to run free search, over many restarts. */
export interface Tactic {
  /** How much of the work it should get now, beside a plain tactic's 1. */
  readonly share: number;
  /** The course up to the next restart. The engine is at the root. */
  nextCourse(): Course;
  /** Hears that its course has ended. */
  onEnd?(foundSolution: boolean): void;
}

function plain(share: number, course: Course): Tactic {
  return { share, nextCourse: () => course };
}

/** Stays near the best solution. That finds better ones but is poor at a proof, so its share falls while it finds none. */
class StableTactic implements Tactic {
  private readonly restarts = new LubyRestarts(2 * this.root.thresholds.restartInterval);

  constructor(private readonly root: Root) {}

  get share(): number {
    const { improvement, engine } = this.root;
    return improvement?.best ? Math.max(1 / 4, Math.min(1, (1.5 * improvement.improvedAt) / engine.work)) : 1;
  }

  nextCourse(): Course {
    return { byLiterals: true, isStable: true, restarts: this.restarts };
  }
}

/** A tactic that is only worth its time while it gets somewhere. */
abstract class Gamble {
  private misses = 0;

  constructor(
    protected readonly root: Root,
    protected readonly guide: ActivityGuide,
  ) {}

  protected note(hasPaid: boolean): void {
    this.misses = hasPaid ? 0 : this.misses + 1;
  }

  /** Falls from 1 as misses mount, to a half after `patience` of them. */
  protected hope(patience: number): number {
    return patience / (patience + this.misses);
  }
}

/** Looks for a better solution near the best one. */
class NeighbourhoodTactic extends Gamble implements Tactic {
  private readonly restarts = new FixedRestarts(2 * this.root.thresholds.restartInterval);
  private neighbourhoods: Neighbourhoods | undefined;

  constructor(
    root: Root,
    guide: ActivityGuide,
    private readonly random: Random,
  ) {
    super(root, guide);
  }

  get share(): number {
    return this.guide.best ? this.hope(10) / 2 : 0;
  }

  nextCourse(): Course {
    const { root, guide } = this;
    this.neighbourhoods ??= new Neighbourhoods(root.problem, this.random);
    const wishes = this.neighbourhoods.next(guide.best ?? guide.saved);
    root.engine.fuel -= 20 * wishes.length;
    return {
      byLiterals: true,
      isStable: true,
      restarts: this.restarts,
      wishes,
    };
  }

  onEnd(foundSolution: boolean): void {
    this.note(foundSolution);
    if (!foundSolution) this.neighbourhoods?.adapt(this.guide.areWishesRefuted);
  }
}

/** Comes from the other side: asks for a cost near the least possible, and raises that least by refuting it. */
class ProbingTactic extends Gamble implements Tactic {
  private readonly restarts = new LubyRestarts(2 * this.root.thresholds.restartInterval);
  /** How many values of the cost the next probe takes in. It doubles with each refutation, and halves without one. */
  private width = 1;

  get share(): number {
    return this.hope(5) / 8;
  }

  nextCourse(): Course {
    const { store } = this.root.engine;
    const { x, sign } = this.root.problem.costs[0];
    this.width = Math.max(1, Math.min(this.width, Math.floor((store.max(x) - store.min(x)) / 2)));
    const cut = sign > 0 ? store.min(x) + this.width - 1 : store.max(x) - this.width;
    const wishes = store.isFixed(x) ? [] : [keeping(store, x, cut | 0, sign < 0)];
    return { byLiterals: true, isStable: false, restarts: this.restarts, wishes };
  }

  onEnd(foundSolution: boolean): void {
    const { areWishesRefuted } = this.guide;
    this.note(foundSolution || areWishesRefuted);
    this.width = areWishesRefuted ? 2 * this.width : this.width >> 1;
  }
}

/** The tactics of one thread. They differ in kind, since none is best on every model. */
export function tacticsFor(root: Root, guide: ActivityGuide, random: Random): Tactic[] {
  const { restartInterval } = root.thresholds;
  const tactics = [
    new StableTactic(root),
    plain(1, { byLiterals: true, isStable: false, restarts: new GlueRestarts(restartInterval) }),
    plain(1 / 10, { byLiterals: false, isStable: true, restarts: new LubyRestarts(2 * restartInterval) }),
  ];
  if (!root.improvement) return tactics;
  return [new NeighbourhoodTactic(root, guide, random), ...tactics, new ProbingTactic(root, guide)];
}
