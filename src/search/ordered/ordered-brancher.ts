import type { Problem } from "../../compile/problem.js";
import { NONE } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { descends, isMonotone } from "../../ir/search-order.js";
import type { Branch } from "../path.js";
import type { Random } from "../random.js";
import type { Brancher } from "./brancher.js";
import { Strides } from "./strides.js";
import { isCentral, ValueChoice } from "./value-choice.js";
import { VariableOrder } from "./variable-order.js";

/** Follows the model's search blocks, each with its heuristic and value orders. */
export class OrderedBrancher implements Brancher {
  private readonly variables: VariableOrder;
  private readonly values: ValueChoice;
  private readonly engine: Engine;
  private readonly isStatic: boolean;
  /** Trailed: the last choice that was cut beside a central value, and that cut. */
  private readonly centre: number;

  /** It takes longer strides through a large domain after `singleSteps` values in a row. */
  constructor(
    private readonly problem: Problem,
    random: Random,
    singleSteps: number,
  ) {
    this.engine = problem.engine;
    this.variables = new VariableOrder(problem);
    const { choices, isStatic } = this.variables;
    this.centre = problem.engine.trailed.allocate(2, NONE);
    this.values = new ValueChoice(problem.engine.store, random, new Strides(choices.length, singleSteps));
    this.isStatic = isStatic && choices.every(({ valueOrder }) => isMonotone(valueOrder));
  }

  choose(branch: Branch): boolean {
    const { trailed } = this.engine;
    if (trailed.values[this.centre] !== NONE && this.takeCentre(branch)) return true;
    const index = this.variables.next();
    if (index === NONE) return false;
    branch.choice = this.variables.choices[index];
    this.values.cut(branch, index);
    if (isCentral(branch.choice.valueOrder)) {
      trailed.set(this.centre, index);
      trailed.set(this.centre + 1, branch.cut);
    }
    return true;
  }

  /** If the last cut left the central value at the end of its domain, cuts off the other side too. */
  private takeCentre(branch: Branch): boolean {
    const { store, trailed } = this.engine;
    const choice = this.variables.choices[trailed.values[this.centre]];
    const cut = trailed.values[this.centre + 1];
    const { x, sign } = choice;
    if (store.isFixed(x) || (sign > 0 ? store.max(x) : store.min(x) - 1) !== cut) return false;
    branch.choice = choice;
    branch.upper = sign > 0;
    branch.cut = cut - sign;
    return true;
  }

  onConflict(last: Branch | undefined): void {
    this.variables.onConflict(last ? last.choice.x : NONE);
  }

  /** Under a static order, everything lexicographically before the current domains is done. */
  position(): Branch[] | undefined {
    if (!this.isStatic) return undefined;
    const { store } = this.engine;
    const branches: Branch[] = [];
    for (const choice of this.variables.choices) {
      const upper = descends(choice.valueOrder);
      const value = upper ? store.max(choice.x) : store.min(choice.x);
      const [low, high] = this.problem.initialBoundsOf(choice);
      if (value !== (upper ? high : low))
        branches.push({ choice, cut: upper ? value : value - 1, upper: !upper, open: false });
      if (!store.isFixed(choice.x)) break;
      if (value !== (upper ? low : high)) branches.push({ choice, cut: upper ? value - 1 : value, upper, open: true });
    }
    return branches;
  }
}
