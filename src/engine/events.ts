import type { Variable } from "./cells.js";
import type { Condition } from "./literal.js";

// A change to a domain raises ON_ANY, and each of the others that applies.
export const ON_MIN = 1;
export const ON_MAX = 2;
export const ON_FIX = 4;
export const ON_ANY = 8;
export const ON_BOUNDS = ON_MIN | ON_MAX;
/** Only names a variable as part of a scope, for a propagator that another one wakes. */
export const NO_EVENTS = 0;

/** How a propagator asks to hear of changes. */
export interface Subscriber {
  /** Runs `propagate` after these events, unless `relevant` is false by then. */
  wake(x: Variable, events: number, relevant?: Condition): void;
  /** The same, unless the position is past the integer at the address `horizon`. */
  wakeWithin(x: Variable, events: number, position: number, horizon: number): void;
  /** Calls `onChange` at once on these events. */
  tell(x: Variable, events: number, index: number): void;
  /**
   * Takes `amount` from the integer at a trailed address when the condition fails, and wakes if that leaves it negative.
   * With `hasFloor`, it runs at once if that is less than the next integer, so that no work is spent on a lost cause.
   */
  count(condition: Condition, address: number, amount: number, hasFloor?: boolean): void;
}

export interface Subscribing {
  subscribe(on: Subscriber): void;
}

/** Calls `visit` for each variable that a propagator subscribes to. */
export function visitScope(propagator: Subscribing, visit: (x: Variable, events: number) => void): void {
  propagator.subscribe({ wake: visit, wakeWithin: visit, tell: visit, count: ({ cell }) => visit(cell, ON_ANY) });
}
