import type { Terms } from "../row.js";
import { Vectors } from "./vectors.js";

/**
 * The equations of the simplex, by row and by variable. The variables are the columns, and then a logical one for each
 * row, which is minus the row's value. Each row is scaled so that its entries lie around 1.
 */
export class Matrix {
  readonly scales: Float64Array;
  readonly byRow: Vectors;
  readonly byVariable: Vectors;

  constructor(rows: readonly Terms[], columnCount: number) {
    const size = rows.reduce((sum, row) => sum + row.columns.length + 1, 0);
    this.scales = Float64Array.from(rows, ({ weights }) => scaleOf(weights));
    this.byRow = new Vectors(rows.length + 1, size);
    for (let i = 0; i < rows.length; i++) {
      const { columns, weights } = rows[i];
      for (let k = 0; k < columns.length; k++) this.byRow.push(columns[k], weights[k] * this.scales[i]);
      this.byRow.push(columnCount + i, 1);
      this.byRow.close();
    }
    this.byVariable = new Vectors().transpose(this.byRow, columnCount + rows.length);
  }
}

/** A power of two, which costs no precision. It is found without `log` or `pow`, whose last bit differs between machines. */
export function scaleOf(weights: ArrayLike<number>): number {
  let [least, most] = [Infinity, 1];
  for (let k = 0; k < weights.length; k++) {
    if (weights[k] !== 0) least = Math.min(least, Math.abs(weights[k]));
    most = Math.max(most, Math.abs(weights[k]));
  }
  let scale = 1;
  while (Math.min(least, most) * most * scale * scale > 2) scale /= 2;
  return scale;
}
