import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { MaskTable } from "./mask-table.js";
import { Table } from "./table.js";

/**
 * Domain consistency for a table by simple tabular reduction: each run goes over the rows that are still alive.
 * Best for a few rows of sets, and the only choice when a bit for each row and value would not fit in memory.
 */
export class RowTable extends Table {
  /** The offsets of the rows, the live ones first; how many those are is in memory. */
  private readonly rows: Int32Array;
  private readonly liveCount: number;

  constructor(engine: Engine, vars: readonly Variable[], table: MaskTable) {
    super(engine, vars, table);
    this.rows = new Int32Array(table.rowCount).map((_, row) => row * table.arity);
    this.liveCount = engine.trailed.allocate(1, table.rowCount);
  }

  propagate(): boolean {
    const { store, vars, table, rows, domains, scratch: unsupported } = this;
    const { arity, masks, starts, bases } = table;
    const { trailed } = this.engine;
    this.readDomains();
    for (let word = 0; word < domains.length; word++) unsupported[word] = domains[word];
    const before = trailed.values[this.liveCount];
    this.engine.fuel -= before * arity + 2 * domains.length;
    let live = before;
    for (let k = live - 1; k >= 0; k--) {
      const row = rows[k];
      let column = 0;
      while (column < arity && table.meets(masks[row + column], domains)) column++;
      if (column === arity) {
        while (column > 0) table.removeFrom(masks[row + --column], unsupported);
      } else {
        rows[k] = rows[--live];
        rows[live] = row;
      }
    }
    if (live === 0) return store.fail(0);
    if (live !== before) trailed.set(this.liveCount, live);
    for (let column = 0, word = 0; column < arity; column++) {
      for (; word < starts[column + 1]; word++) {
        if (unsupported[word] !== 0 && !store.removeWindow(vars[column], bases[word], unsupported[word], column))
          return false;
      }
    }
    // The domains are now within the entries of the one row, which allows any mix of them.
    return live > 1 || this.retire();
  }
}
