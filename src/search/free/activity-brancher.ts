import type { Choice, Problem } from "../../compile/problem.js";
import { NONE } from "../../engine/cells.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import type { Store } from "../../engine/store.js";
import type { Brancher } from "../ordered/brancher.js";
import type { Branch } from "../path.js";
import type { Phases } from "./phases.js";
import { VariableActivity } from "./variable-activity.js";

interface Group {
  readonly choices: readonly Choice[];
  readonly activity: VariableActivity;
}

/**
 * Lets a tree search enumerate where free search has found one solution. It goes straight to that solution, and
 * from then on branches on the variables of the most recent conflicts.
 */
export class ActivityBrancher implements Brancher {
  private readonly store: Store;
  /** The variables that tell solutions apart, and then the auxiliary ones. */
  private readonly groups: readonly Group[];

  constructor(
    { engine, blocks }: Problem,
    private readonly phases: Phases,
  ) {
    this.store = engine.store;
    this.groups = [false, true].map((auxiliary) => {
      const choices = blocks.flatMap((block) => block.choices).filter((choice) => choice.auxiliary === auxiliary);
      return {
        choices,
        activity: new VariableActivity(
          engine,
          choices.map(({ x }) => x),
        ),
      };
    });
  }

  choose(branch: Branch): boolean {
    for (const { choices, activity } of this.groups) {
      const index = activity.next();
      if (index === NONE) continue;
      const { x } = choices[index];
      const value = this.phases.valueFor(x);
      branch.choice = choices[index];
      branch.upper = value > this.store.min(x);
      branch.cut = branch.upper ? value - 1 : value;
      return true;
    }
    return false;
  }

  onConflict(_last: Branch | undefined, analyser: Analyser | undefined): void {
    if (analyser) for (const { activity } of this.groups) activity.bump(analyser);
  }

  position(): undefined {
    return undefined;
  }
}
