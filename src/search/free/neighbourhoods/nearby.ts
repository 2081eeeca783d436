import type { Course } from "../activity-guide.js";
import { type Decision, keeping } from "../decision.js";
import { FixedRestarts } from "../restarts.js";
import { Tactic } from "../tactics.js";
import { Neighbourhoods } from "./neighbourhoods.js";

/** The share of all the work so far after which hope has halved. */
const PATIENCE = 0.01;

/** Looks for a better solution near the best one. Its hope falls with the work that it has done since it last found one. */
export class Nearby extends Tactic {
  private readonly restarts = new FixedRestarts(2 * this.root.thresholds.restartInterval);
  private neighbourhoods: Neighbourhoods | undefined;
  private wishes: readonly Decision[] = [];
  private isStepping = false;
  /** By how much the last course improved the cost. */
  private gain = 0;
  private idleWork = 0;
  private startedAt = 0;

  override get hope(): number {
    const patience = this.root.engine.work * PATIENCE;
    return patience / (patience + this.idleWork);
  }

  nextCourse(): Course {
    const { root, steady } = this;
    this.startedAt = root.engine.work;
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
    const { engine, improvement } = this.root;
    this.idleWork = foundSolution ? 0 : this.idleWork + engine.work - this.startedAt;
    this.gain = foundSolution && improvement?.best ? improvement.best[0] - improvement.least()[0] : 0;
    if (!this.isStepping) this.neighbourhoods?.adapt(foundSolution, this.guide.areWishesRefuted);
  }
}
