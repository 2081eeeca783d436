import type { Course } from "../activity-guide.js";
import { Neighbourhoods } from "../neighbourhoods/neighbourhoods.js";
import { FixedRestarts } from "../restarts.js";
import { Relaxed } from "./tactics.js";

/** The relaxation must close this share of the gap to be a guide. */
const LEAST_CLOSED = 0.25;
/** A dive's work, over the steps that solving the root took. Where that comes to little, plain dives will do. */
const LENGTH = 1 / 40;
/** Hope is down to a quarter once its idle work is that of one long dive, plus this share of the work that has paid. */
const EARNED_PATIENCE = 0.15;
/** The share of the fractions that each step rounds up. */
const RAISED = 1 / 8;

/**
 * Dives within neighbourhoods of the best solution, where a dive from the root takes too long. The relaxation sets all
 * the free amounts at once, which propagation would improve a unit at a time.
 */
export class NearbyDives extends Relaxed {
  private readonly restarts = new FixedRestarts(Math.ceil(this.root.thresholds.restartInterval / 5));
  private neighbourhoods: Neighbourhoods | undefined;

  private get length(): number {
    return LENGTH * (this.solver?.firstWork ?? 0);
  }

  override get hope(): number {
    const { length, record } = this;
    if (!this.isUsable || length <= this.root.thresholds.firstRelaxation || this.closed < LEAST_CLOSED) return 0;
    const patience = length + EARNED_PATIENCE * record.paidWork;
    const hope = patience / (patience + record.idleWork);
    return hope * hope;
  }

  nextCourse(): Course {
    const { root, steady, restarts } = this;
    this.neighbourhoods ??= new Neighbourhoods(root.problem, this.random);
    const wishes = this.neighbourhoods.next(steady.phases);
    return { order: "literals", ...steady, restarts, wishes, relaxed: { raised: RAISED, work: this.length } };
  }

  override onEnd(foundSolution: boolean): void {
    if (foundSolution) this.record.notePayment();
    this.neighbourhoods?.adapt(foundSolution, this.guide.areWishesRefuted);
  }
}
