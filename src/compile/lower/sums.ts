import { fromRanges, highest, lowest, rangesOf } from "../../core/domain.js";
import { tidy } from "../../core/integer.js";
import type { Engine } from "../../engine/engine.js";
import { type Condition, not, TRUE } from "../../engine/literal.js";
import { Addition } from "../../propagators/addition.js";
import { CountedSum } from "../../propagators/counted-sum.js";
import { HugeLinear } from "../../propagators/huge-linear.js";
import { Linear } from "../../propagators/linear.js";
import { LongLinear } from "../../propagators/long-linear.js";
import { Tally } from "../../propagators/tally.js";
import { MIN_PRODUCTS } from "../gates.js";
import { type LinearForm, linearForm, solveFor } from "../linear-form.js";
import { type Count, type Sum, sum } from "../relation.js";
import { isWhole, runsIn } from "../runs.js";
import { addGuarded, type Context } from "./context.js";
import { extractDotProduct } from "./dot-products.js";
import { Separations } from "./separations.js";

/** From this many terms on, keeping the sums up to date is cheaper than adding them up again. */
const LONG = 20;
const MAX_TALLY_WEIGHT = 2 ** 30;

export function postSum(context: Context, relation: Sum, guard: Condition): void {
  const { engine, aliases, space } = context;
  const form = linearForm(relation, aliases);
  if (!form) {
    postHugeSum(context, relation, guard);
    return;
  }
  const rest = form.roots.length >= MIN_PRODUCTS ? extractDotProduct(context, form) : undefined;
  if (rest) {
    context.post(rest, guard);
    return;
  }
  if (form.roots.some((root) => !aliases.isSmall(root))) Separations.of(context).noteSum(form, guard);
  const { roots, weights } = form;
  const widths = roots.map(
    (root, i) => Math.abs(weights[i]) * (highest(aliases.domains[root]) - lowest(aliases.domains[root])),
  );
  let least = 0;
  let most = 0;
  let booleans = 0;
  for (let i = 0; i < roots.length; i++) {
    const domain = aliases.domains[roots[i]];
    least += weights[i] * (weights[i] > 0 ? lowest(domain) : highest(domain));
    most += weights[i] * (weights[i] > 0 ? highest(domain) : lowest(domain));
    if (aliases.hasTwoValues(roots[i])) booleans++;
  }
  const low = form.low <= least ? -Infinity : form.low;
  const high = form.high >= most ? Infinity : form.high;
  if (low > high || low > most || high < least) engine.addClause([not(guard)]);
  else if (low === -Infinity && high === Infinity) return;
  else if (booleans === roots.length && most - least < MAX_TALLY_WEIGHT) {
    const raised = roots.map((root, i) => (weights[i] > 0 ? space.isHigher(root) : not(space.isHigher(root))));
    if (low !== -Infinity) postTally(engine, raised, widths, tidy(most - low), guard);
    if (high !== Infinity) postTally(engine, raised.map(not), widths, tidy(high - least), guard);
  } else if (roots.length === 2 && booleans === 1) postByCases(context, form, guard);
  else if (
    booleans === roots.length - 1 &&
    guard === TRUE &&
    most - least < MAX_TALLY_WEIGHT &&
    postCountedSum(context, form, widths)
  )
    return;
  else if (guard === TRUE && low === high && isAddition(weights)) {
    const sign = weights[0] + weights[1] + weights[2];
    const [x, y, z] = [0, 1, 2]
      .sort((a, b) => sign * (weights[b] - weights[a]))
      .map((i) => space.rootVariable(roots[i]));
    engine.add(new Addition(engine, x, y, z, sign * low));
  } else if (roots.length < LONG) {
    engine.add(new Linear(engine, { vars: roots.map((root) => space.rootVariable(root)), weights, low, high }, guard));
  } else {
    const order = [...roots.keys()].sort((a, b) => widths[b] - widths[a]);
    const vars = order.map((i) => space.rootVariable(roots[i]));
    engine.add(new LongLinear(engine, { vars, weights: order.map((i) => weights[i]), low, high }, guard));
  }
}

function isAddition(weights: readonly number[]): boolean {
  return (
    weights.length === 3 &&
    weights.includes(1) &&
    weights.includes(-1) &&
    weights.every((weight) => Math.abs(weight) === 1)
  );
}

