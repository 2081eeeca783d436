import { NONE } from "../engine/cells.js";

const DECAY = 0.95;
const RESCALE_ABOVE = 1e100;

/** A binary heap of items `0..n-1`, the most active on top. Recent bumps count for more than old ones. */
export class ActivityHeap {
  private readonly activities: Float64Array;
  private readonly heap: Int32Array;
  private readonly places: Int32Array;
  private size: number;
  private increment = 1;

  /** At first the items are in order. Those below `favoured` stay above all others, whatever their activity. */
  constructor(
    count: number,
    private readonly favoured: number,
  ) {
    this.activities = new Float64Array(count).map((_, item) => 1e-6 * (1 - item / count));
    this.heap = new Int32Array(count).map((_, item) => item);
    this.places = this.heap.slice();
    this.size = count;
  }

  top(): number {
    return this.size === 0 ? NONE : this.heap[0];
  }

  pop(): void {
    const { heap } = this;
    this.places[heap[0]] = NONE;
    const item = heap[--this.size];
    if (this.size === 0) return;
    let place = 0;
    for (let child = 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.outranks(heap[child + 1], heap[child])) child++;
      if (!this.outranks(heap[child], item)) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(item, place);
  }

  /** Puts back an item that was popped. */
  push(item: number): void {
    this.raise(item, this.size++);
  }

  bump(item: number): void {
    this.activities[item] += this.increment;
    if (this.places[item] !== NONE) this.raise(item, this.places[item]);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    for (let item = 0; item < this.activities.length; item++) this.activities[item] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  private raise(item: number, from: number): void {
    let place = from;
    for (; place > 0 && this.outranks(item, this.heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      this.put(this.heap[(place - 1) >> 1], place);
    }
    this.put(item, place);
  }

  private outranks(a: number, b: number): boolean {
    if (a < this.favoured !== b < this.favoured) return a < b;
    return this.activities[a] > this.activities[b];
  }

  private put(item: number, place: number): void {
    this.heap[place] = item;
    this.places[item] = place;
  }
}
