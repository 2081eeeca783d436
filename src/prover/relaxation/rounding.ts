// Why a rounding cut holds. Let π be the sum with its weights divided and rounded, and π0 the limit rounded down.
// If π <= π0, the cut follows from that. Otherwise it follows from π >= π0 + 1 and the sum itself.
import type { Rounded } from "../../relaxation/cuts/distances.js";
import type { Row } from "../../relaxation/row.js";

/** What to add up on one side of the split. A row's multiplier is signed, as the relaxation's are. */
export interface Side {
  readonly opposite: bigint;
  readonly split: bigint;
  readonly rows: [Row, bigint][];
}

export interface Split {
  /** `π <= π0`, by column. */
  readonly weights: ReadonlyMap<number, bigint>;
  readonly limit: bigint;
  readonly below: Side;
  readonly above: Side;
}

const remainderOf = (value: bigint, divisor: bigint): bigint => ((value % divisor) + divisor) % divisor;

/** A distance is never negative. For a column the checker sees that by itself, and for a row it is that row. */
export function splitOf(rounded: Rounded): Split {
  const [divisor, scale, bound] = [rounded.divisor, rounded.scale, rounded.limit].map(BigInt);
  const remainder = remainderOf(bound, divisor);
  const below: Side = { opposite: 1n, split: scale, rows: [] };
  const above: Side = { opposite: divisor - remainder, split: scale * remainder, rows: [] };
  for (const [row, multiplier] of rounded.equations) above.rows.push([row, scale * BigInt(rounded.side * multiplier)]);
  const weights = new Map<number, bigint>();
  let limit = (bound - remainder) / divisor;
  for (const { of, from, rise, range, ...distance } of rounded.distances) {
    const [sign, weight] = [BigInt(distance.sign), BigInt(distance.weight)];
    const rest = remainderOf(weight, divisor);
    const roundsUp = rest > remainder;
    const factor = sign * ((weight - rest) / divisor + (roundsUp ? 1n : 0n));
    const terms = typeof of === "number" ? { columns: [of], weights: [1] } : of;
    for (const [k, column] of terms.columns.entries())
      weights.set(column, (weights.get(column) ?? 0n) + factor * BigInt(terms.weights[k]));
    limit += factor * BigInt(from);
    if (typeof of === "number") continue;
    const part = roundsUp ? ((rest - remainder) * scale) / (divisor - remainder) : 0n;
    if (roundsUp) below.rows.push([of, -sign * (scale - part)]);
    above.rows.push([of, -sign * (scale * (roundsUp ? rest - remainder : rest) - (divisor - remainder) * part)]);
    // The range of a row's distance comes from its other limit, or else from the columns' bounds.
    if (range === of.high - of.low) above.rows.push([of, sign * scale * BigInt(rise)]);
  }
  return { weights, limit, below, above };
}
