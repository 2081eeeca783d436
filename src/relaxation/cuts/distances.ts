// The terms in which a sum of rows is rounded.
import type { Multiple, Row } from "../row.js";

/** A whole number from 0 to `range`: a column's distance from one of its bounds, or a row's from one of its limits. */
export interface Distance {
  readonly of: number | Row;
  /** 1 from the lower, and -1 from the upper. */
  readonly sign: number;
  readonly from: number;
  readonly weight: number;
  /** How much of the weight was added to round it up. The limit rose by that times the range. */
  readonly rise: number;
  readonly range: number;
  /** In the solution of the simplex. */
  readonly value: number;
}

/** `Σ weight * distance <= limit`. */
export interface Shifted {
  readonly distances: Distance[];
  readonly limit: number;
  /** The sign by which the sum was multiplied. */
  readonly side: number;
}

/** How a cut was made. */
export interface Rounded extends Shifted {
  /** The rows of the sum that have no distance. */
  readonly equations: readonly Multiple[];
  readonly divisor: number;
  readonly scale: number;
}
