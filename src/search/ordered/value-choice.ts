import type { Store } from "../../engine/store.js";
import type { ValueOrder } from "../../ir/records.js";
import type { Branch } from "../path.js";
import type { Random } from "../random.js";
import { endOfFirstRun, middleValue, valueAt } from "./inner-values.js";
import type { Strides } from "./strides.js";

/** Whether an order starts with a value from inside the domain, which takes a bound on each side. */
export const isCentral = (order: ValueOrder): boolean => order === "median" || order === "middle";

/** Picks where to cut a variable's domain, and which side to try first. */
export class ValueChoice {
  constructor(
    private readonly store: Store,
    private readonly random: Random,
    private readonly strides: Strides,
  ) {}

  /** Fills in the rest of a branch whose choice, the one with this index, is set. */
  cut(branch: Branch, index: number): void {
    const { store, random } = this;
    const { x, valueOrder } = branch.choice;
    const min = store.min(x);
    if (valueOrder === "ascend") {
      branch.upper = false;
      branch.cut = store.isSmall(x) ? min : this.strides.next(index, min, store.max(x));
    } else if (valueOrder === "descend") {
      branch.upper = true;
      branch.cut = store.isSmall(x) ? store.max(x) - 1 : ~this.strides.next(index, 0 - store.max(x), 0 - min);
    } else if (valueOrder === "random") {
      branch.upper = random.below(2) === 1;
      branch.cut = min + random.below(store.max(x) - min);
    } else if (isCentral(valueOrder)) this.cutAtCentre(branch);
    else {
      const end = valueOrder === "interval" ? endOfFirstRun(store, x) : store.max(x);
      branch.upper = valueOrder === "reversesplit";
      branch.cut = end < store.max(x) ? end : Math.floor((min + store.max(x)) / 2) | 0;
    }
  }

  /** Cuts off what lies beyond a central value, which is never the last. */
  private cutAtCentre(branch: Branch): void {
    const { store } = this;
    const { x, sign, valueOrder } = branch.choice;
    const value =
      valueOrder === "median"
        ? valueAt(store, x, sign, Math.floor((store.size(x) - 1) / 2))
        : middleValue(store, x, sign);
    branch.upper = sign < 0;
    branch.cut = sign < 0 ? value - 1 : value;
  }
}
