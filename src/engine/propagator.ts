import type { Int } from "../core/integer.js";
import type { BoundMove } from "./creep/bound-move.js";
import { type Subscriber, visitScope } from "./events.js";
import type { Reason } from "./learning/reason.js";
import { CHEAP, type Queue } from "./queue.js";
import type { Store } from "./store.js";
import type { TrailedState } from "./trailed-state.js";

export { NO_EVENTS, ON_ANY, ON_BOUNDS, ON_FIX, ON_MAX, ON_MIN, type Subscriber, visitScope } from "./events.js";
export { CHEAP, COSTLY, LINEAR, URGENT } from "./queue.js";

/** What a propagator sees of the engine. */
export interface EngineState {
  readonly store: Store;
  readonly trailed: TrailedState;
  readonly queue: Queue;
  fuel: number;
}

/** The conditions that fail may weigh at most `allowance` together. */
export interface CountingRow {
  readonly cells: readonly number[];
  readonly operands: readonly number[];
  readonly weights: readonly number[];
  readonly allowance: number;
}

/**
 * Removes values that no solution of one constraint uses, and must detect a violation once its variables are fixed.
 * It allocates nothing and throws nothing while it runs: failure is `false`.
 */
export abstract class Propagator {
  id: Int = -1;
  protected readonly store: Store;
  private knownScope: Int32Array | undefined;

  constructor(protected readonly engine: EngineState) {
    this.store = engine.store;
  }

  get priority(): number {
    return CHEAP;
  }

  /** Whether a run costs little, whatever its place in the queue. */
  get isCheap(): boolean {
    return this.priority <= CHEAP;
  }

  /** Whether the changes that `propagate` makes can never give it more to do. Those of `onChange` always wake it. */
  get idempotent(): boolean {
    return false;
  }

  /** Each variable that it subscribes to, followed by the events. */
  get scope(): Int32Array {
    return this.knownScope ?? this.findScope();
  }

  /** @script */
  private findScope(): Int32Array {
    const pairs: number[] = [];
    visitScope(this, (x, events) => pairs.push(x, events));
    this.knownScope = Int32Array.from(pairs);
    return this.knownScope;
  }

  abstract subscribe(on: Subscriber): void;

  abstract propagate(): boolean;

  /**
   * Hears of one change, which is an entry of the trail. It may be told when nothing has changed, with NONE, and is
   * told so of every index before it first runs.
   */
  onChange(_index: number, _change: number): boolean {
    return true;
  }

  /**
   * Gives facts that were true at the time and that, with the constraint, rule out the values that `reason` names.
   * The default is always right and never tight: the domains of everything that it subscribes to.
   */
  explain(reason: Reason, _hint: number): void {
    reason.scopeOf(this.scope);
  }

  /**
   * Gives the linear relations behind its move of a large variable's bound, so that bounds which creep round a cycle
   * through it can be stopped. By default it gives none.
   */
  linearise(_move: BoundMove, _hint: number): void {}

  /** The constraint as a row that local search can follow, if it is one and must hold. */
  asCountingRow(): CountingRow | undefined {
    return undefined;
  }

  /** Stops running until search backtracks past this point. For a constraint that can no longer be violated. */
  protected retire(): true {
    this.engine.queue.retire(this.id);
    return true;
  }
}
