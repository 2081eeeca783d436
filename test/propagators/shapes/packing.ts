import { addMaybeControlled, interval, is, type Shape, some } from "./shape.js";

/** Sizes are spread by a scale, so that sums take several words, or too many to be worked out. */
function tightBins(g) {
  const scale = g.pick([1, 1, 13, 5000]);
  const sizes = g.list(5, () => scale * g.between(2, 7) + g.between(0, 1));
  const planted = [0, 0, 0];
  for (const [item, size] of sizes.entries()) planted[item < 3 ? item : g.between(0, 2)] += size;
  const around = (load) => g.variable([load - g.between(1, 2 * scale), load, load + g.between(1, 2 * scale)]);
  const loads = [around(planted[0]), around(planted[1]), g.variable([planted[2] - 1, planted[2]])];
  const bins = g.list(5, (item) => g.variable(item < 3 ? interval(1, 3) : some(g, interval(1, 3), 2)));
  if (g.chance(20)) bins[4] = bins[0];
  g.add({ name: "binpacking_one", args: [bins, sizes, loads] });
  return {};
}

/** The items have a few bins each, in both words. The other bins stay empty. */
function manyBins(g) {
  const used = [0, 31, 32, 39];
  const bins = g.list(3, () => g.variable(some(g, used, 3)));
  const loads = g.list(40, (bin) => (used.includes(bin) && g.chance(80) ? g.variable([0, 2, 3]) : 0));
  return addMaybeControlled(g, "binpacking", bins, [1, 2, 2], loads);
}

export const PACKING: Record<string, Shape> = {
  "bins with little room to spare": { count: 24, reaches: is("SubsetSums"), make: tightBins },
  "more bins than a word has bits": { count: 12, reaches: is("BinLoads"), make: manyBins },
};
