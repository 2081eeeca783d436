import { type Domains, overlaps } from "../domains.js";
import type { Hull } from "./hulls.js";
import type { Filter, Rule } from "./rule.js";

export const equal = (x: number, y: number): Rule => ({
  filter(domains: Domains): void {
    domains.keep(x, domains.sets[y]);
    domains.keep(y, domains.sets[x]);
  },
  isViolated: ({ sets }) => !overlaps(sets[x], sets[y]),
  onAny: [x, y],
});

export const different = (x: number, y: number): Rule => ({
  filter(domains: Domains): void {
    if (domains.isFixed(x)) domains.remove(y, domains.low[x]);
    else if (domains.isFixed(y)) domains.remove(x, domains.low[y]);
  },
  isViolated: ({ low, high }) => low[x] === high[y] && high[x] === low[y],
  onFixed: [x, y],
});

/** Going from `start` towards `end`, the value after the longest stretch that bisection finds not to be viable. */
function firstViable(start: number, end: number, isViable: (from: number, to: number) => boolean): number {
  if (isViable(start, start)) return start;
  let [barren, beyond] = [start, end + (start <= end ? 1 : -1)];
  while (Math.abs(beyond - barren) > 1) {
    const middle = Math.floor((barren + beyond) / 2);
    if (isViable(Math.min(start, middle), Math.max(start, middle))) beyond = middle;
    else barren = middle;
  }
  return beyond;
}

function shave(domains: Domains, x: number, isViable: (from: number, to: number) => boolean): void {
  if (!domains.isFixed(x)) domains.atLeast(x, firstViable(domains.low[x], domains.high[x], isViable));
  if (!domains.isFixed(x)) domains.atMost(x, firstViable(domains.high[x], domains.low[x], isViable));
}

/** `z = operation(x, y)`. The result lies in the hull, and an operand loses the ends whose hull misses the result. */
export const calculation =
  (hull: Hull, x: number, y: number, z: number): Filter =>
  (domains) => {
    const { low, high } = domains;
    const meetsResult = (results: [number, number]): boolean => results[0] <= high[z] && results[1] >= low[z];
    const results = hull(low[x], high[x], low[y], high[y]);
    domains.atLeast(z, results[0]);
    domains.atMost(z, results[1]);
    shave(domains, x, (from, to) => meetsResult(hull(from, to, low[y], high[y])));
    shave(domains, y, (from, to) => meetsResult(hull(low[x], high[x], from, to)));
  };

/** The result is the greatest of the terms, or with a sign of -1 the least, which is the same seen in a mirror. */
export const extremum =
  (terms: readonly number[], result: number, sign: 1 | -1): Filter =>
  (domains) => {
    const least = (x: number): number => (sign > 0 ? domains.low[x] : 0 - domains.high[x]);
    const most = (x: number): number => (sign > 0 ? domains.high[x] : 0 - domains.low[x]);
    const raise = (x: number, to: number): void => (sign > 0 ? domains.atLeast(x, to) : domains.atMost(x, 0 - to));
    const lower = (x: number, to: number): void => (sign > 0 ? domains.atMost(x, to) : domains.atLeast(x, 0 - to));
    let top = -Infinity;
    for (const x of terms) {
      raise(result, least(x));
      lower(x, most(result));
      top = Math.max(top, most(x));
    }
    lower(result, top);
    const candidates = terms.filter((x) => most(x) >= least(result));
    if (candidates.length === 1) raise(candidates[0], least(result));
  };
