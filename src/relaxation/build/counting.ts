import type { DistinctValues, Equal, Occurrences, Packing } from "../../compile/relation.js";
import { sizeOf } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import type { Draft } from "./draft.js";
import { type Expression, minus, plus, total } from "./expression.js";

/** The most values of all its terms for which a relation asks for indicators, if nothing else has. */
const MAX_VALUES = 20_000;
/** The same for each side of a disequality, even if something has. */
const MAX_VALUES_OF_PAIR = 32;

export function canSpellOut(draft: Draft, terms: readonly Term[]): boolean {
  const cost = (term: Term): number => (draft.isSpeltOut(term) ? 0 : sizeOf(draft.domainOf(term)));
  return terms.reduce((sum, term) => sum + cost(term), 0) <= MAX_VALUES;
}

/** Collects expressions by a number. */
export class Groups extends Map<number, Expression[]> {
  add(key: number, expression: Expression): void {
    if (!this.get(key)?.push(expression)) this.set(key, [expression]);
  }

  total(key: number): Expression {
    return total(this.get(key) ?? []);
  }
}

/** By value, the indicators of the terms that can take it. */
function takersOf(draft: Draft, terms: readonly Term[]): Groups {
  const takers = new Groups();
  for (const term of terms) for (const [value, indicator] of draft.indicators(term)) takers.add(value, indicator);
  return takers;
}

export function relaxDistinct(draft: Draft, terms: readonly Term[]): void {
  if (!canSpellOut(draft, terms)) return;
  const takers = takersOf(draft, terms);
  for (const value of takers.keys()) draft.within(takers.total(value), takers.size === terms.length ? 1 : 0, 1);
}

export function relaxDifferent(draft: Draft, { x, y, sign, offset }: Equal, excuse: Expression): void {
  if (![x, y].every((term) => draft.isSpeltOut(term) && sizeOf(draft.domainOf(term)) <= MAX_VALUES_OF_PAIR)) return;
  const ofX = draft.indicators(x);
  for (const [value, indicator] of draft.indicators(y)) {
    const other = ofX.get(sign * value + offset);
    if (other) draft.atMost(plus(indicator, other), 1, excuse);
  }
}

export function relaxOccurrences(draft: Draft, { terms, values, counts }: Occurrences): void {
  if (!canSpellOut(draft, terms)) return;
  const takers = takersOf(draft, terms);
  for (const [i, value] of values.entries()) draft.equate(takers.total(value), draft.term(counts[i]));
}

export function relaxPacking(draft: Draft, { bins, sizes, loads, first }: Packing): void {
  if (!canSpellOut(draft, bins)) return;
  const contents = new Groups();
  for (const [item, bin] of bins.entries())
    for (const [value, indicator] of draft.indicators(bin)) contents.add(value, total([indicator], [sizes[item]]));
  for (const [bin, load] of loads.entries()) draft.equate(contents.total(first + bin), draft.term(load));
}

export function relaxDistinctValues(draft: Draft, { terms, atMost, count, offset }: DistinctValues): void {
  if (!canSpellOut(draft, terms)) return;
  const used = [...takersOf(draft, terms).values()].map((takers) => {
    const isUsed = draft.ghost();
    if (!atMost) draft.atMost(minus(isUsed, total(takers)), 0);
    else for (const taker of takers) draft.atMost(minus(taker, isUsed), 0);
    return isUsed;
  });
  draft.within(minus(total(used), draft.term(count)), atMost ? -Infinity : offset, atMost ? offset : Infinity);
}
