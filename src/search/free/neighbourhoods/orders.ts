import type { Problem } from "../../../compile/problem.js";
import { termsIn } from "../../../compile/scope.js";
import { NONE, type Variable } from "../../../engine/cells.js";

/** A Boolean that compares two large variables, such as the starts of two tasks. */
export interface Order {
  readonly flag: Variable;
  readonly times: readonly Variable[];
}

/** Those that the model spells out. */
export function ordersOf({ relations, space, engine }: Problem): Order[] {
  const { store } = engine;
  const orders: Order[] = [];
  for (const relation of relations) {
    if (relation.kind !== "iff" && relation.kind !== "or") continue;
    const terms = termsIn(relation);
    const roots = terms.length > 4 ? [] : terms.map((term) => space.aliases.view(term).root);
    const vars = roots.map((root) => space.madeVariable(root)).filter((x) => x !== NONE);
    const [flags, times] = [vars.filter((x) => store.isSmall(x)), vars.filter((x) => !store.isSmall(x))];
    if (flags.length === 1 && times.length === 2) orders.push({ flag: flags[0], times });
  }
  engine.fuel -= 100 * relations.length;
  return orders;
}
