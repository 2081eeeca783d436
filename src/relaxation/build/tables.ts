import type { Lookup, Tuples } from "../../compile/relation.js";
import { highest, lowest } from "../../core/domain.js";
import { canSpellOut, Groups } from "./counting.js";
import type { Draft } from "./draft.js";
import { type Expression, minus, not, total, ZERO } from "./expression.js";

/** Among more variables than this, a lookup is relaxed only by their bounds. */
const MAX_OPEN_ENTRIES = 16;
const MAX_TABLE_CELLS = 10_000;

export function relaxLookup(draft: Draft, { entries, index, first, result }: Lookup): void {
  if (!canSpellOut(draft, [index])) return;
  const choices = [...draft.indicators(index)];
  const isChosen = choices.map(([, indicator]) => indicator);
  // An index out of range gives 0, where it is allowed at all.
  const chosen = choices.map(([value]) => entries[value - first]);
  const domains = chosen.map((entry) => (entry === undefined ? [0, 0] : draft.domainOf(entry)));
  const [least, most] = [lowest, highest].map((end) => total(isChosen, domains.map(end)));
  const open = [...chosen.keys()].filter((i) => lowest(domains[i]) < highest(domains[i]));
  const outcome = draft.term(result);
  if (open.length === 0) draft.equate(outcome, least);
  else {
    draft.atLeast(minus(outcome, least), 0);
    draft.atMost(minus(outcome, most), 0);
  }
  if (open.length <= MAX_OPEN_ENTRIES)
    for (const i of open) draft.equate(outcome, draft.term(chosen[i]), not(isChosen[i]));
}

/** An allowed tuple gets a ghost, and a value is taken as much as its tuples are. A forbidden one is a clause. */
export function relaxTuples(draft: Draft, { terms, list: { count, arity, values }, allowed }: Tuples): void {
  if (count * arity > MAX_TABLE_CELLS || !canSpellOut(draft, terms)) return;
  const indicators = terms.map((term) => draft.indicators(term));
  const supports = terms.map(() => new Groups());
  for (let at = 0; at < count * arity; at += arity) {
    const cells = indicators.map((ofTerm, i): Expression => ofTerm.get(values[at + i]) ?? ZERO);
    if (cells.includes(ZERO)) continue;
    if (!allowed) draft.atMost(total(cells), arity - 1);
    else {
      const isTaken = draft.ghost();
      for (const [i, ofTerm] of supports.entries()) ofTerm.add(values[at + i], isTaken);
    }
  }
  for (const [i, ofTerm] of allowed ? indicators.entries() : [])
    for (const [value, indicator] of ofTerm) draft.equate(indicator, supports[i].total(value));
}
