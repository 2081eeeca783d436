// What `disjunctive` and `diffn` ask of each pair, in the plainer constraints of the catalogue.
import type { Term } from "../core/term.js";
import type { Constraint } from "./signatures.js";

/** Tasks in time, or the sides of rectangles along one axis. */
export interface Intervals {
  readonly starts: readonly Term[];
  readonly lengths: readonly Term[];
}

/** That i ends by the start of j, and that j ends by the start of i. */
export function eitherOrder({ starts, lengths }: Intervals, i: number, j: number): Constraint[] {
  return [
    { name: "sumleq", args: [[starts[i], lengths[i]], starts[j]] },
    { name: "sumleq", args: [[starts[j], lengths[j]], starts[i]] },
  ];
}

/** The ways in which two tasks can keep out of each other's way. */
export function waysApart(tasks: Intervals, i: number, j: number): Constraint[] {
  const isEmpty = (task: number): Constraint => ({ name: "w-literal", args: [tasks.lengths[task], 0] });
  return [isEmpty(i), isEmpty(j), ...eitherOrder(tasks, i, j)];
}

export function* pairsBelow(count: number): Generator<readonly [number, number]> {
  for (let j = 1; j < count; j++) for (let i = 0; i < j; i++) yield [i, j];
}
