import type { Int } from "../core/integer.js";
import { highestBit } from "./bits.js";
import { isBound } from "./cells.js";
import { IntList } from "./int-list.js";
import {
  GREATEST,
  LEAST,
  LIMIT,
  LIST,
  MASK,
  MODEL,
  SHIFT,
  START,
  STOP,
  WATCH,
  type WatchLists,
} from "./watch-lists.js";

const WATCHES_PER_BUCKET = 8;
/** Room for the buckets of the learnt clauses. */
const LEARNT_BUCKETS = 1 << 15;

/**
 * Fits the watch lists of one origin to the watches that are about to be added. Use: `begin`, `survey` each watch,
 * `split`, `reserve` for each watch, and `end`. Until then a list's LIMIT counts its watches.
 * @single
 */
export class WatchLayout {
  /** Where in the lists the buckets of each origin begin and end. The last start is the end of all room. */
  private readonly bucketStarts = new Int32Array(3);
  private readonly bucketEnds = new Int32Array(2);
  private origin = MODEL;
  /** The lists whose count is not 0. */
  private readonly counted = new IntList();

  constructor(private readonly watches: WatchLists) {}

  /** Makes the lists, once all variables and the model's clauses are there. */
  create(cellCount: number, modelWatchCount: number): void {
    const modelBuckets = 2 * LIST * cellCount;
    const learntBuckets = modelBuckets + LIST * Math.ceil((2 * modelWatchCount) / WATCHES_PER_BUCKET);
    const end = learntBuckets + LIST * Math.min(LEARNT_BUCKETS, 64 * cellCount);
    this.bucketStarts.set([modelBuckets, learntBuckets, end]);
    this.bucketEnds.set([modelBuckets, learntBuckets]);
    this.watches.lists = new Int32Array(end);
  }

  begin(origin: number): void {
    const { bucketStarts, bucketEnds } = this;
    this.origin = origin;
    this.empty(LIST * origin, bucketStarts[MODEL], 2 * LIST);
    this.empty(bucketStarts[origin], bucketEnds[origin], LIST);
    bucketEnds[origin] = bucketStarts[origin];
  }

  /** Memory that is never written costs nothing, so the lists that are empty already are left alone. */
  private empty(from: number, to: number, step: number): void {
    const { lists } = this.watches;
    for (let list = from; list < to; list += step) {
      if ((lists[list + START] | lists[list + STOP] | lists[list + LIMIT]) !== 0)
        lists[list + START] = lists[list + STOP] = lists[list + LIMIT] = 0;
    }
  }

  /** Until `split`, the START and STOP of a bound's list have the least and the greatest threshold. */
  survey(cell: Int, operand: Int): void {
    if (!isBound(cell)) return;
    const { lists } = this.watches;
    const list = LIST * (2 * cell + this.origin);
    const isFirst = this.count(list);
    if (isFirst || operand < lists[list + START]) lists[list + START] = operand;
    if (isFirst || operand > lists[list + STOP]) lists[list + STOP] = operand;
  }

  private count(list: Int): boolean {
    const isFirst = this.watches.lists[list + LIMIT]++ === 0;
    if (isFirst) this.counted.push(list);
    return isFirst;
  }

  /** Gives buckets to the long lists of bounds. */
  split(): void {
    const { counted } = this;
    const { lists } = this.watches;
    while (counted.length > 0) {
      const list = counted.pop();
      const [low, high, count] = [lists[list + START], lists[list + STOP], lists[list + LIMIT]];
      lists[list + START] = lists[list + STOP] = lists[list + LIMIT] = 0;
      this.splitByThresholds(list, count, low, high);
    }
  }

  private splitByThresholds(list: Int, count: number, low: number, high: number): void {
    const { lists } = this.watches;
    const wanted = Math.min(Math.floor(count / WATCHES_PER_BUCKET), 2 * (high - low + 1), this.room() - 1);
    if (wanted < 4) return;
    const bits = highestBit(wanted);
    const first = this.takeBuckets(1 + (1 << bits)) + LIST;
    lists[first + LEAST] = low;
    lists[first + GREATEST] = high;
    lists[list + START] = ~first;
    lists[list + SHIFT] = Math.max(0, 32 - Math.clz32(high - low) - bits);
    lists[list + MASK] = (1 << bits) - 1;
  }

  private room(): number {
    return Math.floor((this.bucketStarts[this.origin + 1] - this.bucketEnds[this.origin]) / LIST);
  }

  private takeBuckets(count: number): number {
    this.bucketEnds[this.origin] += LIST * count;
    return this.bucketEnds[this.origin] - LIST * count;
  }

  reserve(cell: Int, operand: Int): void {
    this.count(this.watches.listFor(cell, operand, this.origin));
  }

  end(): void {
    const { counted, watches } = this;
    const { lists } = watches;
    while (counted.length > 0) {
      const list = counted.pop();
      lists[list + START] = lists[list + STOP] = watches.allocate(WATCH * lists[list + LIMIT]);
      lists[list + LIMIT] = watches.poolTop;
    }
  }
}
