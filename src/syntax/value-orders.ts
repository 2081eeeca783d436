import type { ValueOrder } from "../ir/records.js";
import { readList } from "./lists.js";
import type { Scanner } from "./scanner.js";

const ORDER_OF_LETTER = { a: "ascend", d: "descend", r: "random" } as const;
const LETTERS = ["a", "d", "r"] as const;

export const readValueOrders = (scanner: Scanner): ValueOrder[] =>
  readList(scanner, () => ORDER_OF_LETTER[scanner.keyword(LETTERS)]);
