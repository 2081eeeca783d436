import type { Problem } from "../compile/problem.js";
import { readerOf } from "../compile/read-back.js";
import { evaluate, termOf } from "../core/term.js";
import { SolutionChecker } from "../ir/check-solution.js";
import { type Costs, objectiveOf } from "../search/costs.js";

/** Sampled checks take at most this share of the time. */
const SAMPLED_SHARE = 0.02;

/** The last line of defence: judges the engine's solutions by the plain meanings of the model as it was read. */
export class Verifier {
  private readonly checker: SolutionChecker;
  private readonly read: (values: Int32Array) => void;
  private readonly values: Int32Array;
  private costs: Costs | undefined;
  private affordableAt = 0;

  /** The clock is in milliseconds. */
  constructor(
    private readonly problem: Problem,
    private readonly now: () => number,
  ) {
    const { model } = problem;
    this.checker = new SolutionChecker(model);
    this.values = new Int32Array(model.domains.length);
    this.read = readerOf(
      problem,
      this.values.map((_, variable) => termOf(variable)),
    );
  }

  /** Whether checks so far leave time for another. */
  get isAffordable(): boolean {
    return this.now() >= this.affordableAt;
  }

  /** Notes the solution that the engine is at, with the costs that search claims for it. */
  capture(costs: Costs | undefined): void {
    this.read(this.values);
    this.costs = costs;
  }

  /** Throws if the captured solution is wrong, which only a bug of ours can cause. */
  check(): void {
    const { values, costs } = this;
    const { objective } = this.problem.model;
    const start = this.now();
    const flaw = this.checker.checkAssignment(new Float64Array(values));
    if (flaw) throw new Error(`search found a wrong solution: ${flaw.line ? `line ${flaw.line}: ` : ""}${flaw.reason}`);
    const actual = objective?.terms.map((term) => evaluate(term, values)).join();
    const claimed = costs && objectiveOf(costs, objective).join();
    if (actual !== claimed) throw new Error(`search took the objective for ${claimed}, but it is ${actual}`);
    this.affordableAt = start + (this.now() - start) / SAMPLED_SHARE;
  }
}
