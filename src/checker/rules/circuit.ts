import { distinctByMatching } from "./distinct.js";
import { componentsOf } from "./graphs.js";
import type { Filter } from "./rule.js";

/** The nodes that are not their own successors form one cycle. A node that cannot be its own is required. */
export function subcircuit(successors: readonly number[], first: number): Filter {
  const keepDistinct = distinctByMatching(successors);
  return (domains) => {
    const { changes } = domains;
    for (const x of successors) domains.keep(x, [first, first + successors.length - 1]);
    if (!domains.hasFailed) keepDistinct(domains);
    if (domains.changes !== changes || domains.hasFailed) return;
    const arcs = successors.map((x) => domains.valuesOf(x).map((value) => value - first));
    const isRequired = arcs.map((nexts, node) => !nexts.includes(node));
    const required = isRequired.filter(Boolean).length;
    if (required === 0) return;
    const labels = componentsOf(arcs);
    const ofCycle = labels[isRequired.indexOf(true)];
    for (const [node, x] of successors.entries())
      if (labels[node] !== ofCycle) domains.keep(x, [first + node, first + node]);
    // A chain of fixed arcs may not close while a required node is outside it. No two of them meet, so a walk ends.
    const heads = new Set(arcs.filter(({ length }) => length === 1).flat());
    for (const start of arcs.keys()) {
      if (arcs[start].length > 1 || heads.has(start)) continue;
      let [end, inside] = [start, 0];
      for (; arcs[end].length === 1; end = arcs[end][0]) inside++;
      if (inside + Number(isRequired[end]) < required) domains.remove(successors[end], first + start);
    }
  };
}
