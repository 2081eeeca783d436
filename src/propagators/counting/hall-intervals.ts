import { FAR, type Integers } from "../../core/integer.js";
import { NONE } from "../../engine/cells.js";
import { sortByKey } from "../common/sorting.js";

/**
 * Finds the Hall intervals among intervals that each need a value of their own: the ranges that hold as many of them
 * as they have values. The intervals are placed by rising upper end, each at the lowest value that is still free.
 */
export class HallIntervals {
  readonly lows: Integers;
  readonly highs: Integers;
  /** The indices of the intervals, by either end. The orders change little from one sweep to the next. */
  readonly byHigh: Int32Array;
  private readonly byLow: Int32Array;
  /** The range that `place` last found full or overfull, or that `covers` last found. */
  start = 0;
  end = 0;

  /** A block of taken values begins at each distinct lower end, and joins the next block on reaching it. */
  private readonly blockOf: Int32Array;
  private readonly blockStarts: Integers;
  private readonly nextFree: Integers;
  private readonly joinedTo: Int32Array;
  /** The longest Hall intervals so far, ascending. */
  private readonly hallStarts: Integers;
  private readonly hallEnds: Integers;
  private hallCount = 0;
  /** By block, where it began before it took in earlier ones. */
  private readonly ownStarts: Integers;

  constructor(count: number) {
    this.lows = new Float64Array(count);
    this.highs = new Float64Array(count);
    this.byHigh = Int32Array.from(this.lows.keys());
    this.byLow = this.byHigh.slice();
    this.blockOf = new Int32Array(count);
    this.blockStarts = new Float64Array(count);
    this.ownStarts = new Float64Array(count + 1);
    this.nextFree = new Float64Array(count);
    this.joinedTo = new Int32Array(count);
    this.hallStarts = new Float64Array(count);
    this.hallEnds = new Float64Array(count);
  }

  /** Begins a sweep over the intervals that are now in `lows` and `highs`. */
  begin(): void {
    const { lows, byLow, ownStarts } = this;
    sortByKey(byLow, lows);
    sortByKey(this.byHigh, this.highs);
    let blocks = 0;
    for (let k = 0; k < byLow.length; k++) {
      const low = lows[byLow[k]];
      if (blocks === 0 || low !== ownStarts[blocks - 1]) {
        ownStarts[blocks] = this.blockStarts[blocks] = this.nextFree[blocks] = low;
        this.joinedTo[blocks++] = NONE;
      }
      this.blockOf[byLow[k]] = blocks - 1;
    }
    ownStarts[blocks] = FAR;
    this.hallCount = 0;
  }

  /** Places the next interval in the order of `byHigh`. Returns false if there is no value left for it. */
  place(i: number): boolean {
    const { blockStarts, nextFree } = this;
    let block = this.find(this.blockOf[i]);
    if (++nextFree[block] === this.ownStarts[block + 1]) {
      this.joinedTo[block] = block + 1;
      const joined = this.find(block + 1);
      blockStarts[joined] = blockStarts[block];
      block = joined;
    }
    this.start = blockStarts[block];
    this.end = this.highs[i];
    if (nextFree[block] <= this.end) return true;
    while (this.hallCount > 0 && this.hallStarts[this.hallCount - 1] >= this.start) this.hallCount--;
    this.hallStarts[this.hallCount] = this.start;
    this.hallEnds[this.hallCount++] = this.end;
    return nextFree[block] === this.end + 1;
  }

  /** Whether a value lies in a Hall interval of those placed so far. */
  covers(value: number): boolean {
    let low = 0;
    let high = this.hallCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.hallEnds[middle] < value) low = middle + 1;
      else high = middle;
    }
    if (low === this.hallCount || this.hallStarts[low] > value) return false;
    this.start = this.hallStarts[low];
    this.end = this.hallEnds[low];
    return true;
  }

  private find(block: number): number {
    const { joinedTo } = this;
    let last = block;
    while (joinedTo[last] !== NONE) last = joinedTo[last];
    for (let at = block; at !== last; ) {
      const next = joinedTo[at];
      joinedTo[at] = last;
      at = next;
    }
    return last;
  }
}
