import { fromValues, sizeOf, valuesOf } from "../../core/domain.js";
import type { Domains } from "../domains.js";
import { componentOf, reached, reversed } from "./graphs.js";
import type { Filter } from "./rule.js";

/** No two variables take one value, so what a fixed one has, the others lose. */
export const distinct =
  (variables: readonly number[]): Filter =>
  (domains) => {
    const values = variables.filter((x) => domains.isFixed(x)).map((x) => domains.low[x]);
    const taken = fromValues(values);
    if (sizeOf(taken) < values.length) domains.fail();
    for (const x of variables) if (!domains.isFixed(x)) domains.drop(x, taken);
  };

/** Gives each list one of its values, all different, by augmenting paths. The result has the list for each value. */
function match(lists: readonly (readonly number[])[]): Map<number, number> | undefined {
  const owners = new Map<number, number>();
  const owned: number[] = [];
  const extend = (start: number): boolean => {
    // For each list that has been asked to give up its value, the one that asked.
    const askers = new Map([[start, -1]]);
    for (const list of askers.keys()) {
      let value = lists[list].find((it) => !owners.has(it));
      for (let at = list; value !== undefined; at = askers.get(at) as number) {
        owners.set(value, at);
        [owned[at], value] = [value, owned[at]];
        if (at === start) return true;
      }
      for (const wanted of lists[list]) {
        const owner = owners.get(wanted) as number;
        if (!askers.has(owner)) askers.set(owner, list);
      }
    }
    return false;
  };
  return lists.every((_, start) => extend(start)) ? owners : undefined;
}

/** A Hall set has as many values as variables. These are the variables small enough to be in one that leaves any out. */
function crowded(open: readonly number[], { sets }: Domains): number[] {
  const sizes = open.map((x) => sizeOf(sets[x]));
  const limit = sizes.toSorted((a, b) => a - b).findLast((size, i) => size <= i + 1 && size < open.length) ?? 0;
  return open.filter((_, i) => sizes[i] <= limit);
}

/** The same in full: the values of a Hall set are lost to all others. */
export function distinctByMatching(variables: readonly number[]): Filter {
  const dropTaken = distinct(variables);
  return (domains) => {
    const { changes } = domains;
    dropTaken(domains);
    if (domains.changes !== changes || domains.hasFailed) return;
    const open = variables.filter((x) => !domains.isFixed(x));
    const nodes = crowded(open, domains);
    const lists = nodes.map((x) => [...valuesOf(domains.sets[x])]);
    const owners = match(lists);
    if (!owners) return domains.fail();
    // A variable leads to the owners of its values. All that it reaches are a Hall set, unless one has a spare value.
    const arcs = lists.map((values) => values.map((value) => owners.get(value) ?? -1).filter((node) => node >= 0));
    const back = reversed(arcs);
    const spare = [...nodes.keys()].filter((node) => arcs[node].length < lists[node].length);
    const isDone = reached(spare, back);
    for (const node of nodes.keys()) {
      if (isDone[node]) continue;
      const isInside = componentOf(node, arcs, back);
      const members = new Set(nodes.filter((_, other) => isInside[other]));
      const values = fromValues([...owners].filter(([, owner]) => isInside[owner]).map(([value]) => value));
      for (const x of open) if (!members.has(x)) domains.drop(x, values);
      for (const other of nodes.keys()) isDone[other] ||= isInside[other];
    }
  };
}
