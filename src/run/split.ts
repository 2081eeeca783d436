import { fingerprintOf } from "../ir/fingerprint.js";
import type { Model } from "../ir/model.js";
import { variableName } from "../ir/names.js";
import { type Bound, PART_VERSION, type PartRecord } from "../ir/records.js";
import type { SearchOptions } from "../search/options.js";
import { type Branch, stepOf } from "../search/path.js";
import { Prober } from "../search/prober.js";
import { Solver } from "../search/solver.js";
import { Pacer } from "./pacer.js";

/** The engine's work for all the estimates together: a second or two. */
const PROBING_WORK = 4e8;
/** For each part wanted, how many cuts may leave no more parts than before. */
const SPARE_CUTS = 100;

/** A subtree, which is a part unless it has been cut. */
interface Cell {
  readonly branches: readonly Branch[];
  readonly size: number;
  halves?: Cell[];
}

/** Cuts the largest subtree in two until there are enough. Halves that propagation refutes are left out. */
function cut(prober: Prober, wanted: number): Cell {
  const root: Cell = { branches: [], size: Infinity };
  const bySize = [root];
  for (let parts = 1, cuts = 0; parts < wanted && cuts < SPARE_CUTS * wanted; cuts++) {
    const cell = bySize.pop();
    if (!cell) break;
    const halves = prober.visit(cell.branches) ? prober.halves() : [];
    cell.halves = halves?.map((half) => {
      const branches = narrowed(cell.branches, half);
      if (halves.length === 1) return { branches, size: cell.size };
      return { branches, size: prober.visit(branches) ? prober.estimate(PROBING_WORK / (2 * wanted)) : 0 };
    });
    for (const half of cell.halves ?? []) bySize.splice(placeFor(half, bySize), 0, half);
    if (halves) parts += halves.length - 1;
  }
  return root;
}

/** Adds a bound, in place of any that it tightens. */
function narrowed(branches: readonly Branch[], half: Branch): Branch[] {
  return branches.filter(({ choice, upper }) => choice !== half.choice || upper !== half.upper).concat(half);
}

/** Estimates can overflow. Then the cell with fewer bounds counts as the larger. */
function placeFor(cell: Cell, bySize: readonly Cell[]): number {
  let [low, high] = [0, bySize.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const { size, branches } = bySize[middle];
    if (size === cell.size ? branches.length > cell.branches.length : size < cell.size) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The bounds of each part. A cut with parts on one side only is left out, so the parts cover every assignment, and a
 * checker of their certificates need not trust the propagation that emptied the other side.
 */
function partsOf(root: Cell): (readonly Branch[])[] {
  const cells = [root];
  for (const { halves = [] } of cells) for (const half of halves) cells.push(half);
  for (const cell of cells.toReversed()) cell.halves &&= cell.halves.filter(({ halves }) => halves?.length !== 0);
  const parts: (readonly Branch[])[] = [];
  for (const stack: [Cell, readonly Branch[]][] = [[root, []]]; stack.length > 0; ) {
    const [{ halves }, bounds] = stack.pop() as (typeof stack)[number];
    if (!halves) parts.push(bounds);
    for (const half of halves?.toReversed() ?? [])
      stack.push([half, halves?.length === 1 ? bounds : narrowed(bounds, half.branches.at(-1) as Branch)]);
  }
  return parts;
}

/**
 * Cuts a model into at least one and at most `wanted` parts, in search order, with each solution in exactly one. The
 * same arguments give the same parts.
 */
export async function split(model: Model, wanted: number, options: SearchOptions = {}): Promise<PartRecord[]> {
  const pacer = new Pacer();
  const solver = (await pacer.complete(Solver.create(model, { ...options, learn: "off" }))) as Solver;
  const cells = (await pacer.complete(solver.prepare())) ? partsOf(cut(new Prober(solver.problem), wanted)) : [];
  const boundOf = (branch: Branch): Bound => {
    const { variable, relation, value } = stepOf(branch);
    return [variableName(model, variable), relation, value];
  };
  // With no part at all, a pipeline would have nothing to add up.
  const parts = cells.length > 0 ? cells.map((branches) => branches.map(boundOf)) : [[]];
  const common = { type: "part", version: PART_VERSION, model: fingerprintOf(model) } as const;
  return parts.map((where, i) => ({ ...common, index: i + 1, of: parts.length, where }));
}
