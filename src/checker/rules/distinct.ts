import { sizeOf } from "../../core/domain.js";
import type { Domains } from "../domains.js";
import { componentsOf } from "./graphs.js";
import type { Filter, Rule } from "./rule.js";

/** No two variables take one value, so what a fixed one has, the others lose. */
export const distinct = (variables: readonly number[]): Rule[] =>
  variables.map((x, place) => ({
    onFixed: [x],
    filter(domains) {
      if (!domains.isFixed(x)) return;
      for (let i = 0; i < variables.length; i++) if (i !== place) domains.remove(variables[i], domains.low[x]);
    },
  }));

/** Gives each list one of its values, all different, by augmenting paths. The result has the list for each value. */
function match(lists: readonly (readonly number[])[]): Map<number, number> | undefined {
  const owners = new Map<number, number>();
  const owned = lists.map(() => 0);
  // For each list that has been asked to give up its value, the one that asked, and on whose behalf.
  const askers = lists.map(() => -1);
  const askedFor = lists.map(() => -1);
  const extend = (start: number): boolean => {
    const asked = [start];
    for (const list of asked) {
      let value = lists[list].find((it) => !owners.has(it));
      for (let at = list; value !== undefined; at = askers[at]) {
        const released = owned[at];
        owners.set(value, at);
        owned[at] = value;
        if (at === start) return true;
        value = released;
      }
      for (const wanted of lists[list]) {
        const owner = owners.get(wanted) as number;
        if (askedFor[owner] === start) continue;
        askedFor[owner] = start;
        askers[owner] = list;
        asked.push(owner);
      }
    }
    return false;
  };
  return lists.every((_, start) => extend(start)) ? owners : undefined;
}

/** A Hall set has as many values as variables. This is the size of the largest that could leave a variable out. */
function largestHallSet(open: readonly number[], { sets }: Domains): number {
  const counts = open.map(() => 0);
  for (const x of open) if (sizeOf(sets[x]) < open.length) counts[sizeOf(sets[x])]++;
  let largest = 0;
  for (let size = 0, fitting = 0; size < open.length; size++) {
    fitting += counts[size];
    if (fitting >= size) largest = size;
  }
  return largest;
}

/** The same in full: the values of a Hall set are lost to all others. Where `distinct` has run, it need not again. */
export function distinctByMatching(variables: readonly number[], followsDistinct = false): Filter {
  const first = followsDistinct ? [] : distinct(variables);
  return (domains) => {
    const { changes } = domains;
    for (const { filter } of first) filter(domains);
    if (domains.changes !== changes || domains.hasFailed) return;
    const open = variables.filter((x) => !domains.isFixed(x));
    const limit = largestHallSet(open, domains);
    if (limit === 0) return;
    const nodes = open.filter((x) => sizeOf(domains.sets[x]) <= limit);
    const lists = nodes.map((x) => domains.valuesOf(x));
    const owners = match(lists);
    if (!owners) return domains.fail();
    // A variable leads to the owners of its values. One more node owns the spare values, and leads to all.
    const spare = nodes.length;
    const arcs = lists.map((values) => values.map((value) => owners.get(value) ?? spare));
    const labels = componentsOf([...arcs, nodes.map((_, node) => node)]);
    const others = open.filter((x) => sizeOf(domains.sets[x]) > limit);
    // Whatever cannot reach that node is in a Hall set.
    for (const [value, owner] of others.length > 0 ? owners : [])
      if (labels[owner] !== labels[spare]) for (const x of others) domains.remove(x, value);
    for (let node = 0; node < spare; node++) {
      for (let i = 0; i < arcs[node].length; i++)
        if (labels[arcs[node][i]] !== labels[node]) domains.remove(nodes[node], lists[node][i]);
    }
  };
}
