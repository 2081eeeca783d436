import { nonZero } from "./bits.js";
import { NONE } from "./cells.js";
import { bytes, integers, setConstant } from "./constant-field.js";
import { ROW, type Rows } from "./rows.js";
import type { Store } from "./store.js";

// Priorities. Cheap propagators all reach their fixed point before a costly one runs.
export const CHEAP = 0;
export const LINEAR = 1;
export const COSTLY = 2;

// Only IDLE has bit 0 set, so that `wake` can test and clear it without a branch.
const QUEUED = 0;
const IDLE = 1;
export const RETIRED = 2;
const PRIORITIES = COSTLY + 1;
/** A row for `wake` holds its events, and above them its propagator's priority. */
export const PRIORITY_SHIFT = 4;

interface Schedulable {
  readonly id: number;
  readonly priority: number;
  readonly idempotent: boolean;
}

/** The propagators waiting to run: first in, first out within each priority. */
export class Queue {
  sleepers!: Rows;
  store!: Store;
  states!: Uint8Array;
  priorities!: Uint8Array;
  isIdempotent!: Uint8Array;
  /** A ring for each priority, interleaved: slot i of priority p is at `4 * i + p`. */
  rings!: Int32Array;
  heads!: Int32Array;
  tails!: Int32Array;
  /** The ids of the retired propagators, oldest first. */
  retired!: Int32Array;
  retiredCount = 0;
  private readonly wrap: number;

  constructor(propagators: readonly Schedulable[], sleepers: Rows, store: Store) {
    setConstant(this, "sleepers", sleepers);
    setConstant(this, "store", store);
    setConstant(this, "states", bytes(propagators.length).fill(IDLE));
    setConstant(this, "priorities", bytes(propagators.length));
    setConstant(this, "isIdempotent", bytes(propagators.length));
    for (const { id, priority, idempotent } of propagators) {
      this.priorities[id] = priority;
      this.isIdempotent[id] = idempotent ? 1 : 0;
    }
    setConstant(this, "rings", integers(4 << (32 - Math.clz32(propagators.length))));
    setConstant(this, "heads", integers(PRIORITIES));
    setConstant(this, "tails", integers(PRIORITIES));
    setConstant(this, "retired", integers(propagators.length));
    for (let priority = 0; priority < PRIORITIES; priority++) this.heads[priority] = this.tails[priority] = priority;
    this.wrap = this.rings.length - 1;
  }

  schedule(id: number): void {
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
   */
  wake(slot: number, events: number, cause: number): number {
    const { cells } = this.store;
    const { starts, items: rows } = this.sleepers;
    const start = starts[slot];
    const end = starts[slot + 1];
    const { states, rings, tails, wrap } = this;
    const excused = cause < 0 ? 0 : states[cause] & this.isIdempotent[cause];
    if (cause >= 0) states[cause] ^= excused;
    for (let row = start; row < end; row += ROW) {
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

  /** The next propagator to run, or NONE. */
  take(): number {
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

  retire(id: number): void {
    if (this.states[id] === RETIRED) return;
    this.states[id] = RETIRED;
    this.retired[this.retiredCount++] = id;
  }

  /** Recalls the propagators that retired after the first `mark`. None of them may be waiting. */
  recall(mark: number): void {
    const { retired, states } = this;
    for (let at = this.retiredCount - 1; at >= mark; at--) states[retired[at]] = IDLE;
    this.retiredCount = mark;
  }

  clear(): void {
    while (this.take() !== NONE);
  }
}
