import type { Cycle, Inversion, Word } from "../../compile/relation.js";
import { canSpellOut, Groups, relaxDistinct } from "./counting.js";
import type { Draft } from "./draft.js";
import { ONE, ZERO } from "./expression.js";

/** The most arcs of an automaton, once it is unrolled. */
const MAX_ARCS = 10_000;

/** That there is only one cycle takes too many rows, so those are found as they are broken. */
export function relaxCycle(draft: Draft, cycle: Cycle): void {
  const { terms, first } = cycle;
  if (!canSpellOut(draft, terms)) return;
  relaxDistinct(draft, terms);
  const arcs = terms.map((term) => new Map([...draft.indicators(term)].map(([to, arc]) => [to - first, arc])));
  draft.circuits.push({ cycle, arcs });
}

export function relaxInversion(draft: Draft, { terms, first }: Inversion): void {
  if (!canSpellOut(draft, terms)) return;
  const size = terms.length / 2;
  const indicators = terms.map((term) => draft.indicators(term));
  for (let i = 0; i < size; i++)
    for (const [value, indicator] of indicators[i])
      draft.equate(indicator, indicators[size + value - first]?.get(first + i) ?? ZERO);
}

/** One unit flows through the automaton, unrolled along the word. */
export function relaxWord(draft: Draft, { terms, transitions: { count, values }, start, accepting }: Word): void {
  if (terms.length * count > MAX_ARCS || !canSpellOut(draft, terms)) return;
  const ends = new Set(accepting);
  let into = new Groups([[start, [ONE]]]);
  terms.forEach((term, position) => {
    const indicators = draft.indicators(term);
    const [outOf, next, bySymbol] = [new Groups(), new Groups(), new Groups()];
    for (let at = 0; at < 3 * count; at += 3) {
      const [from, symbol, to] = [values[at], values[at + 1], values[at + 2]];
      if (!into.has(from) || !indicators.has(symbol) || (position === terms.length - 1 && !ends.has(to))) continue;
      const arc = draft.ghost();
      outOf.add(from, arc);
      next.add(to, arc);
      bySymbol.add(symbol, arc);
    }
    for (const state of into.keys()) draft.equate(into.total(state), outOf.total(state));
    for (const [symbol, indicator] of indicators) draft.equate(indicator, bySymbol.total(symbol));
    into = next;
  });
}
