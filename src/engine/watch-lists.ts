import type { Int } from "../core/integer.js";
import { countBits } from "./bits.js";
import { bucketOfValues, VALUE_BUCKETS } from "./buckets.js";
import { BITS, isBound, KIND } from "./cells.js";
import { grown } from "./int-list.js";
import { listOf } from "./literal.js";

// A watch is the operand of the watched literal, its clause, and another literal that, if true, saves the visit.
export const WATCH = 4;

// A list is a stretch of one pool.
export const START = 0;
export const STOP = 1;
const LIMIT = 2;
export const LIST = 3;
// A bound with many watches has buckets instead, so that a change visits only the thresholds that it may have passed.
// Its START is the first bucket's list, inverted. A threshold is in bucket `(operand >> SHIFT) & MASK`.
export const SHIFT = 1;
export const MASK = 2;
// So has a small variable with many values and watches: see `buckets.ts`. Its MASK is the domain that they go by.
// Just before the first bucket are the least and the greatest threshold that have been put in any.
export const LEAST = -2;
export const GREATEST = -1;

const WATCHES_PER_BUCKET = 8;
const MIN_WATCHES_ON_VALUES = 24;
const MIN_VALUES = 5;
/** Room for the buckets of either origin, besides what the bounds of the model's clauses need. */
const SPARE_BUCKETS = 1 << 17;

// Each literal list has two watch lists.
export const MODEL = 0;
export const LEARNT = 1;

/** Calls `visit` for each watched literal of some clauses. */
export type Watched = (visit: (cell: number, operand: number) => void) => void;

/** Gives values among which a small variable's will stay, for as long as the lists that are being laid out last. */
export type LastingDomain = (cell: number) => number;

/** For each literal list, the clauses that wait for one of its literals to become false. @single */
export class WatchLists {
  /** @room 128 */
  lists = new Int32Array(0);
  /** @room 256 */
  pool: Int32Array = new Int32Array(1 << 12);
  private poolTop = 0;
  private poolLimit = 1 << 12;
  private listsEnd = 0;
  /** Where in `lists` the buckets of each origin begin and end. */
  private bucketStarts = [0, 0];
  private bucketEnds = [0, 0];

  create(cellCount: number, modelWatchCount: number): void {
    const modelBuckets = 2 * LIST * cellCount;
    const spare = Math.min(SPARE_BUCKETS, 64 * cellCount);
    const forModel = Math.ceil((2 * modelWatchCount) / WATCHES_PER_BUCKET) + Math.min(spare, 3 * modelWatchCount);
    const learntBuckets = modelBuckets + LIST * forModel;
    this.bucketStarts = [modelBuckets, learntBuckets];
    this.bucketEnds = [modelBuckets, learntBuckets];
    this.listsEnd = learntBuckets + LIST * spare;
    this.lists = new Int32Array(this.listsEnd);
  }

  /** Lists that outgrow their place leave it unused. */
  get isWasteful(): boolean {
    return this.poolTop > this.poolLimit;
  }

  /** Empties the pool. Both origins must then be laid out. */
  clear(): void {
    this.poolTop = 0;
  }

  /** Empties the lists of one origin, and gives each just the room for the watches that are about to be added. */
  layOut(origin: number, watched: Watched, domainOf: LastingDomain): void {
    const { lists } = this;
    const forEachList = (visit: (list: number) => void): void => {
      for (let list = LIST * origin; list < this.bucketStarts[MODEL]; list += 2 * LIST) visit(list);
      for (let list = this.bucketStarts[origin]; list < this.bucketEnds[origin]; list += LIST) visit(list);
    };
    forEachList((list) => {
      if ((lists[list + START] | lists[list + LIMIT]) !== 0)
        lists[list + START] = lists[list + STOP] = lists[list + LIMIT] = 0;
    });
    this.makeBuckets(origin, watched);
    this.makeValueBuckets(origin, watched, domainOf);
    watched((cell, operand) => {
      lists[this.listFor(cell, operand, origin) + LIMIT] += WATCH;
    });
    forEachList((list) => {
      if (lists[list + LIMIT] === 0 || lists[list + START] < 0) return;
      lists[list + START] = lists[list + STOP] = this.poolTop;
      this.poolTop = lists[list + LIMIT] += this.poolTop;
    });
    if (this.poolTop > this.pool.length) this.pool = grown(this.pool, this.poolTop);
    this.poolLimit = 1 << 20;
  }

  private makeBuckets(origin: number, watched: Watched): void {
    const spreads = new Map<number, { count: number; low: number; high: number }>();
    watched((cell, operand) => {
      if (!isBound(cell)) return;
      const spread = spreads.get(cell) ?? { count: 0, low: operand, high: operand };
      if (spread.count++ === 0) spreads.set(cell, spread);
      spread.low = Math.min(spread.low, operand);
      spread.high = Math.max(spread.high, operand);
    });
    const end = this.endOfRoom(origin);
    let next = this.bucketStarts[origin];
    for (const [cell, { count, low, high }] of spreads) {
      const room = Math.max(0, (end - next) / LIST - 1);
      const bits = 31 - Math.clz32(Math.min(count / WATCHES_PER_BUCKET, 2 * (high - low + 1), room));
      if (bits < 2) continue;
      const shift = Math.max(0, 32 - Math.clz32(high - low) - bits);
      next += LIST;
      this.lists.set([low, high], next + LEAST);
      // Marked like a list with buckets, since this is no list either.
      this.lists[next - LIST + START] = ~0;
      this.lists.set([~next, shift, (1 << bits) - 1], LIST * (2 * cell + origin));
      next += LIST << bits;
    }
    this.bucketEnds[origin] = next;
  }

  private makeValueBuckets(origin: number, watched: Watched, domainOf: LastingDomain): void {
    const counts = new Map<number, number>();
    watched((cell, operand) => {
      if ((cell & KIND) !== BITS || countBits(domainOf(cell)) < MIN_VALUES) return;
      counts.set(listOf(cell, operand), (counts.get(listOf(cell, operand)) ?? 0) + 1);
    });
    for (const [list, count] of counts) {
      const first = this.bucketEnds[origin];
      if (count < MIN_WATCHES_ON_VALUES || first + LIST * VALUE_BUCKETS > this.endOfRoom(origin)) continue;
      this.lists.set([~first, 0, domainOf(list & ~KIND)], LIST * (2 * list + origin));
      this.bucketEnds[origin] += LIST * VALUE_BUCKETS;
    }
  }

  private endOfRoom(origin: number): number {
    return origin === MODEL ? this.bucketStarts[LEARNT] : this.listsEnd;
  }

  private listFor(cell: Int, operand: Int, origin: Int): Int {
    const { lists } = this;
    const list = LIST * (2 * listOf(cell, operand) + origin);
    return lists[list + START] >= 0 ? list : this.bucketFor(list, cell, operand);
  }

  private bucketFor(list: Int, cell: Int, operand: Int): Int {
    const { lists } = this;
    const start = lists[list + START];
    if (!isBound(cell)) return ~start + LIST * bucketOfValues(operand, lists[list + MASK]);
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
    const start = this.poolTop;
    const length = lists[list + STOP] - lists[list + START];
    this.poolTop += 2 * length + 2 * WATCH;
    if (this.poolTop > this.pool.length) this.pool = grown(this.pool, this.poolTop);
    this.pool.copyWithin(start, lists[list + START], lists[list + STOP]);
    lists[list + START] = start;
    lists[list + STOP] = start + length;
    lists[list + LIMIT] = this.poolTop;
  }
}
