import { termOf } from "../../core/term.js";
import type { Objective } from "../../ir/model.js";
import type { Aliases } from "../aliases.js";
import type { Pausing } from "../batches.js";
import { type Relation, sum } from "../relation.js";
import { hardestFirst } from "./hardest-first.js";
import { findInterchangeable } from "./interchangeable.js";

/**
 * Relations that keep, of the solutions that differ only in the names of their values, those in which the values first
 * appear in ascending order. Each root on a list is at most one above the greatest before it.
 */
export function* valuePrecedence(
  relations: readonly Relation[],
  aliases: Aliases,
  objective: Objective | undefined,
): Pausing<Relation[]> {
  const symmetry = yield* findInterchangeable(relations, aliases, objective);
  if (!symmetry) return [];
  const { roots, low, high } = symmetry;
  const chain: Relation[] = [];
  let greatest = aliases.add([low - 1, low - 1]);
  for (const root of yield* hardestFirst(roots, relations, aliases)) {
    const next = aliases.add([low - 1, high]);
    chain.push(sum([termOf(root), greatest], [1, -1], -Infinity, 1));
    chain.push({ kind: "extremum", terms: [greatest, termOf(root)], result: next, sign: 1 });
    greatest = next;
  }
  return chain;
}
