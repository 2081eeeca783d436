import { highest, lowest, MAX_VALUE, sizeOf } from "../../core/domain.js";
import { NONE } from "../../engine/cells.js";
import type { Objective } from "../../ir/model.js";
import type { Aliases } from "../aliases.js";
import { filterInBatches, inBatches, type Pausing } from "../batches.js";
import type { Relation } from "../relation.js";
import { asCeiling, type Ceiling } from "./ceilings.js";
import { layersOf, type Mentions } from "./layers.js";
import { Outliner, type Reader } from "./outline.js";

/**
 * The values from `low` to `high` can be renamed in all these roots at once, and none has a higher value. A solution stays
 * one, and gets no worse, as long as the greatest value in use does not rise.
 */
export interface Interchangeable {
  readonly roots: readonly number[];
  readonly low: number;
  readonly high: number;
}

const MIN_VALUES = 3;

/**
 * Looks for interchangeable values. It guesses the roots, the values and what else moves with each value, and then checks
 * that the guess turns each relation into one of the model's. So a poor guess loses a symmetry, and never a solution.
 */
export function* findInterchangeable(
  relations: readonly Relation[],
  aliases: Aliases,
  objective: Objective | undefined,
): Pausing<Interchangeable | undefined> {
  const direction = objective?.direction === "maximise" ? -1 : 1;
  const costs = (objective?.terms ?? []).map((term) => aliases.view(term));
  const { labels, uses } = yield* guessLabels(relations, aliases, new Set(costs.map(({ root }) => root)));
  if (labels.size < MIN_VALUES) return undefined;

  const ceilings: Ceiling[] = [];
  const others = yield* filterInBatches(relations, aliases, (relation) => {
    const ceiling = asCeiling(relation, aliases);
    return !(ceiling?.roots.every((root) => labels.has(root)) && ceilings.push(ceiling));
  });
  if (!coverAll(ceilings, labels)) return undefined;
  const roots = [...labels];
  const high = highest(aliases.domains[roots[0]]);
  let low = roots.reduce((max, root) => Math.max(max, aliases.domains[root].at(-2) as number), -Infinity);
  // The value below them all must be one that a variable can have.
  low = Math.max(low, 1 - MAX_VALUE);
  // Renaming can lower a maximum, which nothing must mind.
  for (const { top, margin } of ceilings.filter(({ isReached }) => isReached)) {
    const isWanted = costs.some(({ root, sign }) => root === top && sign !== direction);
    if (isWanted || uses[top] > 1 || aliases.domains[top].length > 2) return undefined;
    low = Math.max(low, lowest(aliases.domains[top]) + margin);
  }

  const mentions = yield* mentionsIn(others, aliases, labels);
  if (!mentions) return undefined;
  low = Math.max(low, firstMentionedAlike(mentions, high));
  if (high - low + 1 < MIN_VALUES) return undefined;
  const isInterchanged = (value: number): boolean => low <= value && value <= high;
  const layers = layersOf(mentions.map(({ roots, values }) => ({ roots, values: values.filter(isInterchanged) })));
  const staying = new Set(costs.map(({ root }) => root).concat(ceilings.map(({ top }) => top)));
  // These two renamings, repeated, give all others.
  const swap = (value: number): number => (value === low ? low + 1 : value === low + 1 ? low : value);
  const rotate = (value: number): number => (value === high ? low : isInterchanged(value) ? value + 1 : value);
  const renamings: Renaming[] = [];
  for (const rename of [swap, rotate]) {
    const moves = movesOf(layers, rename, aliases);
    if (!moves || [...staying].some((root) => moves.has(root))) return undefined;
    renamings.push({ rename, moves });
  }
  const isMoot = !mentions.some(({ values }) => values.some(isInterchanged));
  return isMoot || (yield* arePreserved(others, aliases, labels, renamings)) ? { roots, low, high } : undefined;
}

/**
 * Of the roots that are nowhere a number, the most that have one highest value.
 * Also counts the uses of each root, but for upper limits on it.
 */
function* guessLabels(
  relations: readonly Relation[],
  aliases: Aliases,
  costs: ReadonlySet<number>,
): Pausing<{ labels: Set<number>; uses: Int32Array }> {
  const uses = new Int32Array(aliases.domains.length);
  const candidates = new Set<number>();
  for (const [root, domain] of aliases.domains.entries())
    if (sizeOf(domain) >= MIN_VALUES && !costs.has(root)) candidates.add(root);
  const note = (root: number, peer: number): void => {
    uses[root]++;
    if (peer === NONE) candidates.delete(root);
  };
  const outliner = new Outliner<unknown>(aliases, { root: note, value: () => 0, atValue: () => 0, node: () => 0 });
  yield* inBatches(relations, aliases, (relation) => {
    if (candidates.size < MIN_VALUES) return;
    const ceiling = asCeiling(relation, aliases);
    if (ceiling) note(ceiling.top, NONE);
    else outliner.read(relation);
    for (const root of ceiling?.isReached ? ceiling.roots : []) note(root, root);
  });
  const byHighest = new Map<number, number[]>();
  for (const root of candidates) {
    const high = highest(aliases.domains[root]);
    if (uses[root] > 0 && !byHighest.get(high)?.push(root)) byHighest.set(high, [root]);
  }
  const most = [...byHighest.values()].reduce((best, roots) => (roots.length > best.length ? roots : best), []);
  return { labels: new Set(most), uses };
}

