import { type Domain, rangeReaching } from "../../core/domain.js";
import { overlaps } from "../domains.js";
import type { Filter } from "./rule.js";

const ZERO: Domain = [0, 0];

/** The values of a domain that are in none of some sets. */
function uncovered(domain: Domain, sets: readonly Domain[]): Domain {
  const gaps: number[] = [];
  for (let i = 0; i < domain.length; i += 2) {
    for (let value = domain[i]; value <= domain[i + 1]; ) {
      // The end of a range that has the value, or else of the gap before the next range.
      let [coveredTo, gapTo] = [value - 1, domain[i + 1]];
      for (let j = 0; j < sets.length && coveredTo < value; j++) {
        const at = rangeReaching(sets[j], value);
        if (at === sets[j].length) continue;
        if (sets[j][at] <= value) coveredTo = sets[j][at + 1];
        else gapTo = Math.min(gapTo, sets[j][at] - 1);
      }
      if (coveredTo < value) gaps.push(value, gapTo);
      value = (coveredTo < value ? gapTo : coveredTo) + 1;
    }
  }
  return gaps;
}

/** `entries[index - first] = result`, where an index out of range gives 0. */
export function lookup(entries: readonly number[], index: number, first: number, result: number): Filter {
  const last = first + entries.length - 1;
  const places: Domain = [first, last];
  return (domains) => {
    const { sets, low, high } = domains;
    if (!domains.has(result, 0)) domains.keep(index, places);
    const possible = low[index] < first || high[index] > last ? [ZERO] : [];
    const indices = sets[index];
    for (let i = 0; i < indices.length; i += 2) {
      for (let place = Math.max(first, indices[i]); place <= Math.min(last, indices[i + 1]); place++) {
        const entry = sets[entries[place - first]];
        if (overlaps(entry, sets[result])) possible.push(entry);
        else domains.remove(index, place);
      }
    }
    domains.drop(result, uncovered(sets[result], possible));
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
