import { complement, type Domain, highest, lowest, rangeReaching } from "../core/domain.js";

/*
 * A subset of a domain is written as runs: the longest ranges that begin and end on its members, and hold no other
 * value of the domain. A run may cross the domain's gaps. So "x is not 7" is two runs however many holes x has, and
 * each subset has one spelling.
 */

/** The values of a domain that are in a set. Takes a search of the domain for each range of the set. */
export function runsIn(domain: Domain, set: Domain): Domain {
  const runs: number[] = [];
  for (let i = 0; i < set.length; i += 2) {
    const first = leastFrom(domain, set[i]);
    if (first === Infinity) break;
    if (first > set[i + 1]) continue;
    const end = rangeReaching(domain, set[i + 1]);
    const last = end < domain.length && domain[end] <= set[i + 1] ? set[i + 1] : domain[end - 1];
    if (runs.length > 0 && leastFrom(domain, highest(runs) + 1) === first) runs[runs.length - 1] = last;
    else runs.push(first, last);
  }
  return runs;
}

function leastFrom(domain: Domain, value: number): number {
  const at = rangeReaching(domain, value);
  return at < domain.length ? Math.max(domain[at], value) : Infinity;
}

export const runsOutside = (domain: Domain, set: Domain): Domain => runsIn(domain, complement(set));

export const isWhole = (domain: Domain, runs: Domain): boolean =>
  runs.length === 2 && lowest(runs) === lowest(domain) && highest(runs) === highest(domain);

export const isOneValue = (runs: Domain): boolean => runs.length === 2 && runs[0] === runs[1];
