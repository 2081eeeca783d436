import type { Choice, Problem } from "../compile/problem.js";
import { tidy } from "../core/integer.js";
import type { Store } from "../engine/store.js";

/** A bound on a variable of the model. An open step's opposite has yet to be searched. */
export interface Step {
  readonly variable: number;
  readonly relation: "<=" | ">=";
  readonly value: number;
  readonly open: boolean;
}

/**
 * A part of the search, in the order in which it is searched: first all that satisfies every step; then, for each open
 * step from the last to the first, all that satisfies the steps before it but not that step. With no step it is all.
 */
export type Path = readonly Step[];

/** A step in the engine's terms: `x <= cut`, or if `upper`, `x > cut`. */
export interface Branch {
  choice: Choice;
  cut: number;
  upper: boolean;
  open: boolean;
}

/** Makes a branch true. Returns false if that would empty its variable. */
export function impose(store: Store, { choice, cut, upper }: Branch): boolean {
  return upper ? store.setMin(choice.x, cut + 1, 0) : store.setMax(choice.x, cut, 0);
}

export function stepOf({ choice, cut, upper, open }: Branch): Step {
  const relation = upper === choice.sign > 0 ? ">=" : "<=";
  return {
    variable: choice.variable,
    relation,
    value: choice.offset + choice.sign * (upper ? cut + 1 : cut) + 0,
    open,
  };
}

export function branchesOf(path: Path, problem: Problem): Branch[] {
  return path.map(({ variable, relation, value, open }) => {
    const choice = problem.choiceOf(variable);
    const upper = (relation === ">=") === choice.sign > 0;
    const bound = tidy(choice.sign * (value - choice.offset));
    return { choice, cut: upper ? bound - 1 : bound, upper, open };
  });
}
