import { holds } from "../../constraints/holds.js";
import type { Constraint } from "../../constraints/signatures.js";
import { fromValues, sizeOf } from "../../core/domain.js";
import type { Filter } from "./rule.js";

/** A variable with more values is tried at its ends only. */
export const MAX_TRIED = 4096;

/** Any constraint, or its opposite, by its plain meaning: tries the values of the last variable that is not fixed. */
export const test =
  (constraint: Constraint, wanted: boolean, variables: readonly number[]): Filter =>
  (domains) => {
    const { low, high, sets } = domains;
    const open = variables.filter((x) => !domains.isFixed(x));
    if (open.length === 0 && holds(constraint, low) !== wanted) domains.fail();
    if (open.length !== 1) return;
    const [x] = open;
    const least = low[x];
    const tried = sizeOf(sets[x]) <= MAX_TRIED ? domains.valuesOf(x) : [least, high[x]];
    // The least values serve as the assignment.
    const failing = tried.filter((value) => {
      low[x] = value;
      return holds(constraint, low) !== wanted;
    });
    low[x] = least;
    domains.drop(x, fromValues(failing));
  };
