// Sums in which all variables, or all but one, have two values.
import { highest, lowest } from "../../../core/domain.js";
import { FAR, tidy } from "../../../core/integer.js";
import type { Engine } from "../../../engine/engine.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import { WeightLimit } from "../../../propagators/sums/weight-limit.js";
import { WeightTotal } from "../../../propagators/sums/weight-total.js";
import type { Weighted } from "../../../propagators/sums/weighted-conditions.js";
import { type LinearForm, negated } from "../../linear-form.js";
import type { Context } from "../context.js";

const MAX_WEIGHT = 2 ** 30;

interface Part {
  readonly condition: Condition;
  readonly weight: number;
}

/** `base` plus the weights of the open conditions that hold, which come heaviest first. */
interface ConditionSum {
  readonly parts: readonly Part[];
  readonly base: number;
}

const weightOf = (parts: readonly Part[]): number => parts.reduce((total, { weight }) => total + weight, 0);

function columnsOf(parts: readonly Part[]): Weighted {
  return {
    cells: parts.map(({ condition }) => condition.cell),
    operands: parts.map(({ condition }) => condition.operand),
    weights: parts.map(({ weight }) => weight),
  };
}

/** Posts a sum if it is of this kind, and tells whether it is. */
export function postSumOfConditions(context: Context, form: LinearForm, guard: Condition): boolean {
  const { engine, aliases, space } = context;
  const others = form.roots.filter((root) => !aliases.hasTwoValues(root));
  const totalWeight = others.length === 0 ? -1 : form.weights[form.roots.indexOf(others[0])];
  if (others.length > (guard === TRUE ? 1 : 0) || Math.abs(totalWeight) !== 1) return false;
  if (!context.shortcuts[others.length === 0 ? "weightLimit" : "weightTotal"]) return false;
  // With the signs turned so that the total has the weight -1.
  const turned = totalWeight < 0 ? form : negated(form);
  const { parts, base } = conditionSumOf(context, turned);
  const [low, high, whole] = [turned.low - base, turned.high - base, weightOf(parts)];
  if (whole >= MAX_WEIGHT) return false;
  if (others.length === 0) {
    postLimits(engine, parts, low, high, guard);
    return true;
  }
  if (parts.length === 0) return false;
  const margins = { total: space.rootVariable(others[0]), low: Math.max(low, -FAR), high: Math.min(high, FAR) };
  engine.add(new WeightTotal(engine, columnsOf(parts), margins));
  return true;
}

/** The part of a sum that is on two-valued variables. */
function conditionSumOf({ engine: { store }, aliases, space }: Context, { roots, weights }: LinearForm): ConditionSum {
  const parts: Part[] = [];
  let base = 0;
  roots.forEach((root, i) => {
    if (!aliases.hasTwoValues(root)) return;
    const domain = aliases.domains[root];
    const condition = weights[i] > 0 ? space.isHigher(root) : not(space.isHigher(root));
    const weight = tidy(Math.abs(weights[i]) * (highest(domain) - lowest(domain)));
    base += weights[i] * (weights[i] > 0 ? lowest(domain) : highest(domain));
    if (store.holds(condition)) base += weight;
    else if (!store.fails(condition)) parts.push({ condition, weight });
  });
  return { parts: parts.sort((a, b) => b.weight - a.weight), base };
}

/** If the guard holds, the conditions that hold weigh from `low` to `high`. */
function postLimits(engine: Engine, parts: readonly Part[], low: number, high: number, guard: Condition): void {
  const whole = weightOf(parts);
  const opposites = parts.map(({ condition, weight }) => ({ condition: not(condition), weight }));
  if (low > 0 && high < whole && parts.length > 2 && parts[0].weight <= Math.min(whole - low, high)) {
    const lower = new WeightLimit(engine, columnsOf(parts), tidy(whole - low), guard);
    const upper = new WeightLimit(engine, columnsOf(opposites), tidy(high), guard);
    [lower.opposite, upper.opposite] = [upper, lower];
    engine.add(lower);
    engine.add(upper);
  } else {
    if (low > 0) postLimit(engine, parts, whole - low, guard);
    if (high < whole) postLimit(engine, opposites, high, guard);
  }
}

/** If the guard holds, the conditions that fail weigh at most the allowance. Uses clauses where they say the same. */
function postLimit(engine: Engine, parts: readonly Part[], allowance: number, guard: Condition): void {
  const light = parts.filter(({ weight }) => weight <= allowance);
  const total = weightOf(light);
  if (total > allowance && total - (light.at(-1)?.weight ?? 0) <= Math.max(allowance, 0))
    engine.addClause([not(guard), ...light.map(({ condition }) => condition)]);
  else if (total > allowance) engine.add(new WeightLimit(engine, columnsOf(light), tidy(allowance), guard));
  for (const { condition, weight } of parts) if (weight > allowance) engine.addClause([not(guard), condition]);
}
