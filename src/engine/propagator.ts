import type { Variable } from "./cells.js";
import type { Engine } from "./engine.js";
import type { Reason } from "./learning/reason.js";
import type { Condition } from "./literal.js";
import type { Store } from "./store.js";

// Events. A change to a domain raises ON_ANY, and each of the others that applies.
export const ON_MIN = 1;
export const ON_MAX = 2;
export const ON_FIX = 4;
export const ON_ANY = 8;
export const ON_BOUNDS = ON_MIN | ON_MAX;

// Cheap propagators all reach their fixed point before a costly one runs.
export const CHEAP = 0;
export const LINEAR = 1;
export const COSTLY = 2;

/** How a propagator asks to hear of changes. */
export interface Subscriber {
  /** Runs `propagate` after these events, unless `relevant` is false by then. */
  wake(x: Variable, events: number, relevant?: Condition): void;
  /** Calls `onChange(index)` at once on these events. */
  tell(x: Variable, events: number, index: number): void;
  /** Takes `amount` from the integer at a memory address when the condition fails; wakes if that leaves it negative. */
  count(condition: Condition, address: number, amount: number): void;
}

/**
 * Removes values that no solution of one constraint uses, and must detect a violation once its variables are fixed.
 * It allocates nothing and throws nothing while it runs: failure is `false`.
 */
export abstract class Propagator {
  id = -1;
  protected readonly store: Store;

  constructor(protected readonly engine: Engine) {
    this.store = engine.store;
  }

  get priority(): number {
    return CHEAP;
  }

  /** Whether its own changes can never give it more to do. */
  get idempotent(): boolean {
    return false;
  }

  abstract subscribe(on: Subscriber): void;

  abstract propagate(): boolean;

  /** Hears of one change. It may be told when nothing has changed, and is told of every index before it first runs. */
  onChange(_index: number): boolean {
    return true;
  }

  /**
   * Gives facts that were true at the time and that, with the constraint, rule out the values that `reason` names.
   * The default is always right and never tight: the domains of everything that it subscribes to.
   */
  explain(reason: Reason, _hint: number): void {
    reason.scopeOf(this);
  }

  /** Stops running until search backtracks past this point. For a constraint that can no longer be violated. */
  protected retire(): true {
    this.engine.queue.retire(this.id);
    return true;
  }
}

/** Calls `visit` for each variable that a propagator subscribes to. */
export function visitScope(propagator: Propagator, visit: (x: Variable, events: number) => void): void {
  propagator.subscribe({ wake: visit, tell: visit, count: (condition) => visit(condition.cell, ON_ANY) });
}
