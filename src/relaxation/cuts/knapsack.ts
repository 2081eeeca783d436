import { rowOf } from "../combination.js";
import { type Bounds, extremeOf, type Row } from "../row.js";

/** A column with two values is at the higher, or if the literal is odd, at the lower. */
export type Literal = number;

export interface Item {
  readonly literal: Literal;
  readonly weight: number;
}

/** The items that hold weigh at most the capacity. Every weight is positive. */
export interface Knapsack {
  readonly items: readonly Item[];
  readonly capacity: number;
}

/** What each limit of a row says of its two-valued columns, with the others as light as they can be. */
export function knapsacksOf(row: Row, root: Bounds): Knapsack[] {
  return [1, -1].flatMap((side) => {
    const capacity = side * ((side > 0 ? row.high : row.low) - extremeOf(row, root, -side));
    if (capacity === Infinity || capacity < 0) return [];
    const items: Item[] = [];
    row.columns.forEach((column, k) => {
      const weight = side * row.weights[k];
      if (root.high[column] - root.low[column] === 1)
        items.push({ literal: 2 * column + (weight < 0 ? 1 : 0), weight: Math.abs(weight) });
    });
    return items.length > 1 ? [{ items, capacity }] : [];
  });
}

/** A view of the columns as literals. It stays true of those that had two values, as the root's bounds tighten. */
export class Literals {
  private readonly lows: Float64Array;

  constructor(
    private readonly root: Bounds,
    private readonly values: Float64Array,
  ) {
    this.lows = root.low.slice();
  }

  valueOf(literal: Literal): number {
    const value = this.values[literal >> 1] - this.lows[literal >> 1];
    return literal & 1 ? 1 - value : value;
  }

  rowOf({ items, capacity }: Knapsack): Row[] {
    const columns = items.map(({ literal }) => literal >> 1);
    const weights = items.map(({ literal, weight }) => (literal & 1 ? -weight : weight));
    const limit = items.reduce(
      (sum, { literal }, k) => sum + weights[k] * (this.lows[literal >> 1] + (literal & 1)),
      capacity,
    );
    const row = rowOf({ columns, weights }, -Infinity, limit, this.root);
    return row ? [row] : [];
  }
}
