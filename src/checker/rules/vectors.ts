import { complement, type Domain, intersect } from "../../core/domain.js";
import { overlaps } from "../domains.js";
import type { Filter } from "./rule.js";

const ZERO: Domain = [0, 0];

/** `entries[index - first] = result`, where an index out of range gives 0. */
export function lookup(entries: readonly number[], index: number, first: number, result: number): Filter {
  const last = first + entries.length - 1;
  const places: Domain = [first, last];
  return (domains) => {
    const { sets, low, high } = domains;
    if (!domains.has(result, 0)) domains.keep(index, places);
    let unsupported = sets[result];
    const support = (set: Domain): void => {
      if (overlaps(unsupported, set)) unsupported = intersect(unsupported, complement(set));
    };
    if (low[index] < first || high[index] > last) support(ZERO);
    for (let place = Math.max(first, low[index]); place <= Math.min(last, high[index]); place++) {
      if (!domains.has(index, place)) continue;
      const entry = sets[entries[place - first]];
      if (overlaps(entry, sets[result])) support(entry);
      else domains.drop(index, [place, place]);
    }
    domains.drop(result, unsupported);
    const entry = domains.isFixed(index) ? entries[low[index] - first] : undefined;
    if (entry !== undefined) domains.keep(entry, sets[result]);
  };
}

/** The left comes before the right in dictionary order, or unless that is `strict`, equals it. */
export const ordering =
  (left: readonly number[], right: readonly number[], strict: boolean): Filter =>
  (domains) => {
    const { low, high } = domains;
    const lead = (i: number): number => low[left[i]] - high[right[i]];
    let at = 0;
    while (at < left.length && lead(at) === 0 && domains.isFixed(left[at]) && domains.isFixed(right[at])) at++;
    if (at === left.length) return strict ? domains.fail() : undefined;
    // The first position that is not tied may tie only if the rest can be in order.
    let later = at + 1;
    while (later < left.length && lead(later) === 0) later++;
    const gap = Number(later < left.length ? lead(later) > 0 : strict);
    domains.atMost(left[at], high[right[at]] - gap);
    domains.atLeast(right[at], low[left[at]] + gap);
  };
