import { highest } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { NONE } from "../../engine/cells.js";
import type { Aliases } from "../aliases.js";
import { inBatches, type Pausing } from "../batches.js";
import type { Relation } from "../relation.js";
import { termsIn } from "../scope.js";

/** Later roots are seldom the first to take a value, and each costs a pass over all. */
const MAX_LISTED = 64;
/** The roots from which a clique is grown. */
const MAX_STARTS = 30;

/** By the place of each root: the sets of places that it must differ from, and its size as an item. */
interface Conflicts {
  readonly groups: number[][][];
  readonly sizes: Float64Array;
}

/**
 * Lists roots that are likely to need values of their own: a clique of disequalities, then those that differ from most
 * of the list, and among equals the largest items. Precedence then fixes a clique to the first values by propagation.
 */
export function* hardestFirst(
  roots: readonly number[],
  relations: readonly Relation[],
  aliases: Aliases,
): Pausing<number[]> {
  const { groups, sizes } = yield* conflictsAmong(roots, relations, aliases);
  const degrees = groups.map((own) => own.reduce((total, group) => total + group.length - 1, 0));
  const ranked = [...roots.keys()].sort((a, b) => sizes[b] - sizes[a] || degrees[b] - degrees[a]);
  let best = { list: ranked.slice(0, MAX_LISTED), clique: 1 };
  for (const start of ranked.slice(0, MAX_STARTS)) {
    if (degrees[start] < best.clique || best.clique === MAX_LISTED) continue;
    const grown = growFrom(start, ranked, groups);
    if (grown.clique > best.clique) best = grown;
    yield;
  }
  return best.list.map((place) => roots[place]);
}

/** Returns the list, and the size of the clique with which it begins. */
function growFrom(
  start: number,
  ranked: readonly number[],
  groups: Conflicts["groups"],
): { list: number[]; clique: number } {
  const listedNeighbours = new Float64Array(ranked.length);
  const lastNeighbour = new Int32Array(ranked.length).fill(NONE);
  const list: number[] = [];
  let clique = 0;
  for (let next = start; list.length < Math.min(MAX_LISTED, ranked.length); ) {
    if (listedNeighbours[next] === list.length) clique++;
    list.push(next);
    listedNeighbours[next] = -Infinity;
    for (const group of groups[next]) {
      for (const place of group) {
        if (lastNeighbour[place] !== next) listedNeighbours[place]++;
        lastNeighbour[place] = next;
      }
    }
    next = ranked.reduce((best, place) => (listedNeighbours[place] > listedNeighbours[best] ? place : best));
  }
  return { list, clique };
}

function* conflictsAmong(
  roots: readonly number[],
  relations: readonly Relation[],
  aliases: Aliases,
): Pausing<Conflicts> {
  const places = new Map(roots.map((root, place) => [root, place]));
  const placeOf = (term: Term): number => places.get(aliases.view(term).root) ?? NONE;
  const conflicts: Conflicts = { groups: roots.map(() => []), sizes: new Float64Array(roots.length) };
  yield* inBatches(relations, aliases, (relation) => {
    if (relation.kind === "packing") {
      for (const [item, place] of relation.bins.map(placeOf).entries())
        if (place !== NONE) conflicts.sizes[place] += relation.sizes[item];
    } else if (saysThatTermsDiffer(relation, aliases)) {
      const group = termsIn(relation)
        .map(placeOf)
        .filter((place) => place !== NONE);
      for (const place of group) conflicts.groups[place].push(group);
    }
  });
  return conflicts;
}

/** A sum over interchangeable values can only be an equation of two. */
function saysThatTermsDiffer(relation: Relation, aliases: Aliases): boolean {
  if (relation.kind === "equal") return !relation.holds;
  if (relation.kind !== "iff") return relation.kind === "distinct";
  return relation.part.kind === "sum" && highest(aliases.domainOf(relation.term)) === 0;
}
