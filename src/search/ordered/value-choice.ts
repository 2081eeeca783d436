import type { Variable } from "../../engine/cells.js";
import type { Store } from "../../engine/store.js";
import type { ValueOrder } from "../../ir/records.js";
import type { Branch } from "../path.js";
import type { Random } from "../random.js";
import { Strides } from "./strides.js";

/** Whether an order goes through the values from one end to the other. */
export const isMonotone = (order: ValueOrder): boolean => order === "ascend" || order === "descend";

/** Picks where to cut a variable's domain, and which side to try first. */
export class ValueChoice {
  private readonly strides = new Map<Variable, Strides>();

  constructor(
    private readonly store: Store,
    private readonly random: Random,
    private readonly singleSteps: number,
  ) {}

  /** Fills in the rest of a branch whose choice is set. */
  cut(branch: Branch): void {
    const { store, random } = this;
    const { x, valueOrder } = branch.choice;
    const min = store.min(x);
    if (valueOrder === "ascend") {
      branch.upper = false;
      branch.cut = store.isSmall(x) ? min : this.stridesOf(x).next(min, store.max(x));
    } else if (valueOrder === "descend") {
      branch.upper = true;
      branch.cut = store.isSmall(x) ? store.max(x) - 1 : ~this.stridesOf(x).next(0 - store.max(x), 0 - min);
    } else {
      branch.upper = random.below(2) === 1;
      branch.cut = min + random.below(store.max(x) - min);
    }
  }

  private stridesOf(x: Variable): Strides {
    let strides = this.strides.get(x);
    if (!strides) {
      strides = new Strides(this.singleSteps);
      this.strides.set(x, strides);
    }
    return strides;
  }
}
