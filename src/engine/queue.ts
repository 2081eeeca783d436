import type { Int } from "../core/integer.js";
import { nonZero } from "./bits.js";
import { NONE } from "./cells.js";
import type { IntList } from "./int-list.js";
import { ROW, type Rows } from "./rows.js";
import type { Store } from "./store.js";

// Priorities. Cheap propagators all reach their fixed point before a costly one runs. Urgent ones often fail.
export const URGENT = 0;
export const CHEAP = 1;
export const LINEAR = 2;
export const COSTLY = 3;

// Only IDLE has bit 0 set, so that `wake` can test and clear it without a branch.
const QUEUED = 0;
const IDLE = 1;
export const RETIRED = 2;
const DORMANT = 4;
const PRIORITIES = COSTLY + 1;
/** A row for `wake` holds its events, and above them its propagator's priority. */
export const PRIORITY_SHIFT = 4;

export interface Wakers {
  readonly sleepers: Rows;
}

interface Schedulable {
  readonly id: number;
  readonly priority: number;
  readonly idempotent: boolean;
}

/** The propagators waiting to run: first in, first out within each priority. @single @pinned */
export class Queue {
  private readonly subscriptions: Wakers;
  private readonly store: Store;
  readonly states: Uint8Array;
  private readonly priorities: Uint8Array;
  private readonly isIdempotent: Uint8Array;
  /** A ring for each priority, interleaved: slot i of priority p is at `4 * i + p`. */
  private readonly rings: Int32Array;
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  /** The ids of the retired propagators, oldest first. */
  private readonly retired: Int32Array;
  retiredCount: Int = 0;
  private readonly wrap: Int;

  constructor(propagators: readonly Schedulable[], subscriptions: Wakers, store: Store) {
    this.subscriptions = subscriptions;
    this.store = store;
    this.states = new Uint8Array(propagators.length).fill(IDLE);
    this.priorities = new Uint8Array(propagators.length);
    this.isIdempotent = new Uint8Array(propagators.length);
    for (const { id, priority, idempotent } of propagators) {
      this.priorities[id] = priority;
      this.isIdempotent[id] = idempotent ? 1 : 0;
    }
    this.rings = new Int32Array(4 << (32 - Math.clz32(propagators.length)));
    this.heads = new Int32Array(PRIORITIES);
    this.tails = new Int32Array(PRIORITIES);
    this.retired = new Int32Array(propagators.length);
    for (let priority = 0; priority < PRIORITIES; priority++) this.heads[priority] = this.tails[priority] = priority;
    this.wrap = this.rings.length - 1;
  }

  schedule(id: Int): void {
    const isIdle = this.states[id] & IDLE;
    const priority = this.priorities[id];
    const tail = this.tails[priority];
    this.states[id] ^= isIdle;
    this.rings[tail] = id;
    this.tails[priority] = (tail + 4 * isIdle) & this.wrap;
  }

  /**
   * Schedules the propagators that want one of a variable's events and whose condition is not false, and tells how
   * many integers of rows it read.
   * Which ones do is too irregular for the processor to predict, so the loop always writes, and adds 0 or 1.
   * @inline
   */
  wake(slot: Int, events: Int, cause: Int): number {
    const { cells } = this.store;
    const { starts, items: rows } = this.subscriptions.sleepers;
    const start = starts[slot];
    const end = starts[slot + 1];
    const { states, rings, tails, wrap } = this;
    const excused = cause < 0 ? 0 : states[cause] & this.isIdempotent[cause];
    if (cause >= 0) states[cause] ^= excused;
    for (let row: Int = start; row < end; row += ROW) {
      const id = rows[row];
      const flags = rows[row + 1];
      const state = states[id];
      const wakes = state & nonZero(flags & events) & nonZero(cells[rows[row + 2]] & rows[row + 3]);
      const tail = tails[flags >> PRIORITY_SHIFT];
      states[id] = state ^ wakes;
      rings[tail] = id;
      tails[flags >> PRIORITY_SHIFT] = (tail + (wakes << 2)) & wrap;
    }
    if (cause >= 0) states[cause] ^= excused;
    return end - start;
  }

  /** The next propagator to run, or NONE. @inline */
  take(): Int {
    const { heads, tails, states } = this;
    for (let priority = 0; priority < PRIORITIES; ) {
      const head = heads[priority];
      if (head === tails[priority]) {
        priority++;
        continue;
      }
      const id = this.rings[head];
      heads[priority] = (head + 4) & this.wrap;
      if (states[id] !== QUEUED) continue;
      states[id] = IDLE;
      return id;
    }
    return NONE;
  }

  /**
   * Keeps some propagators from being woken, or ends that. One that has retired is left as it is, and will merely run
   * for nothing if it is recalled while it should be dormant.
   * @script
   */
  setDormant({ items, length }: IntList, areDormant: boolean): void {
    const waiting: number[] = [];
    for (let id = this.take(); id !== NONE; id = this.take()) waiting.push(id);
    for (const id of items.subarray(0, length))
      if (this.states[id] !== RETIRED) this.states[id] = areDormant ? DORMANT : IDLE;
    for (const id of waiting) this.schedule(id);
  }

  retire(id: Int): void {
    if (this.states[id] === RETIRED) return;
    this.states[id] = RETIRED;
    this.retired[this.retiredCount++] = id;
  }

  /** Recalls the propagators that retired after the first `mark`. None of them may be waiting. */
  recall(mark: Int): void {
    const { retired, states } = this;
    for (let at = this.retiredCount - 1; at >= mark; at--) states[retired[at]] = IDLE;
    this.retiredCount = mark;
  }

  clear(): void {
    while (this.take() !== NONE);
  }
}