/** Posts a sum of Booleans that equals one other variable, and tells whether it is that. */
function postCountedSum({ engine, aliases, space }: Context, form: LinearForm, widths: readonly number[]): boolean {
  const { roots, weights } = form;
  const place = roots.findIndex((root) => !aliases.hasTwoValues(root));
  if (form.low !== form.high || Math.abs(weights[place]) !== 1) return false;
  // With the signs turned so that the total has weight -1: total = Σ weight * root - limit.
  const sign = -weights[place];
  let offset = sign * form.low;
  const open: [Condition, number][] = [];
  roots.forEach((root, i) => {
    if (i === place) return;
    const weight = sign * weights[i];
    const raised = weight > 0 ? space.isHigher(root) : not(space.isHigher(root));
    offset -= weight * (weight > 0 ? lowest(aliases.domains[root]) : highest(aliases.domains[root]));
    open.push([raised, widths[i]]);
  });
  const total = space.rootVariable(roots[place]);
  for (const [raised, width] of open) if (engine.store.holds(raised)) offset -= width;
  const counted = open
    .filter(([raised]) => !engine.store.holds(raised) && !engine.store.fails(raised))
    .sort((a, b) => b[1] - a[1]);
  engine.add(
    new CountedSum(
      engine,
      counted.map(([raised]) => raised),
      counted.map(([, width]) => width),
      total,
      tidy(offset),
    ),
  );
  return true;
}

/** A sum of a Boolean and one other variable is two facts about that variable. */
function postByCases({ engine, aliases, space }: Context, form: LinearForm, guard: Condition): void {
  const [switching, other] = aliases.hasTwoValues(form.roots[0]) ? [0, 1] : [1, 0];
  const root = form.roots[other];
  const cases = aliases.domains[form.roots[switching]];
  const isHigher = space.isHigher(form.roots[switching]);
  const possible: [number, number][] = [];
  for (const [value, otherwise] of [[lowest(cases), isHigher] as const, [highest(cases), not(isHigher)] as const]) {
    const part = form.weights[switching] * value;
    const values = runsIn(aliases.domains[root], solveFor(form.weights[other], form.low - part, form.high - part));
    engine.addClause([not(guard), otherwise, space.condition({ root, values })]);
    for (const range of rangesOf(values)) possible.push(range);
  }
  const values = runsIn(aliases.domains[root], fromRanges(possible));
  if (!isWhole(aliases.domains[root], values)) space.restrict({ root, values }, guard);
}

/** If the guard holds, the conditions that fail weigh at most the allowance. Uses clauses where they say the same. */
function postTally(engine: Engine, conditions: Condition[], weights: number[], given: number, guard: Condition): void {
  const { store } = engine;
  const allowance = conditions.reduce(
    (left, condition, i) => (store.fails(condition) ? left - weights[i] : left),
    given,
  );
  if (allowance < 0) {
    engine.addClause([not(guard)]);
    return;
  }
  const open = [...conditions.keys()].filter((i) => !store.fails(conditions[i]) && !store.holds(conditions[i]));
  const light = open.filter((i) => weights[i] <= allowance).sort((a, b) => weights[b] - weights[a]);
  const lightConditions = light.map((i) => conditions[i]);
  const lightWeights = light.map((i) => weights[i]);
  const total = lightWeights.reduce((a, b) => a + b, 0);
  if (total - lightWeights[light.length - 1] > allowance) {
    engine.add(new Tally(engine, lightConditions, lightWeights, allowance, guard));
  } else if (total > allowance) engine.addClause([not(guard), ...lightConditions]);
  for (const i of open) if (weights[i] > allowance) engine.addClause([not(guard), conditions[i]]);
}

function postHugeSum({ engine, space }: Context, relation: Sum, guard: Condition): void {
  const merged = new Map<number, bigint>();
  let constant = 0n;
  relation.terms.forEach((term, i) => {
    const { x, sign, offset } = space.operand(term);
    const weight = BigInt(relation.weights[i]);
    constant += weight * BigInt(offset);
    merged.set(x, (merged.get(x) ?? 0n) + weight * BigInt(sign));
  });
  const terms = [...merged].filter(([, weight]) => weight !== 0n);
  for (const [sign, limit] of [[1n, relation.high] as const, [-1n, relation.low] as const]) {
    if (!Number.isFinite(limit)) continue;
    const vars = terms.map(([x]) => x);
    const weights = terms.map(([, weight]) => sign * weight);
    addGuarded(engine, new HugeLinear(engine, vars, weights, sign * (BigInt(limit) - constant)), guard);
  }
}

export function postCount(context: Context, { parts, total }: Count, guard: Condition): void {
  const terms = parts.map((part) => context.space.termFor(context.reify(part)));
  const weights = terms.map(() => 1);
  if (typeof total === "number") context.post(sum(terms.concat(total), weights.concat(-1), 0, 0), guard);
  else context.post(sum(terms, weights, total.low, total.high), guard);
}
