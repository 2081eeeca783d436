import type { ValueOrder } from "../ir/records.js";
import { readList } from "./lists.js";
import type { Scanner } from "./scanner.js";

const ORDER_OF_LETTER = { a: "ascend", d: "descend", r: "random" } as const;
const LETTERS = ["a", "d", "r"] as const;

export const readValueOrders = (scanner: Scanner): ValueOrder[] =>
  readList(scanner, () => ORDER_OF_LETTER[scanner.keyword(LETTERS)]);

/** In the IR the last value order repeats, so a run at the end need not be written out. */
export function withoutRepeatedEnd(orders: readonly ValueOrder[]): ValueOrder[] {
  return orders.slice(0, orders.findLastIndex((order) => order !== orders.at(-1)) + 2);
}
