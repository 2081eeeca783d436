import type { Choice } from "../../compile/problem.js";
import { variableOf } from "../../core/term.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import { Leaps } from "../leaps.js";
import type { Branch } from "../path.js";
import type { Root } from "../root.js";
import type { Brancher } from "./brancher.js";

/** Takes the leaps that are due towards a better objective, and leaves all else to another brancher. */
export class LeapingBrancher implements Brancher {
  private readonly leaps: Leaps;
  private readonly goals: Choice[];

  constructor(
    { problem, thresholds }: Root,
    private readonly inner: Brancher,
  ) {
    this.leaps = new Leaps(problem.engine.store, problem.costs, thresholds.cheapSolutions);
    this.goals = (problem.model.objective?.terms ?? []).map((term) => problem.choiceOf(variableOf(term)));
  }

  choose(branch: Branch): boolean {
    if ((this.leaps.isDue && this.takeLeap(branch)) || this.inner.choose(branch)) return true;
    this.leaps.onSolution();
    return false;
  }

  /** @script */
  private takeLeap(branch: Branch): boolean {
    const leap = this.leaps.take();
    if (leap) Object.assign(branch, { choice: this.goals[leap.term], upper: leap.upper, cut: leap.cut });
    return leap !== undefined;
  }

  onConflict(last: Branch | undefined, analyser: Analyser | undefined): void {
    this.leaps.onConflicts(1);
    this.inner.onConflict(last, analyser);
  }

  /** A leap breaks any static order. */
  position(): undefined {
    return undefined;
  }
}
