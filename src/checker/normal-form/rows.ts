import type { Term } from "../../core/term.js";
import type { Inequality } from "../rules/sums.js";
import type { Item, NormalForm } from "./normal-form.js";

/** The linear inequalities that a proof may cite of an item. Each holds if the item's guard does. */
export function rowsOf(item: Item, form: NormalForm): Inequality[] {
  if (item.kind === "row") return [item];
  if (item.kind === "clause") {
    const summands = item.facts.map((fact) => [-1n, fact] as const);
    return [form.inequalityOf(summands, -1n)];
  }
  if (item.kind === "test") return [];
  const atMost = (x: Term, ...others: Term[]): Inequality =>
    form.inequalityOf([[1n, x], ...others.map((y) => [-1n, y] as const)], 0n);
  const { name, args } = item.constraint;
  if (name === "eq") return [atMost(args[0], args[1]), atMost(args[1], args[0])];
  if (name === "difference") return [atMost(args[0], args[1], args[2]), atMost(args[1], args[0], args[2])];
  if (name === "min") return args[0].map((x) => atMost(args[1], x));
  return name === "max" ? args[0].map((x) => atMost(x, args[1])) : [];
}
