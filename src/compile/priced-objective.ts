import { highest, lowest } from "../core/domain.js";
import { tidy } from "../core/integer.js";
import { termOf } from "../core/term.js";
import type { Objective } from "../ir/model.js";
import type { Aliases } from "./aliases.js";
import { inBatches, type Pausing } from "./batches.js";
import { type LinearForm, linearForm, negated, reachOf } from "./linear-form.js";
import { type Relation, type Sum, sum } from "./relation.js";

const MIN_TERMS = 8;
/** Prices are whole, so for rows with unequal weights the cost is first multiplied by up to this. */
const MAX_SCALE = 256;
/** Below this all the arithmetic is exact. */
const MAX_MAGNITUDE = 2 ** 48;

export interface PricedObjective {
  readonly relation: Sum;
  /** About how far it raises the least cost. */
  readonly gain: number;
}

/**
 * Propagation bounds a sum of costs as if each term could be at its cheapest, though another sum may demand that 14 are
 * chosen. This adds each such row to the cost's own, times the price that gives the best bound (a Lagrangian
 * relaxation). It is weaker than the simplex, but it is one more sum, which every search can afford at every node.
 */
export function* pricedObjective(
  relations: readonly Relation[],
  aliases: Aliases,
  { terms, direction }: Objective,
): Pausing<PricedObjective | undefined> {
  if (terms.length === 0) return undefined;
  const goal = aliases.view(terms[0]);
  const sign = direction === "maximise" ? -goal.sign : goal.sign;
  // Each has only its upper limit.
  const floors: LinearForm[] = [];
  const rows: LinearForm[] = [];
  yield* inBatches(relations, aliases, (relation) => {
    const form = relation.kind === "sum" && relation.terms.length > 2 ? linearForm(relation, aliases) : undefined;
    for (const side of form ? [form, negated(form)] : []) {
      const weight = side.weights[side.roots.indexOf(goal.root)] ?? 0;
      if (side.high < Infinity && sign * weight <= 0) (weight === 0 ? rows : floors).push(side);
    }
  });
  if (floors.length !== 1 || floors[0].roots.length < MIN_TERMS) return undefined;
  const [floor] = floors;
  const costs = new Map(floor.roots.map((root, i) => [root, floor.weights[i]]));
  const binding: LinearForm[] = [];
  yield* inBatches(rows, aliases, (row) => priceOf(row, costs, aliases) > 0 && binding.push(row));
  const heaviest = (most: number, weight: number): number => Math.max(most, Math.abs(weight));
  const scale = Math.min(
    MAX_SCALE,
    binding.reduce((most, { weights }) => weights.reduce(heaviest, most), 1),
  );
  for (const [root, weight] of costs) costs.set(root, scale * weight);
  let [high, magnitude, isPriced] = [scale * floor.high, scale * magnitudeOf(floor, aliases), false];
  yield* inBatches(binding, aliases, (row) => {
    const price = Math.floor(priceOf(row, costs, aliases));
    if (price === 0) return;
    for (const [i, root] of row.roots.entries()) costs.set(root, (costs.get(root) ?? 0) + price * row.weights[i]);
    high += price * row.high;
    magnitude += price * magnitudeOf(row, aliases);
    isPriced = true;
  });
  if (!isPriced || magnitude > MAX_MAGNITUDE) return undefined;
  const [roots, weights] = [[...costs.keys()], [...costs.values()].map(tidy)];
  const slackOf = (form: LinearForm): number => form.high - reachOf(form.roots, form.weights, aliases)[0];
  const slackLost = slackOf(floor) - slackOf({ roots, weights, low: -Infinity, high }) / scale;
  const relation = sum(
    roots.map((root) => termOf(root)),
    weights,
    -Infinity,
    tidy(high),
  );
  return { relation, gain: slackLost / Math.abs(floor.weights[floor.roots.indexOf(goal.root)]) };
}

/** The multiple of a row's upper limit that, added to the costs, most raises the least that they can come to. */
function priceOf({ roots, weights, high }: LinearForm, costs: ReadonlyMap<number, number>, aliases: Aliases): number {
  // How far the cheapest values break the row, and the prices at which a term turns to its other end and so mends some.
  let excess = -high;
  const turns: { price: number; relief: number }[] = [];
  for (const [i, root] of roots.entries()) {
    const ends = [lowest, highest].map((end) => weights[i] * end(aliases.domains[root]));
    const price = -(costs.get(root) ?? 0) / weights[i];
    excess += price > 0 ? Math.max(ends[0], ends[1]) : Math.min(ends[0], ends[1]);
    if (price > 0) turns.push({ price, relief: Math.abs(ends[1] - ends[0]) });
  }
  aliases.work += roots.length;
  if (excess <= 0) return 0;
  for (const { price, relief } of turns.sort((a, b) => a.price - b.price)) {
    excess -= relief;
    if (excess <= 0) return price;
  }
  return 0;
}

function magnitudeOf({ roots, weights, high }: LinearForm, aliases: Aliases): number {
  const sizeOf = (root: number): number => Math.max(-lowest(aliases.domains[root]), highest(aliases.domains[root]));
  return roots.reduce((total, root, i) => total + Math.abs(weights[i]) * sizeOf(root), Math.abs(high));
}
