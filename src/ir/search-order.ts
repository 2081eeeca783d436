import { type Term, termOf, variableOf } from "../core/term.js";
import type { Declaration, SearchBlock } from "./model.js";
import { type Variables, variableCount } from "./names.js";
import { VARIABLE_KINDS, type ValueOrder } from "./records.js";

function termsOutside(listed: Uint8Array, declarations: readonly Declaration[]): Term[] {
  const terms: Term[] = [];
  for (const { first, shape } of declarations) {
    const end = first + variableCount(shape);
    for (let variable = first; variable < end; variable++) if (!listed[variable]) terms.push(termOf(variable));
  }
  return terms;
}

const ascending = (terms: readonly Term[]): ValueOrder[] => terms.map(() => "ascend");

/**
 * Without blocks, the order is that of declaration. With some, the variables that they leave out join the auxiliary
 * block, kind by kind as in Minion.
 */
export function completeOrder(
  blocks: readonly SearchBlock[],
  { declarations, domains }: Variables,
): readonly SearchBlock[] {
  const listed = new Uint8Array(domains.length);
  if (blocks.length === 0) {
    const terms = termsOutside(listed, declarations);
    return [{ terms, valueOrders: ascending(terms), heuristic: "static", auxiliary: false }];
  }
  for (const { terms } of blocks) for (const term of terms) listed[variableOf(term)] = 1;
  const byKind = VARIABLE_KINDS.flatMap((kind) => declarations.filter((declaration) => declaration.kind === kind));
  const unlisted = termsOutside(listed, byKind);
  if (unlisted.length === 0) return blocks;
  const auxiliary = blocks.find((block) => block.auxiliary);
  return [
    ...blocks.filter((block) => block !== auxiliary),
    {
      terms: (auxiliary?.terms ?? []).concat(unlisted),
      valueOrders: (auxiliary?.valueOrders ?? []).concat(ascending(unlisted)),
      heuristic: auxiliary?.heuristic ?? "static",
      auxiliary: true,
    },
  ];
}

/** Whether an order meets the values from the greatest down. */
export const descends = (order: ValueOrder): boolean => order === "descend" || order === "reversesplit";

/** Whether an order goes through the values from one end to the other. */
export const isMonotone = (order: ValueOrder): boolean =>
  order !== "random" && order !== "median" && order !== "middle";

/** In the IR the last value order repeats, so a run at the end need not be written out. */
export function withoutRepeatedEnd(orders: readonly ValueOrder[]): ValueOrder[] {
  return orders.slice(0, orders.findLastIndex((order) => order !== orders.at(-1)) + 2);
}
