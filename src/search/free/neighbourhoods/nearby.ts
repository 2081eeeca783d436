import type { Course } from "../activity-guide.js";
import { type Decision, keeping } from "../decision.js";
import { FixedRestarts } from "../restarts.js";
import { Tactic } from "../tactics.js";
import { Neighbourhoods } from "./neighbourhoods.js";

/** Hope has halved once its idle work is this share of all the work so far, plus this share of its own that has paid. */
const PATIENCE = 0.0025;
const EARNED_PATIENCE = 0.15;

/** Looks for a better solution near the best one. Its hope falls with the work that it has done since it last found one. */
export class Nearby extends Tactic {
  private readonly restarts = new FixedRestarts(2 * this.root.thresholds.restartInterval);
  private neighbourhoods: Neighbourhoods | undefined;
  private wishes: readonly Decision[] = [];
  private isStepping = false;
  /** By how much the last course improved the cost. */
  private gain = 0;

  override get hope(): number {
    const { paidWork, idleWork } = this.record;
    const patience = PATIENCE * this.root.engine.work + EARNED_PATIENCE * paidWork;
    return patience / (patience + idleWork);
  }

  nextCourse(): Course {
    const { root, steady } = this;
    this.neighbourhoods ??= new Neighbourhoods(root.problem, this.random);
    const step = this.nextStep();
    this.isStepping = step.length > 0;
    if (!this.isStepping) this.wishes = this.neighbourhoods.next(steady.phases);
    const savings = !this.isStepping && this.neighbourhoods.isGreedy ? this.savings() : undefined;
    return { order: "literals", ...steady, restarts: this.restarts, wishes: this.wishes.concat(step), savings };
  }

  /** A neighbourhood that has gained something is asked for twice as much, but at most half of what is left. */
  private nextStep(): Decision[] {
    const { engine, problem } = this.root;
    const { x, sign } = problem.costs[0];
    const [min, max] = [engine.store.min(x), engine.store.max(x)];
    const length = Math.min(2 * this.gain, Math.floor((max - min) / 2));
    if (length < 2 || !problem.shortcuts.growingSteps) return [];
    return [keeping(engine.store, x, (sign > 0 ? max - length : min + length - 1) | 0, sign < 0)];
  }

  override onEnd(foundSolution: boolean): void {
    const { improvement } = this.root;
    if (foundSolution) this.record.notePayment();
    this.gain = foundSolution && improvement?.best ? improvement.best[0] - improvement.least()[0] : 0;
    if (!this.isStepping) this.neighbourhoods?.adapt(foundSolution, this.guide.areWishesRefuted);
  }
}
