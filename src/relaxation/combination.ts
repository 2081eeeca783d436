import { greatestCommonDivisor } from "../compile/linear-form.js";
import { type Bounds, MAX_MAGNITUDE, magnitudeOf, type Row, type Terms } from "./row.js";

/** Doubles add and multiply whole numbers exactly below 2^53. Sums of magnitudes are kept below half of that. */
export const MAX_EXACT = 2 ** 52;

/** Adds up whole multiples of rows. Whatever the multipliers, the sum follows from the rows, and is exact or is refused. */
export class Combination {
  /** The sum says `Σ weights[column] * column <= limit`. */
  readonly weights: Float64Array;
  limit = 0;
  /** Those that may have a weight, each once. */
  readonly columns: number[] = [];
  work = 0;
  private readonly isListed: Uint8Array;
  private magnitude = 0;

  constructor(columnCount: number) {
    this.weights = new Float64Array(columnCount);
    this.isListed = new Uint8Array(columnCount);
  }

  /** False if a multiplier was no whole number, or too large, or asked for a limit that its row lacks. */
  get isExact(): boolean {
    return this.magnitude <= MAX_EXACT && Number.isSafeInteger(this.limit);
  }

  clear(): void {
    for (const column of this.columns) this.weights[column] = this.isListed[column] = 0;
    this.columns.length = this.limit = this.magnitude = 0;
  }

  /** A positive multiplier takes the row's upper limit, and a negative one its lower. */
  addRow(row: Row, multiplier: number): void {
    if (multiplier !== 0) this.add(row, multiplier, multiplier > 0 ? row.high : row.low, row.magnitude);
  }

  /** Adds a multiple of `terms` on the left, and of `limit` on the right. The caller answers for its meaning. */
  add({ columns, weights }: Terms, multiplier: number, limit: number, magnitude: number): void {
    for (let k = 0; k < columns.length; k++) this.addTerm(columns[k], multiplier * weights[k]);
    this.limit += multiplier * limit;
    this.magnitude += Number.isInteger(multiplier) ? Math.abs(multiplier) * magnitude : Infinity;
    this.work += 10 + 2 * columns.length;
  }

  /** The same for one column, which lies within `±reach`. */
  addColumn(column: number, multiplier: number, limit: number, reach: number): void {
    this.addTerm(column, multiplier);
    this.limit += multiplier * limit;
    this.magnitude += Math.abs(multiplier) * (reach + Math.abs(limit));
  }

  private addTerm(column: number, weight: number): void {
    if (this.isListed[column] === 0) this.columns.push(column);
    this.isListed[column] = 1;
    this.weights[column] += weight;
  }

  /** The sum as a row, unless it is not exact. */
  toRow(root: Bounds): Row | undefined {
    if (!this.isExact) return undefined;
    const weights = this.columns.map((column) => this.weights[column]);
    return rowOf({ columns: this.columns, weights }, -Infinity, this.limit, root);
  }
}

/**
 * A row with the same whole solutions within the bounds, and perhaps fewer fractional ones. Returns nothing if it says
 * nothing there, or is too large to work with.
 */
export function rowOf(terms: Terms, givenLow: number, givenHigh: number, root: Bounds): Row | undefined {
  const finiteSize = (limit: number): number => (Math.abs(limit) === Infinity ? 0 : Math.abs(limit));
  if (!(magnitudeOf(terms, root) + finiteSize(givenLow) + finiteSize(givenHigh) <= MAX_EXACT)) return undefined;
  const columns: number[] = [];
  let weights: number[] = [];
  let [least, most, fixed] = [0, 0, 0];
  terms.columns.forEach((column, k) => {
    const [weight, low, high] = [terms.weights[k], root.low[column], root.high[column]];
    least += weight * (weight > 0 ? low : high);
    most += weight * (weight > 0 ? high : low);
    if (low === high) fixed += weight * low;
    else if (weight !== 0) weights[columns.push(column) - 1] = weight;
  });
  let low = givenLow <= least ? -Infinity : givenLow - fixed;
  let high = givenHigh >= most ? Infinity : givenHigh - fixed;
  if ((low === -Infinity && high === Infinity) || columns.length === 0) return undefined;
  // With one limit, a weight need not be more than it takes to make the row hold whatever the other columns are.
  const cap = low === -Infinity ? most - givenHigh : high === Infinity ? givenLow - least : Infinity;
  weights = weights.map((weight, k) => {
    if (Math.abs(weight) <= cap) return weight;
    const excess = weight - Math.sign(weight) * cap;
    high -= excess * (weight > 0 ? root.high : root.low)[columns[k]];
    low -= excess * (weight > 0 ? root.low : root.high)[columns[k]];
    return weight - excess;
  });
  const divisor = Math.abs(weights.reduce(greatestCommonDivisor));
  if (divisor > 1) {
    weights = weights.map((weight) => weight / divisor);
    [low, high] = [Math.ceil(low / divisor), Math.floor(high / divisor)];
  }
  const magnitude = magnitudeOf({ columns, weights }, root) + Math.max(finiteSize(low), finiteSize(high));
  if (!(magnitude <= MAX_MAGNITUDE && low <= high)) return undefined;
  return { columns, weights, low, high, magnitude, divisor };
}
