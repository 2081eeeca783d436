import { highest, lowest } from "../core/domain.js";
import type { Aliases } from "./aliases.js";
import { linearForm } from "./linear-form.js";
import type { Relation } from "./relation.js";

/** Between narrower variables, propagation finds a contradiction soon enough by itself. */
const MIN_SPAN = 2 ** 16;
const MAX_STEPS = 2e7;

/**
 * Whether inequalities such as `x < y` and `y < x` contradict each other round a cycle. Propagation would move each
 * bound a step at a time, across a domain that may be a billion wide. Bellman-Ford, which gives up on a large graph.
 */
export function hasImpossibleCycle(relations: readonly Relation[], aliases: Aliases): boolean {
  const isWide = (root: number): boolean => highest(aliases.domains[root]) - lowest(aliases.domains[root]) > MIN_SPAN;
  if (!aliases.domains.some((_, root) => isWide(root))) return false;
  // Node 2i stands for a variable and 2i + 1 for its negative. An edge says `to <= from + length`.
  const nodes = new Map<number, number>();
  const edges: { from: number; to: number; length: number }[] = [];
  const nodeOf = (root: number, sign: number): number => {
    if (!nodes.has(root)) nodes.set(root, 2 * nodes.size);
    return (nodes.get(root) as number) + (sign > 0 ? 0 : 1);
  };
  for (const relation of relations) {
    const form = relation.kind === "sum" && relation.terms.length <= 4 ? linearForm(relation, aliases) : undefined;
    if (form?.roots.length !== 2 || !form.roots.every((root, i) => isWide(root) && Math.abs(form.weights[i]) === 1))
      continue;
    const [x, y] = form.roots.map((root, i) => nodeOf(root, form.weights[i]));
    if (form.high !== Infinity)
      edges.push({ from: y ^ 1, to: x, length: form.high }, { from: x ^ 1, to: y, length: form.high });
    if (form.low !== -Infinity)
      edges.push({ from: y, to: x ^ 1, length: -form.low }, { from: x, to: y ^ 1, length: -form.low });
  }
  const distances = new Float64Array(2 * nodes.size);
  for (let pass = 0; pass <= distances.length; pass++) {
    let changed = false;
    for (const { from, to, length } of edges) {
      if (distances[from] + length >= distances[to]) continue;
      distances[to] = distances[from] + length;
      changed = true;
    }
    if (!changed || pass * edges.length > MAX_STEPS) return false;
  }
  return true;
}
