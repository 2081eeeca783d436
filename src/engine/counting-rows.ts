import { BITS, KIND } from "./cells.js";
import type { Engine } from "./engine.js";
import type { CountingRow } from "./propagator.js";
import { ROW } from "./rows.js";

/** Visits each constraint that only counts conditions. A clause on small variables allows all but one to fail. */
export function visitCountingRows(engine: Engine, visit: (row: CountingRow) => void): void {
  const visitClause = (cells: number[], operands: number[]): void => {
    if (cells.every((cell) => (cell & KIND) === BITS))
      visit({ cells, operands, weights: cells.map(() => 1), allowance: cells.length - 1 });
  };
  engine.clauses.visitModelClauses(visitClause);
  const { items } = engine.implications;
  for (let row = 0; row < items.length; row += ROW) {
    if (items[row + 3] < items[row + 1]) visitClause([items[row + 3], items[row + 1]], [items[row], items[row + 2]]);
  }
  for (const propagator of engine.propagators) {
    const row = propagator.asCountingRow();
    if (row) visit(row);
  }
}
