import { NONE } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import { ActivityHeap } from "./activity-heap.js";

/** Things to branch on, by their activity. Those found decided leave the heap until search backtracks past them. */
export abstract class Ranking {
  protected readonly heap: ActivityHeap;
  private readonly popped = new IntList();
  /** Trailed: how many of those are still decided. */
  private readonly poppedCount: number;

  constructor(
    protected readonly engine: Engine,
    count: number,
  ) {
    this.heap = new ActivityHeap(count);
    this.poppedCount = engine.trailed.allocate(1);
  }

  protected abstract isOpen(item: number): boolean;

  /** The most active open item, or NONE. */
  protected top(): number {
    const { heap, popped, engine } = this;
    const decided = engine.trailed.values[this.poppedCount];
    engine.fuel -= 10 + 8 * (popped.length - decided);
    while (popped.length > decided) heap.push(popped.pop());
    for (; heap.top() !== NONE && !this.isOpen(heap.top()); heap.pop()) popped.push(heap.top());
    if (popped.length !== decided) engine.trailed.set(this.poppedCount, popped.length);
    return heap.top();
  }
}
