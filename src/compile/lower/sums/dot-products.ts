import { lowest } from "../../../core/domain.js";
import { termOf } from "../../../core/term.js";
import { ZERO } from "../../../engine/cells.js";
import { type Condition, FALSE, not, TRUE } from "../../../engine/literal.js";
import type { Margins } from "../../../propagators/sums/weight-total.js";
import { exclusionIn, MIN_PRODUCTS } from "../../gates.js";
import { type LinearForm, linearForm, negated } from "../../linear-form.js";
import { sum } from "../../relation.js";
import type { Unary } from "../../unary.js";
import type { Context } from "../context.js";
import { ALWAYS, type Factor, keyOf, ProductMatrices } from "./product-matrices.js";

/** A row is made up to a known count only if that makes it at most this many times as long. */
const MAX_PADDING = 8;
/** Only so many known counts, or exclusions, are kept for a root. Each product that it is in goes through them. */
const MAX_CANDIDATES = 256;

/** From `fewest` to `most` of these Boolean roots take their higher value. */
interface KnownCount {
  readonly roots: ReadonlySet<number>;
  readonly fewest: number;
  readonly most: number;
}

/** If a sum adds up gates, posts it through their scalar product, and returns true. */
export function postDotProduct(context: Context, given: LinearForm, guard: Condition): boolean {
  const { engine, aliases, space } = context;
  const isOpen = (fact: Unary): boolean =>
    !engine.store.holds(space.condition(fact)) && !engine.store.fails(space.condition(fact));
  const isGate = (root: number): boolean =>
    space.factsOf(root)?.length === 2 && space.factsOf(root)?.every(isOpen) === true;
  const place = given.roots.length < MIN_PRODUCTS ? -1 : given.roots.findIndex(isGate);
  if (place < 0) return false;
  const form = given.weights[place] > 0 ? given : negated(given);
  const weight = form.weights[place];
  const peers = form.roots.filter((_, i) => form.weights[i] === weight);
  const gates = peers.filter(isGate);
  if (gates.length < MIN_PRODUCTS) return false;
  const taken = new Set(gates);
  const sides = sidesOf(context, gates, new Set(peers), taken);
  const base = weight * [...taken].reduce((least, root) => least + lowest(aliases.domains[root]), 0);
  const [low, high] = [form.low - base, form.high - base];
  const roots = form.roots.filter((root) => !taken.has(root));
  const weights = form.weights.filter((_, i) => !taken.has(form.roots[i]));
  const add = (margins: Margins): void => ProductMatrices.of(context).add(sides, margins);
  if (guard === TRUE && weight === 1 && roots.length <= 1 && (weights[0] ?? -1) === -1) {
    const total = roots.length === 0 ? ZERO : space.rootVariable(roots[0]);
    add({ total, low, high });
  } else {
    const total = space.newTerm([0, taken.size]);
    add({ total: space.variable(total), low: 0, high: 0 });
    context.post(sum(roots.map((root) => termOf(root)).concat(total), weights.concat(weight), low, high), guard);
  }
  return true;
}

/**
 * Where a factor was constant, a model's writer has left out the product, or put the other factor in its place. Those
 * positions are restored, so that each side is a whole row with a known count. The `peers` that are used join `taken`.
 */
function sidesOf(context: Context, gates: readonly number[], peers: ReadonlySet<number>, taken: Set<number>): Factor[] {
  const { aliases, space } = context;
  const pairs = gates.map((root) => (space.factsOf(root) as Unary[]).toSorted((a, b) => a.root - b.root));
  pairs.sort((a, b) => a[0].root - b[0].root);
  const facts = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const sides: Factor[] = facts.map((row) => ({
    conditions: row.map((it) => space.condition(it)),
    fewest: 0,
    most: row.length,
  }));
  facts.forEach((row, i) => {
    const [side, other] = [sides[i], sides[1 - i]];
    const roots = new Set(row.map(({ root }) => root));
    const higher = row.filter(({ root, values }) => lowest(values) !== lowest(aliases.domains[root])).length;
    const known = roots.size === row.length && higher % row.length === 0 ? countOver(context, roots) : undefined;
    if (!known || !context.shortcuts.knownCounts) return;
    const { size } = known.roots;
    side.row = known;
    side.fewest = Math.max(0, higher > 0 ? known.fewest : size - known.most);
    side.most = Math.min(size, higher > 0 ? known.most : size - known.fewest);
    for (const root of known.roots) {
      if (roots.has(root)) continue;
      const isSummed = higher > 0 && peers.has(root) && !taken.has(root);
      if (isSummed) taken.add(root);
      side.conditions.push(higher > 0 ? space.isHigher(root) : not(space.isHigher(root)));
      other.conditions.push(isSummed ? ALWAYS : FALSE);
    }
  });
  return context.shortcuts.exclusiveProducts ? withExclusiveJoined(context, sides) : sides;
}

