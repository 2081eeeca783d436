import { activityOf, NEAR, type Row } from "../row.js";
import type { Rounding } from "./rounding.js";

const MAX_ROWS_ADDED = 5;
const MAX_STARTS = 400;
const MAX_TERMS = 500;

/**
 * Rounds each tight row, and its sums with others that remove a wide column from between its bounds (Marchand and Wolsey).
 * Those follow the flows of a network to the Booleans that open its arcs.
 */
export function aggregatedCuts(rows: readonly Row[], rounding: Rounding): Row[] {
  const { values, root, sum } = rounding;
  const depthOf = (column: number): number =>
    Math.min(values[column] - root.low[column], root.high[column] - values[column]);
  const isInner = (column: number): boolean => root.high[column] - root.low[column] > 1 && depthOf(column) > NEAR;
  const tight = rows.filter((row) => {
    const value = activityOf(row, values);
    sum.work += 10 + 4 * row.columns.length;
    return Math.min(value - row.low, row.high - value) < NEAR && row.columns.some((column) => depthOf(column) > NEAR);
  });
  const rowsOf = new Map<number, Row[]>();
  for (const row of tight.toSorted((a, b) => a.columns.length - b.columns.length))
    for (const column of row.columns.filter(isInner)) if (!rowsOf.get(column)?.push(row)) rowsOf.set(column, [row]);
  const cuts: Row[] = [];
  for (const start of tight.slice(-MAX_STARTS)) {
    const path = new Map([[start, 1]]);
    while (path.size <= 1 + MAX_ROWS_ADDED) {
      rounding.clear();
      for (const [row, multiplier] of path) rounding.add(row, multiplier);
      for (const cut of [rounding.bestCut(1), rounding.bestCut(-1)]) if (cut) cuts.push(cut);
      const unusedRow = (column: number): Row | undefined => rowsOf.get(column)?.find((row) => !path.has(row));
      const inner = sum.columns.filter((column) => sum.weights[column] !== 0 && unusedRow(column));
      if (inner.length === 0 || sum.columns.length > MAX_TERMS || !sum.isExact) break;
      const column = inner.reduce((a, b) => (depthOf(b) > depthOf(a) ? b : a));
      const next = unusedRow(column) as Row;
      const [own, other] = [sum.weights[column], next.weights[next.columns.indexOf(column)]];
      const factor = own % other === 0 ? 1 : Math.abs(other);
      for (const [row, multiplier] of path) path.set(row, multiplier * factor);
      path.set(next, (-own * factor) / other);
    }
  }
  return cuts;
}
