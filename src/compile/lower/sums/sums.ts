import { type Condition, not } from "../../../engine/literal.js";
import { HugeLinear } from "../../../propagators/sums/huge-linear.js";
import { Linear } from "../../../propagators/sums/linear.js";
import { LongLinear } from "../../../propagators/sums/long-linear.js";
import { type LinearForm, linearForm, reachOf } from "../../linear-form.js";
import { type Count, type Sum, sum } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";
import { Separations } from "../counting/separations.js";
import { postFlatIndex } from "../element/flat-indices.js";
import { postSumOfConditions } from "./condition-sums.js";
import { postDifference } from "./differences.js";
import { postDotProduct } from "./dot-products.js";

/** From this many terms on, keeping the sums up to date is cheaper than adding them up again. */
const LONG = 20;

/** Each posts a sum if it has its form, and tells whether it has. Any other is bounds reasoning on its terms. */
const SPECIAL_FORMS = [postFlatIndex, postSumOfConditions, postDifference];

export function postSum(context: Context, relation: Sum, guard: Condition): void {
  const { engine, aliases } = context;
  const given = linearForm(relation, aliases);
  if (!given) postHugeSum(context, relation, guard);
  if (!given || postDotProduct(context, given, guard)) return;
  if (given.roots.some((root) => !aliases.isSmall(root))) Separations.of(context).noteSum(given, guard);
  const [least, most] = reachOf(given.roots, given.weights, aliases);
  const low = given.low <= least ? -Infinity : given.low;
  const high = given.high >= most ? Infinity : given.high;
  const form = { ...given, low, high };
  if (low > high || low > most || high < least) engine.addClause([not(guard)]);
  else if (low === -Infinity && high === Infinity) return;
  else if (!SPECIAL_FORMS.some((post) => post(context, form, guard))) engine.add(linearFor(context, form, guard));
}

function linearFor(context: Context, { roots, weights, low, high }: LinearForm, guard: Condition): Linear {
  const { engine, space, shortcuts } = context;
  const vars = roots.map((root) => space.rootVariable(root));
  if (vars.length < LONG || !shortcuts.longLinear) return new Linear(engine, { vars, weights, low, high }, guard);
  const widths = vars.map((x, i) => Math.abs(weights[i]) * (engine.store.max(x) - engine.store.min(x)));
  const order = [...vars.keys()].sort((a, b) => widths[b] - widths[a]);
  return new LongLinear(
    engine,
    { vars: order.map((i) => vars[i]), weights: order.map((i) => weights[i]), low, high },
    guard,
  );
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
