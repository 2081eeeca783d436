import type { Row } from "./view.js";

/**
 * The width in characters of the cells of each row. Neighbouring rows of one length form a matrix, and share a width.
 */
export function cellWidths(rows: readonly Row[]): number[] {
  const widths = new Array<number>(rows.length);
  for (let start = 0, end = 0; start < rows.length; start = end) {
    let low = 0;
    let high = 0;
    for (; end < rows.length && rows[end].length === rows[start].length; end++) {
      for (const value of rows[end]) {
        if (value < low) low = value;
        if (value > high) high = value;
      }
    }
    widths.fill(Math.max(String(low).length, String(high).length), start, end);
  }
  return widths;
}
