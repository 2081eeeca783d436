import { BITS, KIND } from "./cells.js";
import type { Engine } from "./engine.js";
import { ROW } from "./rows.js";

interface CountingRow {
  readonly cells: readonly number[];
  readonly operands: readonly number[];
  readonly weights: readonly number[];
  readonly allowance: number;
}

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
    if ("isRequired" in propagator && propagator.isRequired) visit(propagator as unknown as CountingRow);
  }
}
