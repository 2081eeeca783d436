import { NONE } from "../../engine/cells.js";
import { not } from "../../engine/literal.js";
import type { Course } from "./activity-guide.js";
import { type Decision, keeping } from "./decision.js";
import { Tactic } from "./tactics.js";

/** Each try that a hint spoils leaves a clause, and so the next passes over that hint. */
const MAX_TRIES = 100;

/** Starts from the model's hints, as far as they fit together. */
export class Hinted extends Tactic {
  private readonly restarts = this.luby(20);
  private tries = 0;

  override get hope(): number {
    return this.root.problem.model.hints?.length && this.tries < MAX_TRIES ? 1 : 0;
  }

  nextCourse(): Course {
    const { engine, space, model } = this.root.problem;
    const { saved } = this.guide;
    const wishes = (model.hints ?? []).flatMap((hint): Decision[] => {
      const { root, sign, offset } = space.aliases.view(hint.term);
      const [x, isHigher] = [space.madeVariable(root), space.madeCondition(root)];
      const value = (sign * (hint.value - offset)) | 0;
      if (x === NONE) return !isHigher ? [] : [value > space.aliases.domains[root][0] ? not(isHigher) : isHigher];
      if (!engine.store.has(x, value)) return [];
      saved.set(x, value);
      return [keeping(engine.store, x, value - 1, true), keeping(engine.store, x, value, false)];
    });
    engine.fuel -= 20 * wishes.length;
    return { order: "literals", phases: saved, drift: "saved", restarts: this.restarts, wishes };
  }

  override onEnd(): void {
    this.tries += this.guide.areWishesRefuted && this.guide.conflicts < 10 ? 1 : MAX_TRIES / 4;
  }
}
