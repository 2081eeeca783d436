import { type Family, type Fault, sameLength } from "../entry.js";

type Values = readonly number[];

/** The check that the first `count` arguments are equally long. */
const equallyLong =
  (count: number) =>
  (args: readonly unknown[]): Fault | undefined =>
    (args.slice(0, count) as Values[]).map((list, i, [first]) => sameLength(first, list, i)).find(Boolean);

const noneNegative = (values: Values): boolean => values.every((value) => value >= 0);

/** The most that the tasks use at one time, and 0 if there are none. */
function peakLoad(starts: Values, durations: Values, demands: Values): number {
  const changes = starts.flatMap((start, i) => [
    [start, demands[i]],
    [start + durations[i], -demands[i]],
  ]);
  let load = 0;
  let peak = 0;
  // Ends come before starts at the same time.
  for (const [, change] of changes.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    load += change;
    peak = Math.max(peak, load);
  }
  return peak;
}

function fits(starts: Values, durations: Values, demands: Values, capacity: number): boolean {
  return noneNegative(durations) && noneNegative(demands) && peakLoad(starts, durations, demands) <= capacity;
}

const areApart = (starts: Values, sizes: Values, i: number, j: number): boolean =>
  starts[i] + sizes[i] <= starts[j] || starts[j] + sizes[j] <= starts[i];

/** In the order of their starts along the first axis, a rectangle can meet only those that start before it ends. */
function noneOverlap(xs: Values, ys: Values, widths: Values, heights: Values): boolean {
  const order = [...xs.keys()].sort((i, j) => xs[i] - xs[j]);
  return order.every((i, place) => {
    for (let next = place + 1; next < order.length && xs[order[next]] < xs[i] + widths[i]; next++)
      if (!areApart(xs, widths, i, order[next]) && !areApart(ys, heights, i, order[next])) return false;
    return true;
  });
}

export const SCHEDULING = {
  cumulative: {
    parameters: "Start, Length, Use, x",
    meaning:
      "task i uses Use[i] from time Start[i] up to, but not at, Start[i] + Length[i], and the total never exceeds x; " +
      "no length, no use and not x is negative",
    strength: "partial",
    check: equallyLong(3),
    holds: (args) => fits(...args),
  },
  disjunctive: {
    parameters: "Start, Length",
    meaning: "as cumulative with every use and x at 1: no two tasks overlap, and one of length 0 may lie anywhere",
    strength: "partial",
    check: equallyLong(2),
    holds: ([starts, durations]) => fits(starts, durations, new Array(starts.length).fill(1), 1),
  },
  diffn: {
    parameters: "X, Y, Width, Height",
    meaning:
      "of any two rectangles, one ends where the other starts, or before, along some axis; " +
      "rectangle i runs from X[i] to X[i] + Width[i] and from Y[i] to Y[i] + Height[i]",
    strength: "partial",
    check: equallyLong(4),
    holds: ([xs, ys, widths, heights]) =>
      new Set(xs).size >= new Set(ys).size
        ? noneOverlap(xs, ys, widths, heights)
        : noneOverlap(ys, xs, heights, widths),
  },
} satisfies Family;
