import { SLOT, type Variable } from "./cells.js";
import { type Condition, listOf, TRUE } from "./literal.js";
import type { Propagator, Subscriber } from "./propagator.js";
import { Rows } from "./rows.js";

// Besides the events, a subscription's flags hold these, and above them the index to tell.
export const SKIP_OWN = 16;
export const TELL = 32;
export const INDEX_SHIFT = 6;

/** Who hears of a change to a variable. */
export class Subscriptions implements Subscriber {
  /** By slot: propagator, flags, and the cell and operand of the condition under which it matters. */
  readonly listeners = new Rows();
  /** By literal list: operand, memory address, amount, propagator. */
  readonly counters = new Rows();
  private id = 0;
  private flags = 0;

  seal(propagators: readonly Propagator[], cellCount: number): void {
    for (const propagator of propagators) {
      this.id = propagator.id;
      this.flags = propagator.idempotent ? SKIP_OWN : 0;
      propagator.subscribe(this);
    }
    this.listeners.seal(cellCount / SLOT);
    this.counters.seal(cellCount);
  }

  wake(x: Variable, events: number, relevant: Condition = TRUE): void {
    this.listeners.add(x / SLOT, this.id, events | this.flags, relevant.cell, relevant.operand);
  }

  tell(x: Variable, events: number, index: number): void {
    const flags = events | this.flags | TELL | (index << INDEX_SHIFT);
    this.listeners.add(x / SLOT, this.id, flags, TRUE.cell, TRUE.operand);
  }

  count({ cell, operand }: Condition, address: number, amount: number): void {
    this.counters.add(listOf(cell, operand), operand, address, amount, this.id);
  }
}
