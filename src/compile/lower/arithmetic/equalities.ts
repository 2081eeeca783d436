import { tidy } from "../../../core/integer.js";
import { type Condition, FALSE, not } from "../../../engine/literal.js";
import { DifferentFrom } from "../../../propagators/arithmetic/different-from.js";
import type { Equation } from "../../../propagators/arithmetic/equality.js";
import type { Equal } from "../../relation.js";
import type { Context } from "../context.js";
import { Separations } from "../counting/separations.js";

/** The relation as an equation on its two roots, the earlier first. They must differ, and neither may be fixed. */
function rootEquation({ aliases }: Context, relation: Equal): Equation {
  const left = aliases.view(relation.x);
  const right = aliases.view(relation.y);
  const sign = left.sign * relation.sign * right.sign;
  const offset = tidy(left.sign * (relation.sign * right.offset + relation.offset - left.offset));
  if (left.root < right.root) return { x: left.root, y: right.root, sign, offset };
  return { x: right.root, y: left.root, sign, offset: sign > 0 ? 0 - offset : offset };
}

/** The equation holds if `ifEqual` does, and fails if `ifDifferent` does. `relation.holds` is not read. */
export function postEquation(context: Context, relation: Equal, ifEqual: Condition, ifDifferent: Condition): void {
  const { engine, aliases, space } = context;
  const roots = rootEquation(context, relation);
  if (ifDifferent !== FALSE && relation.sign > 0 && relation.offset === 0 && !aliases.isSmall(roots.x)) {
    Separations.of(context).noteDistinct([relation.x, relation.y], ifDifferent);
  }
  const x = space.rootVariable(roots.x);
  const y = space.rootVariable(roots.y);
  const { sign, offset } = roots;
  const isPlainDifference = ifEqual === FALSE && sign > 0 && !engine.store.isWide(x) && !engine.store.isWide(y);
  if (!isPlainDifference || !context.shortcuts.differentFrom) {
    space.addEquality({ x, y, sign, offset }, ifEqual, ifDifferent);
    return;
  }
  differentFrom(context, y).include(x, offset, ifDifferent);
  differentFrom(context, x).include(y, 0 - offset, ifDifferent);
}

function differentFrom(context: Context, x: number): DifferentFrom {
  let propagator = context.disequalities.get(x);
  if (!propagator) {
    propagator = new DifferentFrom(context.engine, x);
    context.disequalities.set(x, propagator);
    context.engine.add(propagator);
  }
  return propagator;
}

/** A condition that holds only if the equation fails: one for each equation, however often the model mentions it. */
export function implyingDifference(context: Context, relation: Equal): Condition {
  const { x, y, sign, offset } = rootEquation(context, relation);
  return context.shared(`! ${x} ${y} ${sign} ${offset}`, () => {
    const condition = context.space.newCondition();
    postEquation(context, relation, FALSE, condition);
    return condition;
  });
}

/** One condition for each equation, however often the model mentions it. `own` is used if this is the first time. */
export function reifyEquation(context: Context, relation: Equal, own?: Condition): Condition {
  const { x, y, sign, offset } = rootEquation(context, relation);
  const isEqual = context.shared(`= ${x} ${y} ${sign} ${offset}`, () => {
    const condition = own && !relation.holds ? not(own) : (own ?? context.space.newCondition());
    postEquation(context, relation, condition, not(condition));
    return condition;
  });
  return relation.holds ? isEqual : not(isEqual);
}