/** A product that is known to be 0 is left out too. Its factors were restored apart, and can share a position. */
function withExclusiveJoined(context: Context, sides: Factor[]): Factor[] {
  const [left, right] = sides.map((side) => side.conditions);
  const exclusions = context.shared("exclusions", () => exclusionsOf(context));
  const placesOnRight = new Map<string, number>();
  for (let i = 0; exclusions.size > 0 && i < left.length; i++)
    if (left[i] === FALSE) placesOnRight.set(keyOf(right[i]), i);
  for (let i = 0; placesOnRight.size > 0 && i < left.length; i++) {
    const partner = right[i] === FALSE && exclusions.get(keyOf(left[i]))?.find((it) => placesOnRight.has(it));
    if (!partner) continue;
    const place = placesOnRight.get(partner) as number;
    placesOnRight.delete(partner);
    [right[i], right[place]] = [right[place], FALSE];
  }
  const isUsed = (_: Condition, i: number): boolean => left[i] !== FALSE || right[i] !== FALSE;
  return sides.map((side) => ({ ...side, conditions: side.conditions.filter(isUsed) }));
}

function addCandidate<Key, Item>(candidates: Map<Key, Item[]>, key: Key, item: Item): void {
  const earlier = candidates.get(key);
  if (!earlier) candidates.set(key, [item]);
  else if (earlier.length < MAX_CANDIDATES) earlier.push(item);
}

/** For each condition, those that cannot hold with it. */
function exclusionsOf({ aliases, space, required }: Context): Map<string, string[]> {
  const exclusions = new Map<string, string[]>();
  for (const relation of required) {
    const keys = exclusionIn(relation, aliases)?.map((fact) => keyOf(space.condition(fact)));
    if (keys) for (const side of [0, 1]) addCandidate(exclusions, keys[side], keys[1 - side]);
  }
  return exclusions;
}

/** The longest of the model's plain sums that takes in all these roots. */
function countOver(context: Context, roots: ReadonlySet<number>): KnownCount | undefined {
  const [first, ...others] = roots;
  return (context.shared("counts", () => knownCounts(context)).get(first) ?? [])
    .filter((known) => known.roots.size <= MAX_PADDING * roots.size && others.every((root) => known.roots.has(root)))
    .sort((a, b) => b.roots.size - a.roots.size)
    .find((known) => known.fewest > 0 || known.most < known.roots.size);
}

/** The sums of Booleans that must hold, under each of their roots. */
function knownCounts({ aliases, space, required }: Context): Map<number, KnownCount[]> {
  const byRoot = new Map<number, KnownCount[]>();
  for (const relation of required) {
    const isPlain = relation.kind === "sum" && !space.factsOf(aliases.view(relation.terms[0]).root);
    const form = isPlain ? linearForm(relation, aliases) : undefined;
    const isBit = (root: number): boolean => aliases.hasTwoValues(root) && aliases.isBoolean(termOf(root));
    if (!form?.roots.every((root, i) => isBit(root) && form.weights[i] === form.weights[0])) continue;
    const [fewest, most] = form.weights[0] > 0 ? [form.low, form.high] : [0 - form.high, 0 - form.low];
    const known = { roots: new Set(form.roots), fewest, most };
    for (const root of form.roots) addCandidate(byRoot, root, known);
  }
  return byRoot;
}
