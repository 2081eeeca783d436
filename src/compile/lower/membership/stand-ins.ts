import { type Domain, fromRanges, highest, lowest, MAX_VALUE, rangesOf } from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import { Segments, segmentAt } from "../../../propagators/membership/segments.js";
import type { Context } from "../context.js";

/** Where the segments begin when the integers are cut at both ends of every range of some sets. */
export function startsAround(sets: Iterable<Domain>): number[] {
  const starts = new Set([-MAX_VALUE]);
  for (const set of sets) for (let at = 0; at < set.length; at++) starts.add(set[at] + (at & 1));
  return [...starts].filter((start) => Math.abs(start) <= MAX_VALUE).sort((a, b) => a - b);
}

/** The numbers of the segments that a set meets. */
export function segmentsOf(set: Domain, starts: readonly number[]): Domain {
  return fromRanges(rangesOf(set).map(([low, high]) => [segmentAt(starts, low), segmentAt(starts, high)]));
}

/** Returns a function that gives each term a stand-in: the number of the segment in which it lies. */
export function standInsFor(context: Context, given: readonly number[]): (term: Term) => Term {
  const { engine, aliases, space } = context;
  const starts = context.shared(`starts ${context.idOf(given)}`, () => context.shared(`cut at ${given}`, () => given));
  return (term) => {
    const { root, sign, offset } = aliases.view(term);
    return context.shared(`stand-in ${root} ${sign} ${offset} ${context.idOf(starts)}`, () => {
      const numbers = segmentsOf(aliases.domainOf(term), starts);
      const standIn = space.newTerm(numbers, true);
      if (lowest(numbers) === highest(numbers)) return standIn;
      const operand = space.shifted(term);
      engine.add(new Segments(engine, operand.x, operand.offset, starts, space.variable(standIn)));
      return standIn;
    });
  };
}
