import { NONE, SLOT, type Variable } from "./cells.js";
import { NO_EVENTS } from "./events.js";
import { type Condition, listOf, TRUE } from "./literal.js";
import type { Propagator, Subscriber } from "./propagator.js";
import { PRIORITY_SHIFT, type Wakers } from "./queue.js";
import { type Rows, RowsBuilder } from "./rows.js";

export const TELL_SHIFT = 4;

/** Who hears of a change to a variable. @single @pinned */
export class Subscriptions implements Wakers {
  /**
   * By slot: propagator, events and priority, and the cell and operand of the condition under which it matters.
   * @single @pinned
   */
  readonly sleepers: Rows;
  /** By slot: propagator, events, index, and a horizon if it is only to be woken. @single @pinned */
  readonly listeners: Rows;
  /** By literal list: operand, trailed address, amount, propagator (inverted if it has a floor). @single @pinned */
  readonly counters: Rows;
  /** By slot, the events that some sleeper wants, and above them those that some listener wants. */
  readonly interests: Uint8Array;

  constructor(propagators: readonly Propagator[], cellCount: number) {
    const interests = new Uint8Array(cellCount / SLOT);
    const [sleepers, listeners, counters] = [new RowsBuilder(), new RowsBuilder(), new RowsBuilder()];
    let id = 0;
    let priority = 0;
    const listen = (x: Variable, events: number, index: number, horizon = NONE): void => {
      interests[x / SLOT] |= events << TELL_SHIFT;
      listeners.add(x / SLOT, id, events, index, horizon);
    };
    const subscriber: Subscriber = {
      wake(x: Variable, events: number, relevant: Condition = TRUE): void {
        if (events === NO_EVENTS) return;
        interests[x / SLOT] |= events;
        sleepers.add(x / SLOT, id, events | (priority << PRIORITY_SHIFT), relevant.cell, relevant.operand);
      },
      wakeWithin: listen,
      tell: listen,
      count({ cell, operand }: Condition, address: number, amount: number, hasFloor = false): void {
        counters.add(listOf(cell, operand), operand, address, amount, hasFloor ? ~id : id);
      },
    };
    for (const propagator of propagators) {
      ({ id, priority } = propagator);
      propagator.subscribe(subscriber);
    }
    this.sleepers = sleepers.build(cellCount / SLOT);
    this.listeners = listeners.build(cellCount / SLOT);
    this.counters = counters.build(cellCount);
    this.interests = interests;
  }
}
