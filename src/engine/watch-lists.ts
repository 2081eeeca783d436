import type { Int } from "../core/integer.js";
import { FIRST_ROOM, grown } from "./int-list.js";
import { listOf } from "./literal.js";

// A watch is the operand of the watched literal, its clause, and another literal that, if true, saves the visit.
export const WATCH = 4;

// A list is a stretch of one pool.
export const START = 0;
export const STOP = 1;
export const LIMIT = 2;
export const LIST = 3;
// A bound with many watches has buckets instead, so that a change visits only the thresholds that it may have passed.
// Its START is the first bucket's list, inverted. A threshold is in bucket `(operand >> SHIFT) & MASK`.
export const SHIFT = 1;
export const MASK = 2;
// Just before the first bucket are the least and the greatest threshold that have been put in any.
export const LEAST = -2;
export const GREATEST = -1;

// Each literal list has two watch lists.
export const MODEL = 0;
export const LEARNT = 1;

/** For each literal list, the clauses that wait for one of its literals to become false. @single */
export class WatchLists {
  /** @pinned */
  lists = new Int32Array(0);
  pool: Int32Array = new Int32Array(FIRST_ROOM);
  poolTop = 0;

  /** The list, or the bucket of it, in which a literal is watched. */
  listFor(cell: Int, operand: Int, origin: Int): Int {
    const { lists } = this;
    const list = LIST * (2 * listOf(cell, operand) + origin);
    return lists[list + START] >= 0 ? list : this.bucketFor(list, operand);
  }

  private bucketFor(list: Int, operand: Int): Int {
    const { lists } = this;
    const start = lists[list + START];
    if (operand < lists[~start + LEAST]) lists[~start + LEAST] = operand;
    if (operand > lists[~start + GREATEST]) lists[~start + GREATEST] = operand;
    return ~start + LIST * ((operand >> lists[list + SHIFT]) & lists[list + MASK]);
  }

  /** @inline */
  add(cell: Int, operand: Int, origin: Int, clause: Int, blockCell: Int, blockOperand: Int): void {
    const { lists } = this;
    const list = this.listFor(cell, operand, origin);
    if (lists[list + STOP] === lists[list + LIMIT]) this.move(list);
    const { pool } = this;
    const watch = lists[list + STOP];
    pool[watch] = operand;
    pool[watch + 1] = clause;
    pool[watch + 2] = blockCell;
    pool[watch + 3] = blockOperand;
    lists[list + STOP] = watch + WATCH;
  }

  /** Gives a full list twice the room at the end of the pool. */
  private move(list: Int): void {
    const { lists } = this;
    const length = lists[list + STOP] - lists[list + START];
    const start = this.allocate(2 * length + 2 * WATCH);
    this.pool.copyWithin(start, lists[list + START], lists[list + STOP]);
    lists[list + START] = start;
    lists[list + STOP] = start + length;
    lists[list + LIMIT] = this.poolTop;
  }

  allocate(length: number): number {
    this.poolTop += length;
    if (this.poolTop > this.pool.length) this.pool = grown(this.pool, this.poolTop);
    return this.poolTop - length;
  }
}
