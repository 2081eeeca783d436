// A sum that must equal a constant, where it is negated or reified. As two inequalities it would prune only bounds.
import { MAX_VALUE } from "../../../core/domain.js";
import { tidy } from "../../../core/integer.js";
import { termOf } from "../../../core/term.js";
import type { Condition } from "../../../engine/literal.js";
import { UnequalSum } from "../../../propagators/sums/unequal-sum.js";
import { linearForm } from "../../linear-form.js";
import { equal, type Relation } from "../../relation.js";
import type { Context } from "../context.js";

/** A longer sum is seldom one variable short of fixed, and its two inequalities are kept up to date more cheaply. */
const MAX_TERMS = 8;

/** Makes the relation false if the guard holds, and tells whether it was a sum that this is good for. */
export function postUnequalSum(context: Context, relation: Relation, guard: Condition): boolean {
  const { engine, aliases, space } = context;
  const isExact = relation.kind === "sum" && relation.low === relation.high && context.shortcuts.unequalSum;
  const form = isExact ? linearForm(relation, aliases) : undefined;
  if (!form || form.low !== form.high || form.roots.length > MAX_TERMS) return false;
  const { roots, weights, low } = form;
  if (roots.every((root) => aliases.hasTwoValues(root))) return false;
  const [a, b] = weights;
  if (roots.length === 2 && Math.abs(a * b) === 1 && Math.abs(low) <= MAX_VALUE)
    context.post(equal(termOf(roots[0]), termOf(roots[1]), false, -a * b, tidy(a * low)), guard);
  else {
    const vars = roots.map((root) => space.rootVariable(root));
    engine.add(new UnequalSum(engine, vars, weights, low, guard));
  }
  return true;
}
