import { valuesOf } from "../../core/domain.js";
import { distinctByMatching } from "./distinct.js";
import { componentOf, reversed } from "./graphs.js";
import type { Filter } from "./rule.js";

/** The nodes that are not their own successors form one cycle. A node that cannot be its own is required. */
export function subcircuit(successors: readonly number[], first: number): Filter {
  const keepDistinct = distinctByMatching(successors);
  return (domains) => {
    const { changes } = domains;
    for (const x of successors) domains.keep(x, [first, first + successors.length - 1]);
    if (!domains.hasFailed) keepDistinct(domains);
    if (domains.changes !== changes || domains.hasFailed) return;
    const arcs = successors.map((x) => [...valuesOf(domains.sets[x])].map((value) => value - first));
    const back = reversed(arcs);
    const isRequired = arcs.map((heads, node) => !heads.includes(node));
    const required = isRequired.filter(Boolean).length;
    if (required === 0) return;
    const mayBeOnCycle = componentOf(isRequired.indexOf(true), arcs, back);
    for (const [node, x] of successors.entries())
      if (!mayBeOnCycle[node]) domains.keep(x, [first + node, first + node]);
    // A chain of fixed arcs may not close while a required node is outside it. No two of them meet, so a walk ends.
    for (const start of arcs.keys()) {
      if (arcs[start].length > 1 || back[start].some((tail) => arcs[tail].length === 1)) continue;
      let [end, inside] = [start, 0];
      for (; arcs[end].length === 1; end = arcs[end][0]) inside++;
      if (inside + Number(isRequired[end]) < required) domains.drop(successors[end], [first + start, first + start]);
    }
  };
}
