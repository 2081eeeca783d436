import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import { ON_ANY, ON_FIX, Propagator, type Subscriber } from "../../engine/propagator.js";

// A row is another variable, an offset, and the cell and operand of a guard. A hint is a row plus the rule.
const ROW = 4;
const REMOVED = 0;
const GUARD_REFUTED = 1;

/**
 * One direction of every "`other ≠ x + offset` if the guard holds" on a variable x. Once x is fixed, the others lose a
 * value each. One loop over them all costs far less than a propagator for each pair. None of the others is wide.
 */
export class DifferentFrom extends Propagator {
  private readonly rows: number[] = [];

  constructor(
    engine: Engine,
    private readonly x: Variable,
  ) {
    super(engine);
  }

  include(other: Variable, offset: number, guard: Condition): void {
    this.rows.push(other, offset, guard.cell, guard.operand);
  }

  /** The index of x itself is the one past the last row. */
  subscribe(on: Subscriber): void {
    const { rows } = this;
    on.tell(this.x, ON_FIX, rows.length);
    for (let row = 0; row < rows.length; row += ROW)
      if (rows[row + 2] !== TRUE.cell) on.tell(rows[row + 2], ON_ANY, row);
  }

  propagate(): boolean {
    return true;
  }

  override onChange(index: number): boolean {
    const { store, rows, x } = this;
    if (!store.isFixed(x)) return true;
    const value = store.min(x);
    const start = index === rows.length ? 0 : index;
    const end = index === rows.length ? index : index + ROW;
    this.engine.fuel -= (end - start) >> 2;
    for (let row = start; row < end; row += ROW) {
      const other = rows[row];
      if ((store.cells[rows[row + 2]] & ~rows[row + 3]) === 0) {
        if (!store.remove(other, value + rows[row + 1], row + REMOVED)) return false;
      } else if (store.min(other) === value + rows[row + 1] && store.isFixed(other)) {
        store.enforce(rows[row + 2], ~rows[row + 3], row + GUARD_REFUTED);
      }
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { rows } = this;
    const row = hint - (hint % ROW);
    reason.bounds(this.x);
    if (hint % ROW === GUARD_REFUTED) reason.bounds(rows[row]);
    else reason.falsified(rows[row + 2], ~rows[row + 3]);
  }
}
