import { type Entry, type Family, sameLength } from "../entry.js";

const binPacking = (first: number): Entry<"binpacking"> => ({
  parameters: "Bin, K, Load",
  meaning:
    `item i, of size K[i], lies in the bin Bin[i], which is a position of Load counted from ${first}; ` +
    "each entry of Load is the total size in its bin; no size may be negative",
  strength: "partial",
  check: ([bins, sizes]) =>
    sizes.some((size) => size < 0) ? { argument: 1, reason: "has a negative size" } : sameLength(bins, sizes, 1),
  holds: ([bins, sizes, loads]) => {
    if (bins.some((bin) => bin < first || bin >= first + loads.length)) return false;
    const left = [...loads];
    for (const [item, bin] of bins.entries()) left[bin - first] -= sizes[item];
    return left.every((load) => load === 0);
  },
});

export const PACKING = { binpacking: binPacking(0), binpacking_one: binPacking(1) } satisfies Family;
