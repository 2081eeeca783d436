import type { Real } from "../../core/integer.js";
import { NONE } from "../../engine/cells.js";
import { grown } from "../../engine/int-list.js";

const DECAY = 0.95;
const RESCALE_ABOVE = 1e100;

/** A binary heap of numbered items, the most active on top. Recent bumps count for more than old ones. */
export class ActivityHeap {
  private activities: Float64Array;
  private heap: Int32Array;
  /** Where each item is in the heap, or NONE. */
  private places: Int32Array;
  private count: number;
  private size: number;
  private increment: Real = 1;

  /** It starts with `count` items, in order. */
  constructor(count: number) {
    this.activities = new Float64Array(count).map((_, item) => 1e-6 * (1 - item / count));
    this.heap = new Int32Array(count).map((_, item) => item);
    this.places = this.heap.slice();
    this.count = this.size = count;
  }

  /** Makes more items, which are not in the heap until they are pushed. Returns the first. @script */
  extend(more: number): number {
    const first = this.count;
    this.count += more;
    if (this.count > this.places.length) {
      this.heap = grown(this.heap, this.count);
      this.places = grown(this.places, this.count);
      const activities = new Float64Array(this.places.length);
      activities.set(this.activities);
      this.activities = activities;
    }
    this.places.fill(NONE, first, this.count);
    return first;
  }

  top(): number {
    return this.size === 0 ? NONE : this.heap[0];
  }

  pop(): void {
    const { heap, places, activities } = this;
    places[heap[0]] = NONE;
    const size = --this.size;
    if (size === 0) return;
    const item = heap[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activities[item]) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(item, place);
  }

  push(item: number): void {
    if (this.places[item] === NONE) this.raise(item, this.size++);
  }

  bump(item: number): void {
    this.activities[item] += this.increment;
    if (this.places[item] !== NONE) this.raise(item, this.places[item]);
  }

  /** Makes all bumps so far count for a little less. */
  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    for (let item = 0; item < this.count; item++) this.activities[item] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  private raise(item: number, from: number): void {
    const { heap, activities } = this;
    let place = from;
    for (; place > 0 && activities[item] > activities[heap[(place - 1) >> 1]]; place = (place - 1) >> 1) {
      this.put(heap[(place - 1) >> 1], place);
    }
    this.put(item, place);
  }

  private put(item: number, place: number): void {
    this.heap[place] = item;
    this.places[item] = place;
  }
}
