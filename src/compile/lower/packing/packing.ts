import { highest } from "../../../core/domain.js";
import type { Variable } from "../../../engine/cells.js";
import { type Condition, TRUE } from "../../../engine/literal.js";
import { BinLoads } from "../../../propagators/packing/bin-loads.js";
import { SubsetSums } from "../../../propagators/packing/subset-sums.js";
import { type Packing, sum } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";
import { bestRounding } from "./rounded-sizes.js";

export function postPacking(context: Context, relation: Packing, guard: Condition): void {
  const { engine, aliases, space, shortcuts } = context;
  const contents = postLoads(context, relation, guard);
  if (guard !== TRUE) return;
  if (shortcuts.subsetSums) engine.add(new SubsetSums(engine, contents));
  const capacity = relation.loads.reduce((max, load) => Math.max(max, highest(aliases.domainOf(load))), 0);
  const round = shortcuts.roundedSizes && bestRounding(relation.sizes, capacity);
  if (!round) return;
  const loads = relation.loads.map(() => space.newTerm([0, round(capacity)], false));
  postLoads(context, { ...relation, sizes: relation.sizes.map(round), loads }, TRUE);
}

/** Ties each load to the items, and the loads to their total. */
function postLoads(context: Context, { bins, sizes, loads, first }: Packing, guard: Condition): BinLoads {
  const { engine, space } = context;
  const total = sizes.reduce((total, size) => total + size, 0);
  context.post(sum(loads, new Array(loads.length).fill(1), total, total), guard);
  const sizeOf = new Map<Variable, number>();
  for (const [item, size] of sizes.entries()) {
    if (size === 0) continue;
    const x = space.variable(bins[item]);
    sizeOf.set(x, (sizeOf.get(x) ?? 0) + size);
  }
  const largestFirst = [...sizeOf].sort(([, a], [, b]) => b - a);
  const contents = new BinLoads(engine, {
    items: largestFirst.map(([x]) => x),
    sizes: Float64Array.from(largestFirst, ([, size]) => size),
    loads: space.variablesOf(loads),
    first,
  });
  addGuarded(engine, contents, guard);
  return contents;
}
