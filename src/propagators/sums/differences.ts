import type { Int } from "../../core/integer.js";
import type { Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import { ON_ANY, ON_MAX, ON_MIN, Propagator, type Subscriber } from "../../engine/propagator.js";

// A row is a follower, its gap, and its guard.
const FOLLOWER = 0;
const GAP = 1;
const CELL = 2;
const OPERAND = 3;
const ROW = 4;
// A hint is a row, plus this if its guard was refuted.
const REFUTED = 1;

/**
 * The difference constraints on one bound of x, each with a follower that must keep its distance: with a sign of 1, `x + gap <= follower` if the
 * guard holds, and with -1, `follower <= x - gap`. An inequality is among the followers of both its variables.
 */
export class Differences extends Propagator {
  private readonly rows: Int[] = [];

  constructor(
    engine: Engine,
    private readonly x: Variable,
    private readonly sign: Int,
  ) {
    super(engine);
  }

  include(follower: Variable, gap: Int, { cell, operand }: Condition): void {
    this.rows.push(follower, gap, cell, operand);
  }

  subscribe(on: Subscriber): void {
    const { rows } = this;
    on.wake(this.x, this.sign > 0 ? ON_MIN : ON_MAX);
    for (let row = 0; row < rows.length; row += ROW)
      if (rows[row + CELL] !== TRUE.cell) on.tell(rows[row + CELL], ON_ANY, row);
  }

  override onChange(row: number): boolean {
    const { store, x } = this;
    return this.sign > 0 ? this.push(row, 1, store.min(x)) : this.push(row, -1, store.max(x));
  }

  propagate(): boolean {
    const { store, x } = this;
    this.engine.fuel -= this.rows.length >> 2;
    return this.sign > 0 ? this.pushAll(1, store.min(x)) : this.pushAll(-1, store.max(x));
  }

  /** @inline */
  private pushAll(sign: Int, bound: number): boolean {
    for (let row: Int = 0, end = this.rows.length; row < end; row += ROW)
      if (!this.push(row, sign, bound)) return false;
    return true;
  }

  /** @inline */
  private push(row: Int, sign: Int, bound: number): boolean {
    const { store, rows } = this;
    const [cell, operand] = [rows[row + CELL], rows[row + OPERAND]];
    const guard = store.cells[cell];
    if ((guard & operand) === 0) return true;
    const follower = rows[row + FOLLOWER];
    const limit = sign > 0 ? bound + rows[row + GAP] : bound - rows[row + GAP];
    if ((guard & ~operand) !== 0) {
      const isPossible = sign > 0 ? store.max(follower) >= limit : store.min(follower) <= limit;
      return isPossible || store.keep(cell, ~operand, row + REFUTED);
    }
    if (sign > 0) return store.min(follower) >= limit || store.setMin(follower, limit, row);
    return store.max(follower) <= limit || store.setMax(follower, limit, row);
  }

  /** Gives no more of x's bound than it takes. */
  override explain(reason: Reason, hint: number): void {
    const { rows, x, sign } = this;
    const row = hint & ~REFUTED;
    const [follower, gap] = [rows[row + FOLLOWER], rows[row + GAP]];
    let beyond = sign > 0 ? reason.high : reason.low;
    if (hint === row) reason.falsified(rows[row + CELL], ~rows[row + OPERAND]);
    else if (sign > 0) {
      beyond = reason.max(follower);
      reason.atMost(follower, beyond);
    } else {
      beyond = reason.min(follower);
      reason.atLeast(follower, beyond);
    }
    if (sign > 0) reason.atLeast(x, beyond + 1 - gap);
    else reason.atMost(x, beyond - 1 + gap);
  }

  override linearise(move: BoundMove, row: number): void {
    const { rows, sign } = this;
    move.facts.falsified(rows[row + CELL], ~rows[row + OPERAND]);
    move.addCase([this.x, rows[row + FOLLOWER]], [sign, -sign], -Infinity, 0 - rows[row + GAP]);
  }
}
