import { ALL_BITS, shiftBits } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { LINEAR, ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import type { MaskTable } from "./mask-table.js";

/** A tight reason reads every row that it is about, which for more than this many costs more than it gains. */
export const MAX_EXPLAINED_ROWS = 2000;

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
    const { arity, starts, bases } = table;
    const subject = reason.subject === NONE ? NONE : hint;
    // A large table that has failed gives one whole domain, which leaves only the rows within it to account for.
    const pivot = subject === NONE && table.rowCount > MAX_EXPLAINED_ROWS ? this.narrowestColumn() : subject;
    unnamed.fill(ALL_BITS);
    for (let column = 0, word = 0; column < arity; column++) {
      for (; word < starts[column + 1]; word++) {
        if (column !== subject) domains[word] = reason.window(vars[column], bases[word]);
        else domains[word] = shiftBits(reason.bits, reason.low - bases[word]);
        if (column === pivot) unnamed[word] = domains[word];
      }
    }
    if (!this.ruleOutRows(pivot)) {
      reason.scopeOf(this.scope);
      return;
    }
    for (let column = 0, word = 0; column < arity; column++) {
      for (; word < starts[column + 1]; word++)
        if (column !== subject) reason.lacks(vars[column], bases[word], ~unnamed[word]);
    }
  }

  private narrowestColumn(): number {
    const { store, vars } = this;
    let best = 0;
    for (let column = 1; column < vars.length; column++)
      if (store.size(vars[column]) < store.size(vars[best])) best = column;
    return best;
  }

  /**
   * Rules out at least the rows that meet a column of `domains`, or all for NONE. Returns false if they are too many.
   */
  protected ruleOutRows(_column: number): boolean {
    const { rowCount } = this.table;
    if (rowCount > MAX_EXPLAINED_ROWS) return false;
    for (let row = 0; row < rowCount; row++) this.ruleOut(row);
    return true;
  }

  /** Unless the reason covers a row already, takes into it the first of the row's entries that had no value left. */
  protected ruleOut(row: number): void {
    const { table, domains, scratch: unnamed } = this;
    const { arity, masks } = table;
    this.engine.fuel -= 2;
    let at = row * arity;
    while (at < (row + 1) * arity && table.meets(masks[at], unnamed)) at++;
    if (at < (row + 1) * arity) return;
    at = row * arity;
    while (table.meets(masks[at], domains)) at++;
    table.removeFrom(masks[at], unnamed);
  }
}
