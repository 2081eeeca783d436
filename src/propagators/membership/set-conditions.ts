import type { Domain } from "../../core/domain.js";
import type { Int } from "../../core/integer.js";
import { rangesToWords, wordsFor } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import type { Reason } from "../../engine/learning/reason.js";
import type { Condition } from "../../engine/literal.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";

// A row is the cell and operand of a guard, and then the words of its set. A hint is twice the row, plus the rule.
const SET = 2;
const NARROWED = 0;
const DISJOINT = 1;

/** Every "if the guard holds, x is in this set" on one variable of a few words. One loop costs far less than a `Member` each. */
export class SetConditions extends Propagator {
  private readonly base: number;
  private readonly domain: Int32Array;
  private readonly rows: Int[] = [];
  /** The offsets of the rows, those with open guards first; how many those are is in memory. */
  private readonly order = new IntList();
  private readonly openCount: number;

  constructor(
    engine: Engine,
    private readonly x: Variable,
  ) {
    super(engine);
    this.base = engine.store.base(x);
    this.domain = new Int32Array(wordsFor(engine.store.max(x) - this.base + 1));
    this.openCount = engine.trailed.allocate(1);
  }

  include(set: Domain, guard: Condition): void {
    this.order.push(this.rows.length);
    this.rows.push(guard.cell, guard.operand, ...rangesToWords(set, this.base, this.domain.length));
    this.engine.trailed.values[this.openCount]++;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_ANY);
    for (let row = 0; row < this.rows.length; row += SET + this.domain.length) on.tell(this.rows[row], ON_ANY, row);
  }

  override onChange(row: number): boolean {
    const { store, rows, base, domain } = this;
    if ((store.cells[rows[row]] & ~rows[row + 1]) !== 0) return true;
    for (let word = 0; word < domain.length; word++) {
      if (!store.removeWindow(this.x, base + 32 * word, ~rows[row + SET + word], 2 * row + NARROWED)) return false;
    }
    return true;
  }

  propagate(): boolean {
    const { store, rows, domain } = this;
    const { trailed } = this.engine;
    const { items } = this.order;
    store.readWindows(this.x, this.base, domain, 0, domain.length);
    const before = trailed.values[this.openCount];
    let count = before;
    for (let k = count - 1; k >= 0; k--) {
      const row = items[k];
      if ((store.cells[rows[row]] & rows[row + 1]) !== 0) {
        let word = 0;
        while (word < domain.length && (rows[row + SET + word] & domain[word]) === 0) word++;
        if (word < domain.length) continue;
        if (!store.enforce(rows[row], ~rows[row + 1], 2 * row + DISJOINT)) return false;
      }
      items[k] = items[--count];
      items[count] = row;
    }
    this.engine.fuel -= before;
    if (count !== before) trailed.set(this.openCount, count);
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { rows } = this;
    const row = hint >> 1;
    if ((hint & 1) === NARROWED) reason.falsified(rows[row], ~rows[row + 1]);
    else
      for (let word = 0; word < this.domain.length; word++)
        reason.lacks(this.x, this.base + 32 * word, rows[row + SET + word]);
  }
}