/** Whether each ceiling lies over all the labels. Renaming may well raise the greatest of only some. */
function coverAll(ceilings: readonly Ceiling[], labels: ReadonlySet<number>): boolean {
  const covered = new Map<string, Set<number>>();
  for (const { roots, top, margin, isReached } of ceilings) {
    const key = `${top} ${margin} ${isReached}`;
    const under = covered.get(key) ?? new Set();
    for (const root of roots) under.add(root);
    covered.set(key, under);
  }
  return [...covered.values()].every((under) => under.size === labels.size);
}

/** What the relations mention besides the labels. Nothing, if one compares a label with another root, or counts with it. */
function* mentionsIn(
  relations: readonly Relation[],
  aliases: Aliases,
  labels: ReadonlySet<number>,
): Pausing<Mentions[] | undefined> {
  const all: Mentions[] = [];
  const nothing: Mentions = { roots: [], values: [] };
  let isMixed = false;
  const merged = (given: readonly Mentions[]): Mentions => {
    const parts = given.filter((it) => it !== nothing);
    if (parts.length <= 1) return parts[0] ?? nothing;
    return { roots: parts.flatMap(({ roots }) => roots), values: parts.flatMap(({ values }) => values) };
  };
  const outliner = new Outliner<Mentions>(aliases, {
    root(root, peer) {
      isMixed ||= labels.has(root) !== labels.has(peer);
      return labels.has(root) ? nothing : { roots: [root], values: [] };
    },
    value: (value, peer) => (labels.has(peer) ? { roots: [], values: [value] } : nothing),
    atValue(value, part) {
      if (value === nothing) return part;
      all.push(merged([value, part]));
      return nothing;
    },
    node: (_, parts) => merged(parts),
  });
  yield* inBatches(relations, aliases, (relation) => isMixed || all.push(outliner.read(relation)));
  return isMixed ? undefined : all.filter((it) => it !== nothing);
}

/** The least value from which all are mentioned as often as the highest. Those below it may have parts of their own. */
function firstMentionedAlike(mentions: readonly Mentions[], high: number): number {
  const counts = new Map<number, number>();
  for (const { values } of mentions) for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  if (!counts.has(high))
    return [...counts.keys()].reduce((max, it) => (it < high ? Math.max(max, it + 1) : max), -Infinity);
  let first = high;
  while (counts.get(first - 1) === counts.get(high)) first--;
  return first;
}

interface Renaming {
  readonly rename: (value: number) => number;
  /** The roots that change places along with the values. */
  readonly moves: ReadonlyMap<number, number>;
}

/** Pairs each layer with that of the renamed value, root by root. Nothing, if their domains differ. */
function movesOf(
  layers: ReadonlyMap<number, readonly number[]>,
  rename: Renaming["rename"],
  { domains }: Aliases,
): Renaming["moves"] | undefined {
  const moves = new Map<number, number>();
  for (const [value, layer] of layers) {
    const image = layers.get(rename(value));
    if (image?.length !== layer.length || layer.some((root, i) => `${domains[root]}` !== `${domains[image[i]]}`))
      return undefined;
    for (const [i, root] of layer.entries()) moves.set(root, image[i]);
  }
  return moves;
}

/** Whether each renaming turns each relation into one of them. */
function* arePreserved(
  relations: readonly Relation[],
  aliases: Aliases,
  labels: ReadonlySet<number>,
  renamings: readonly Renaming[],
): Pausing<boolean> {
  let renaming: Renaming = { rename: (value) => value, moves: new Map() };
  const speller: Reader<string> = {
    root: (root) => `r${renaming.moves.get(root) ?? root}`,
    value: (value, peer) => `v${labels.has(peer) ? renaming.rename(value) : value}`,
    atValue: (value, part) => `${value}:${part}`,
    node: (name, parts) => `${name}(${parts.toSorted()})`,
  };
  const outliner = new Outliner(aliases, speller);
  const spellings = new Set<string>();
  yield* inBatches(relations, aliases, (relation) => spellings.add(outliner.read(relation)));
  let isPreserved = true;
  for (renaming of renamings)
    yield* inBatches(relations, aliases, (relation) => (isPreserved &&= spellings.has(outliner.read(relation))));
  return isPreserved;
}
