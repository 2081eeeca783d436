import type { Integers } from "../../core/integer.js";
import { indices, sortByKey } from "../common/sorting.js";

/** The load over time of some blocks, as a step function. Block i has a height from `starts[i]` up to `ends[i]`. */
export class Profile {
  readonly starts: Integers;
  readonly ends: Integers;
  /** 0 for a block that is left out. Any other must end after its start. */
  readonly heights: Integers;
  /** Step k has the load `loads[k]` from `times[k]` up to `times[k + 1]`. Every end of a block is among the times. */
  readonly times: Integers;
  readonly loads: Integers;
  stepCount = 0;
  peak = 0;
  /** A block at whose start the load is at its peak. */
  peakBlock = 0;
  private readonly byStart: Int32Array;
  private readonly byEnd: Int32Array;

  constructor(count: number) {
    [this.starts, this.ends, this.heights] = [0, 1, 2].map(() => new Float64Array(count));
    [this.byStart, this.byEnd] = [indices(count), indices(count)];
    [this.times, this.loads] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  }

  /** Works out the steps from the blocks, and returns the work done. */
  build(): number {
    const { starts, ends, heights, times, loads, byStart, byEnd } = this;
    const work = sortByKey(byStart, starts) + sortByKey(byEnd, ends);
    const count = heights.length;
    let step = -1;
    let load = 0;
    this.peak = 0;
    for (let started = 0, ended = 0; ended < count; ) {
      const isStart = started < count && starts[byStart[started]] < ends[byEnd[ended]];
      const block = isStart ? byStart[started++] : byEnd[ended++];
      if (heights[block] === 0) continue;
      const time = isStart ? starts[block] : ends[block];
      load = isStart ? load + heights[block] : load - heights[block];
      if (step < 0 || times[step] !== time) times[++step] = time;
      loads[step] = load;
      if (load <= this.peak) continue;
      this.peak = load;
      this.peakBlock = block;
    }
    this.stepCount = Math.max(step, 0);
    return work;
  }

  /** The first step that ends after a time, or `stepCount` if none does. */
  stepReaching(time: number): number {
    let low = 0;
    for (let high = this.stepCount; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.times[middle + 1] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The load of a step without one block. */
  loadWithout(step: number, block: number): number {
    const time = this.times[step];
    return this.starts[block] <= time && time < this.ends[block]
      ? this.loads[step] - this.heights[block]
      : this.loads[step];
  }
}
