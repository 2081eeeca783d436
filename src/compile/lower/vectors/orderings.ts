import { type Condition, not } from "../../../engine/literal.js";
import { Lex } from "../../../propagators/vectors/lex.js";
import { RepeatedLex } from "../../../propagators/vectors/repeated-lex.js";
import type { Ordering } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";

export function postOrdering({ engine, space }: Context, relation: Ordering, guard: Condition): void {
  const lefts = space.variablesOf(relation.left);
  const rights = space.variablesOf(relation.right);
  const left = lefts.filter((x, i) => x !== rights[i]);
  const right = rights.filter((y, i) => y !== lefts[i]);
  if (left.length === 0) {
    if (relation.strict) engine.addClause([not(guard)]);
    return;
  }
  const repeats = relation.mindsRepeats && new Set(left.concat(right)).size < 2 * left.length;
  addGuarded(engine, new (repeats ? RepeatedLex : Lex)(engine, left, right, relation.strict), guard);
}
