// Dual feasible functions: ways to round sizes so that whatever fitted into a bin still does. Where the rounded sizes
// fill more bins than the real ones, their total is the better bound.

export type Rounding = (size: number) => number;

/** The most thresholds and the most parts that are tried. Each takes a pass over the items. */
const MAX_THRESHOLDS = 50;
const MAX_PARTS = 10;

/** Martello and Toth's: an item below a threshold counts for nothing, and one that leaves less room for a whole bin. */
const byThreshold =
  (capacity: number, threshold: number): Rounding =>
  (size) =>
    size > capacity - threshold ? capacity : size < threshold ? 0 : size;

/** Fekete and Schepers's: with a bin cut into `parts + 1`, an item that spans more than k of them counts for k of `parts`. */
const byParts =
  (capacity: number, parts: number): Rounding =>
  (size) => {
    const spanned = Math.floor((size * (parts + 1)) / capacity);
    return spanned * (spanned * capacity === size * (parts + 1) ? parts : parts + 1);
  };

/** The rounding that calls for the most bins, if any calls for more than the sizes themselves. */
export function bestRounding(sizes: readonly number[], capacity: number): Rounding | undefined {
  if (capacity === 0 || sizes.some((size) => size > capacity)) return undefined;
  const binsFor = (round: Rounding): number => sizes.reduce((total, size) => total + round(size), 0) / round(capacity);
  // A threshold gains only where it just makes one more item count for a whole bin.
  const gaps = [...new Set(sizes.map((size) => capacity - size + 1))].filter((gap) => 2 * gap <= capacity + 1);
  const stride = Math.ceil(gaps.length / MAX_THRESHOLDS);
  const roundings = [
    ...gaps.filter((_, i) => i % stride === 0).map((gap) => byThreshold(capacity, gap)),
    ...Array.from({ length: MAX_PARTS }, (_, i) => byParts(capacity, i + 1)),
  ];
  const counts = roundings.map(binsFor);
  const most = counts.reduce((max, count) => Math.max(max, count));
  return most > binsFor((size) => size) ? roundings[counts.indexOf(most)] : undefined;
}
