import { ALL_BITS, shiftBits } from "../engine/bits.js";
import { NONE, type Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { LINEAR, ON_ANY, Propagator, type Subscriber } from "../engine/propagator.js";
import type { MaskTable } from "./mask-table.js";

/** A tight reason reads every row, which for more than this many costs more than it gains. */
const MAX_EXPLAINED_ROWS = 2000;

/**
 * What the table propagators share. The variables are not wide, and their domains lie within the table's columns.
 * The hint of a removal is its column.
 */
export abstract class Table extends Propagator {
  /** The columns' domains, end to end, as of this run. */
  protected readonly domains: Int32Array;
  protected readonly scratch: Int32Array;

  constructor(
    engine: Engine,
    protected readonly vars: readonly Variable[],
    protected readonly table: MaskTable,
  ) {
    super(engine);
    this.domains = new Int32Array(table.bases.length);
    this.scratch = new Int32Array(table.bases.length);
  }

  override get priority(): number {
    return LINEAR;
  }

  override get idempotent(): boolean {
    const open = this.vars.filter((x) => !this.store.isFixed(x));
    return new Set(open).size === open.length;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
  }

  protected readDomains(): void {
    const { store, vars, domains } = this;
    const { starts, bases } = this.table;
    for (let column = 0, word = 0; column < vars.length; column++) {
      for (; word < starts[column + 1]; word++) domains[word] = store.window(vars[column], bases[word]);
    }
  }

  /** Names, for each row that could have given a support, an entry that had lost all its values. */
  override explain(reason: Reason, hint: number): void {
    const { vars, table, domains, scratch: unnamed } = this;
    const { arity, masks, starts, bases } = table;
    if (table.rowCount > MAX_EXPLAINED_ROWS) {
      reason.scopeOf(this);
      return;
    }
    const subject = reason.subject === NONE ? NONE : hint;
    unnamed.fill(ALL_BITS);
    for (let column = 0, word = 0; column < arity; column++) {
      for (; word < starts[column + 1]; word++) {
        if (column !== subject) domains[word] = reason.window(vars[column], bases[word]);
        else unnamed[word] = domains[word] = shiftBits(reason.bits, reason.low - bases[word]);
      }
    }
    for (let row = 0; row < table.rowCount * arity; row += arity) {
      let column = 0;
      while (column < arity && table.meets(masks[row + column], unnamed)) column++;
      if (column < arity) continue;
      column = 0;
      while (table.meets(masks[row + column], domains)) column++;
      table.removeFrom(masks[row + column], unnamed);
    }
    this.engine.fuel -= 2 * table.rowCount;
    for (let column = 0, word = 0; column < arity; column++) {
      for (; word < starts[column + 1]; word++)
        if (column !== subject) reason.lacks(vars[column], bases[word], ~unnamed[word]);
    }
  }
}
