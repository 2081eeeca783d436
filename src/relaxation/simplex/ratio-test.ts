import { NONE } from "../../engine/cells.js";

/** How far a reduced cost may stray to the wrong side of 0. */
export const DUAL_TOLERANCE = 1e-9;

/**
 * Picks the variable that enters the basis. As the dual step grows, the reduced cost of one candidate after another
 * changes sign. Each is flipped to its other bound for as long as that leaves some of the infeasibility (Fourer's long
 * step), and of those that come at nearly the same point, the largest pivot is taken (Harris).
 */
export class RatioTest {
  /** After `choose`, the variables that change bounds. */
  readonly flips: number[] = [];
  /** The candidates, in a heap by the length of their steps. */
  private readonly heap: Int32Array;
  private readonly steps: Float64Array;
  private size = 0;

  constructor(variableCount: number) {
    this.heap = new Int32Array(variableCount);
    this.steps = new Float64Array(variableCount);
  }

  offer(variable: number, step: number): void {
    this.heap[this.size] = variable;
    this.steps[this.size++] = step;
  }

  /** Returns NONE if all the candidates together cannot remove the infeasibility. */
  choose(infeasibility: number, pivots: Float64Array, low: Float64Array, high: Float64Array): number {
    const { flips, steps } = this;
    for (let at = (this.size >> 1) - 1; at >= 0; at--) this.sink(at);
    flips.length = 0;
    for (let left = infeasibility; this.size > 0; ) {
      const passed = flips.length;
      let best = this.heap[0];
      for (let reach = Infinity; this.size > 0 && steps[0] <= reach; ) {
        const variable = this.heap[0];
        const pivot = Math.abs(pivots[variable]);
        reach = Math.min(reach, steps[0] + DUAL_TOLERANCE / pivot);
        left -= pivot * (high[variable] - low[variable]);
        if (pivot > Math.abs(pivots[best])) best = variable;
        flips.push(variable);
        this.pop();
      }
      if (left > 0 && flips.length > passed) continue;
      flips.length = passed;
      this.size = 0;
      return best;
    }
    return NONE;
  }

  private pop(): void {
    this.heap[0] = this.heap[--this.size];
    this.steps[0] = this.steps[this.size];
    this.sink(0);
  }

  private sink(from: number): void {
    const { heap, steps, size } = this;
    const variable = heap[from];
    const step = steps[from];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && steps[child + 1] < steps[child]) child++;
      if (steps[child] >= step) break;
      heap[at] = heap[child];
      steps[at] = steps[child];
      at = child;
    }
    heap[at] = variable;
    steps[at] = step;
  }
}
