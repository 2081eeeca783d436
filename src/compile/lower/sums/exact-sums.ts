// A sum that must equal a constant, where it is negated or reified. As two inequalities it would prune only bounds.
import { MAX_VALUE } from "../../../core/domain.js";
import { tidy } from "../../../core/integer.js";
import { termOf } from "../../../core/term.js";
import type { Condition } from "../../../engine/literal.js";
import { UnequalSum } from "../../../propagators/sums/unequal-sum.js";
import { type LinearForm, linearForm } from "../../linear-form.js";
import { negate } from "../../negate.js";
import { type Equal, equal, type Relation } from "../../relation.js";
import type { Context } from "../context.js";

/** A longer sum is seldom one variable short of fixed, and its two inequalities are kept up to date more cheaply. */
const MAX_TERMS = 8;

function exactForm({ aliases }: Context, relation: Relation): LinearForm | undefined {
  if (relation.kind !== "sum" || relation.low !== relation.high) return undefined;
  const form = linearForm(relation, aliases);
  return form && form.low === form.high && form.roots.length <= MAX_TERMS ? form : undefined;
}

function equationIn({ roots, weights: [a, b], low }: LinearForm): Equal | undefined {
  if (roots.length !== 2 || Math.abs(a * b) !== 1 || Math.abs(low) > MAX_VALUE) return undefined;
  return equal(termOf(roots[0]), termOf(roots[1]), true, -a * b, tidy(a * low));
}

/** The relation as `x = ±y + k`, if it is such a sum on two small variables. */
export function asSmallEquation(context: Context, relation: Relation): Equal | undefined {
  const form = exactForm(context, relation);
  return form?.roots.every((root) => context.aliases.isSmall(root)) ? equationIn(form) : undefined;
}

/** Makes the relation false if the guard holds, and tells whether it was a sum that this is good for. */
export function postUnequalSum(context: Context, relation: Relation, guard: Condition): boolean {
  const { engine, aliases, space } = context;
  const form = exactForm(context, relation);
  if (!form || form.roots.every((root) => aliases.hasTwoValues(root))) return false;
  const equation = equationIn(form);
  if (equation) context.post(negate(equation), guard);
  else {
    const vars = form.roots.map((root) => space.rootVariable(root));
    engine.add(new UnequalSum(engine, vars, form.weights, form.low, guard));
  }
  return true;
}
