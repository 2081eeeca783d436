import { highest, lowest, MAX_VALUE } from "../core/domain.js";
import { type Term, termOf } from "../core/term.js";
import type { Aliases } from "./aliases.js";
import { inBatches, type Pausing } from "./batches.js";
import { type LinearForm, linearForm, negated, reachOf } from "./linear-form.js";
import { type Relation, type Sum, sum } from "./relation.js";
import { isOneValue } from "./runs.js";
import { asUnary, type Unary } from "./unary.js";

const MIN_ITEMS = 4;

const isWeighted = (relation: Relation): relation is Sum =>
  relation.kind === "sum" && relation.terms.length >= MIN_ITEMS && relation.weights.some((it) => Math.abs(it) > 1);

/** A sum that limits the size of the items in one bin: `rest` is what it says beside them. */
interface BinSum {
  readonly bin: number;
  /** Pairs of a root and its size, by root. */
  readonly items: readonly (readonly [number, number])[];
  readonly rest: LinearForm;
}

/**
 * Many models spell a bin packing out, as a sum of `size * (x = bin)` for each bin. This turns each such sum into one of a
 * new load, and adds the packing that defines the loads. Returns those.
 */
export function* gatherPackings(relations: Relation[], aliases: Aliases): Pausing<Term[]> {
  if (!relations.some(isWeighted)) return [];
  const facts = new Map<number, Unary>();
  yield* inBatches(relations, aliases, (relation) => {
    if (relation.kind !== "iff" || (relation.part.kind !== "equal" && relation.part.kind !== "member")) return;
    const { root, sign, offset } = aliases.view(relation.term);
    const fact = sign > 0 && offset === 0 ? asUnary(relation.part, aliases) : undefined;
    if (fact && isOneValue(fact.values) && aliases.isBoolean(relation.term)) facts.set(root, fact);
  });
  const byItems = new Map<string, (BinSum & { place: number })[]>();
  yield* inBatches(facts.size > 0 ? relations : [], aliases, (relation, place) => {
    const found = isWeighted(relation) ? asBinSum(relation, facts, aliases) : undefined;
    if (found && !byItems.get(`${found.items}`)?.push({ ...found, place }))
      byItems.set(`${found.items}`, [{ ...found, place }]);
  });
  return [...byItems.values()].flatMap((sums) => {
    const [{ items, bin: first }] = sums.sort((a, b) => a.bin - b.bin);
    const hasBin = ([root]: readonly number[]): boolean =>
      lowest(aliases.domains[root]) >= first && highest(aliases.domains[root]) < first + sums.length;
    const [bins, sizes] = [items.map(([root]) => termOf(root)), items.map(([, size]) => size)];
    const total = sizes.reduce((total, size) => total + size);
    const isWhole =
      (first === 0 || first === 1) && sums.every(({ bin }, i) => bin === first + i) && items.every(hasBin);
    if (!isWhole || total > MAX_VALUE) return [];
    const loads = sums.map(({ place, rest: { roots, weights, low, high } }) => {
      const [least] = reachOf(roots, weights, aliases);
      const load = aliases.add([0, Math.max(0, Math.min(total, high - least))]);
      relations[place] = sum(roots.map((root) => termOf(root)).concat(load), weights.concat(1), low, high);
      return load;
    });
    const source = { name: first === 0 ? "binpacking" : "binpacking_one", args: [bins, sizes, loads] } as const;
    relations.push({ kind: "packing", bins, sizes, loads, first, source });
    return loads;
  });
}

/** Items that all have one size are only counted, which the sums do as well. */
function asBinSum(relation: Sum, facts: ReadonlyMap<number, Unary>, aliases: Aliases): BinSum | undefined {
  const startsWithFact = relation.terms.slice(0, 2).some((term) => facts.has(aliases.view(term).root));
  const given = startsWithFact ? linearForm(relation, aliases) : undefined;
  if (!given) return undefined;
  const places = [...given.roots.keys()];
  const [inside, beside] = [true, false].map((isFact) => places.filter((i) => facts.has(given.roots[i]) === isFact));
  if (inside.length < MIN_ITEMS || beside.length > 1) return undefined;
  const { roots, weights, low, high } = given.weights[inside[0]] > 0 ? given : negated(given);
  const factAt = (i: number): Unary => facts.get(roots[i]) as Unary;
  const bin = lowest(factAt(inside[0]).values);
  if (inside.some((i) => weights[i] < 0 || lowest(factAt(i).values) !== bin)) return undefined;
  if (inside.every((i) => weights[i] === weights[inside[0]])) return undefined;
  const items = inside.map((i) => [factAt(i).root, weights[i]] as const).sort(([a], [b]) => a - b);
  return {
    bin,
    items,
    rest: { roots: beside.map((i) => roots[i]), weights: beside.map((i) => weights[i]), low, high },
  };
}
