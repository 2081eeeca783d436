/** `Σ weights[k] * columns[k]`, all in whole numbers. No column repeats, and no weight is 0. */
export interface Terms {
  readonly columns: readonly number[];
  readonly weights: readonly number[];
}

/** `low <= terms <= high`. One limit may be infinite. */
export interface Row extends Terms {
  readonly low: number;
  readonly high: number;
  /** At least the sum of the absolute values of its terms and of a limit, within the bounds of the columns. */
  readonly magnitude: number;
  /** Its weights were divided by this. */
  readonly divisor: number;
}

/** A positive multiplier takes the row's upper limit, and a negative one its lower. */
export type Multiple = readonly [row: Row, multiplier: number];

/** By column. */
export interface Bounds {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** A row of more than this could not be multiplied by anything useful and stay exact. */
export const MAX_MAGNITUDE = 2 ** 46;
/** A value of the simplex that is this close to a whole number, or to a limit, is taken to be there. */
export const NEAR = 1e-6;

export function activityOf({ columns, weights }: Terms, values: Float64Array): number {
  let value = 0;
  for (let k = 0; k < columns.length; k++) value += weights[k] * values[columns[k]];
  return value;
}

/** The greatest value that the bounds allow, or with a sign of -1 the least. */
export function extremeOf({ columns, weights }: Terms, { low, high }: Bounds, sign: number): number {
  let value = 0;
  for (let k = 0; k < columns.length; k++) value += weights[k] * (sign * weights[k] > 0 ? high : low)[columns[k]];
  return value;
}

export function magnitudeOf({ columns, weights }: Terms, { low, high }: Bounds): number {
  let magnitude = 0;
  for (let k = 0; k < columns.length; k++)
    magnitude += Math.abs(weights[k]) * Math.max(1, -low[columns[k]], high[columns[k]]);
  return magnitude;
}

/** How far a point lies outside a row, as a distance. */
export function distanceFrom(row: Row, values: Float64Array): number {
  const value = activityOf(row, values);
  const excess = Math.max(value - row.high, row.low - value);
  return excess <= NEAR ? 0 : excess / normOf(row);
}

export const normOf = ({ weights }: Terms): number => Math.sqrt(weights.reduce((sum, it) => sum + it * it, 0));
