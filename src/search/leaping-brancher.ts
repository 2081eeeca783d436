import type { Choice, Problem } from "../compile/problem.js";
import { variableOf } from "../core/term.js";
import type { Analyser } from "../engine/learning/analyser.js";
import type { Store } from "../engine/store.js";
import type { Brancher } from "./brancher.js";
import type { Branch } from "./path.js";

/** Search is creeping once this many solutions in a row have each cost at most this many conflicts. */
const CREEPING_STREAK = 8;
const FEW_CONFLICTS = 3;

/**
 * Keeps free search from improving a wide objective one unit at a time. While solutions come that cheaply, the first
 * branch after each asks for the better half of what the objective has left. All else is up to another brancher.
 */
export class LeapingBrancher implements Brancher {
  private readonly store: Store;
  /** The objective's variables, and whether a higher value is better. */
  private readonly goals: { readonly choice: Choice; readonly upper: boolean }[];
  private conflicts = 0;
  private streak = 0;
  private mustLeap = false;

  constructor(
    problem: Problem,
    private readonly inner: Brancher,
  ) {
    this.store = problem.engine.store;
    this.goals = (problem.model.objective?.terms ?? []).map((term, i) => ({
      choice: problem.choiceOf(variableOf(term)),
      upper: problem.costs[i].sign < 0,
    }));
  }

  choose(branch: Branch): boolean {
    const { store } = this;
    const goal = this.mustLeap ? this.goals.find(({ choice }) => !store.isFixed(choice.x)) : undefined;
    this.mustLeap = false;
    if (goal) {
      const { x } = goal.choice;
      branch.choice = goal.choice;
      branch.upper = goal.upper;
      branch.cut = Math.floor((store.min(x) + store.max(x)) / 2) | 0;
      return true;
    }
    if (this.inner.choose(branch)) return true;
    this.streak = this.conflicts <= FEW_CONFLICTS ? this.streak + 1 : 0;
    this.conflicts = 0;
    this.mustLeap = this.streak >= CREEPING_STREAK;
    return false;
  }

  onConflict(last: Branch | undefined, analyser: Analyser | undefined): void {
    this.conflicts++;
    this.inner.onConflict(last, analyser);
  }

  wantsRestart(): boolean {
    return this.inner.wantsRestart();
  }

  /** A leap breaks any static order. */
  position(): undefined {
    return undefined;
  }
}
