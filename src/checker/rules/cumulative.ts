import type { Domains } from "../domains.js";
import type { Filter } from "./rule.js";

/** A use of the resource from one time up to, but not at, another. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly load: number;
}

/** The total of some stretches, in order of time, cut at the ends of each. */
function profileOf(parts: readonly Stretch[]): Stretch[] {
  const changes = parts
    .filter(({ from, to }) => from < to)
    .flatMap(({ from, to, load }) => [
      { time: from, load },
      { time: to, load: -load },
    ])
    .sort((a, b) => a.time - b.time);
  const profile: Stretch[] = [];
  let load = 0;
  for (const [i, change] of changes.entries()) {
    load += change.load;
    if (load > 0 && changes[i + 1].time > change.time)
      profile.push({ from: change.time, to: changes[i + 1].time, load });
  }
  return profile;
}

/** Keeps a task that lasts at least `length` off some stretches, which are in order. */
function keepOff(domains: Domains, start: number, length: number, full: readonly Stretch[]): void {
  const meets = (time: number, { from, to }: Stretch): boolean => time < to && time + length > from;
  for (const stretch of full) if (meets(domains.low[start], stretch)) domains.atLeast(start, stretch.to);
  for (const stretch of full.toReversed())
    if (meets(domains.high[start], stretch)) domains.atMost(start, stretch.from - length);
}

/** Time-tabling: a task runs from its latest start to its earliest end, and each must fit beside those parts. */
export const cumulative =
  (starts: readonly number[], lengths: readonly number[], uses: readonly number[], capacity: number): Filter =>
  (domains) => {
    const { low, high } = domains;
    for (const x of lengths.concat(uses, capacity)) domains.atLeast(x, 0);
    if (domains.hasFailed) return;
    const parts = starts.map((x, i) => ({ from: high[x], to: low[x] + low[lengths[i]], load: low[uses[i]] }));
    const profile = profileOf(parts);
    for (const { load } of profile) domains.atLeast(capacity, load);
    for (const [i, part] of parts.entries()) {
      if (low[uses[i]] > high[capacity]) domains.atMost(lengths[i], 0);
      if (low[lengths[i]] === 0 || (domains.isFixed(starts[i]) && domains.isFixed(uses[i]))) continue;
      const isOwn = ({ from, to }: Stretch): boolean => from >= part.from && to <= part.to;
      const room = (stretch: Stretch): number => high[capacity] - stretch.load + (isOwn(stretch) ? part.load : 0);
      domains.atMost(uses[i], high[capacity]);
      for (const stretch of profile) if (isOwn(stretch)) domains.atMost(uses[i], room(stretch));
      const full = profile.filter((stretch) => room(stretch) < low[uses[i]]);
      keepOff(domains, starts[i], low[lengths[i]], full);
    }
  };
