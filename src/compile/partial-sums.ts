import { tidy } from "../core/integer.js";
import { type Term, termOf } from "../core/term.js";
import type { Model, SearchBlock } from "../ir/model.js";
import type { Aliases } from "./aliases.js";
import { inBatches, type Pausing } from "./batches.js";
import { type LinearForm, linearForm, reachOf } from "./linear-form.js";
import { type Relation, sum } from "./relation.js";
import { termsIn } from "./scope.js";
import type { Simplifier } from "./simplify.js";

/** How many terms a partial sum has. */
const ARITY = 4;
const MIN_TERMS = 8;
const MAX_TERMS = 20_000;
/** An objective that is the greatest of many sums would make the model several times as large. */
const MAX_TREES = 16;
const MAX_PARTIAL = 2 ** 30;
/** Roots count as neighbours through relations of at most this many terms, and up to this many relations apart. */
const MAX_LOCAL_TERMS = 40;
const HOPS = 3;

interface Part {
  readonly root: number;
  readonly weight: number;
}

/**
 * A clause about a long sum has to name the very terms that made it too large, and so says nothing of any other way to
 * the same total. With a variable for each of its parts, and for the parts of those, it can speak of totals. This
 * gives each long sum that the objective rests on as such a tree of short ones. A scalar product stays whole.
 */
export function* partialSums(
  { relations, definitions }: Simplifier,
  aliases: Aliases,
  { blocks, objective }: Model,
): Pausing<Map<Relation, Relation[]>> {
  const isGate = (root: number): boolean => definitions.get(root)?.length === 2;
  const goals = goalsOf(relations, aliases, objective?.terms ?? []);
  const sums: { relation: Relation; form: LinearForm; total: Part; terms: Part[] }[] = [];
  yield* inBatches(goals.size > 0 ? relations : [], aliases, (relation) => {
    const isLong = relation.kind === "sum" && relation.terms.length >= MIN_TERMS && relation.terms.length <= MAX_TERMS;
    const form = isLong ? linearForm(relation, aliases) : undefined;
    if (!form || form.roots.length < MIN_TERMS || form.roots.some(isGate)) return;
    const parts = form.roots.map((root, i) => ({ root, weight: form.weights[i] }));
    const [total] = parts
      .filter(({ root }) => goals.has(root))
      .sort((a, b) => widthOf(b, aliases) - widthOf(a, aliases));
    const terms = parts.filter((it) => it !== total);
    if (total && terms.reduce((size, it) => size + magnitudeOf(it, aliases), 0) <= MAX_PARTIAL)
      sums.push({ relation, form, total, terms });
  });
  if (sums.length === 0 || sums.length > MAX_TREES) return new Map();
  const [own, nearest] = yield* placesOf(relations, aliases, blocks);
  const inOrder = (a: Part, b: Part): number => nearest[a.root] - nearest[b.root] || own[a.root] - own[b.root];
  return new Map(
    sums.map(({ relation, form, total, terms }) => [relation, treeOf(terms.sort(inOrder), total, form, aliases)]),
  );
}

const endsOf = ({ root, weight }: Part, aliases: Aliases): number[] => reachOf([root], [weight], aliases);
const widthOf = (part: Part, aliases: Aliases): number => endsOf(part, aliases).reduce((low, high) => high - low);
const magnitudeOf = (part: Part, aliases: Aliases): number =>
  endsOf(part, aliases).reduce((low, high) => Math.max(-low, high));

/** The objective's roots, and the numbers that short sums add up to those. */
function goalsOf(relations: readonly Relation[], aliases: Aliases, objective: readonly Term[]): Set<number> {
  const own = new Set(objective.map((term) => aliases.view(term).root));
  const goals = new Set(own);
  for (const relation of own.size > 0 ? relations : []) {
    if (relation.kind !== "sum" || relation.terms.length >= MIN_TERMS) continue;
    const roots = relation.terms.map((term) => aliases.view(term).root);
    if (roots.some((root) => own.has(root))) for (const root of roots) if (!aliases.hasTwoValues(root)) goals.add(root);
  }
  return goals;
}

/** By root, its place in the search order, and the earliest place of a neighbour. Terms that are close in those belong together. */
function* placesOf(
  relations: readonly Relation[],
  aliases: Aliases,
  blocks: readonly SearchBlock[],
): Pausing<Int32Array[]> {
  const rootOf = (term: Term): number => aliases.view(term).root;
  const order = blocks.flatMap(({ terms }) => terms.map(rootOf));
  const own = new Int32Array(aliases.domains.length).fill(order.length);
  for (let place = order.length - 1; place >= 0; place--) own[order[place]] = place;
  const scopes: number[][] = [];
  yield* inBatches(relations, aliases, (relation) => {
    const terms = termsIn(relation);
    if (terms.length > MAX_LOCAL_TERMS) return;
    const roots: number[] = [];
    for (const term of terms) if (!aliases.isFixed(rootOf(term))) roots.push(rootOf(term));
    scopes.push(roots);
  });
  let nearest = own;
  for (let hop = 0; hop < HOPS; hop++) {
    const before = nearest;
    nearest = before.slice();
    for (const roots of scopes) {
      let earliest = order.length;
      for (let i = 0; i < roots.length; i++) earliest = Math.min(earliest, before[roots[i]]);
      for (let i = 0; i < roots.length; i++) nearest[roots[i]] = Math.min(nearest[roots[i]], earliest);
    }
  }
  return [own, nearest];
}

function treeOf(terms: readonly Part[], total: Part, { low, high }: LinearForm, aliases: Aliases): Relation[] {
  const relations: Relation[] = [];
  const state = (parts: readonly Part[], from: number, to: number): unknown =>
    relations.push(
      sum(
        parts.map(({ root }) => termOf(root)),
        parts.map(({ weight }) => weight),
        from,
        to,
      ),
    );
  const partialOf = (parts: readonly Part[]): Part => {
    if (parts.length === 1) return parts[0];
    const range = [0, 1].map((end) => tidy(parts.reduce((sum, part) => sum + endsOf(part, aliases)[end], 0)));
    const { root } = aliases.view(aliases.add(range));
    state([...parts, { root, weight: -1 }], 0, 0);
    return { root, weight: 1 };
  };
  let level = terms;
  while (level.length > ARITY) {
    const parts = level;
    level = Array.from({ length: Math.ceil(parts.length / ARITY) }, (_, i) =>
      partialOf(parts.slice(ARITY * i, ARITY * (i + 1))),
    );
  }
  state([...level, total], low, high);
  return relations;
}
