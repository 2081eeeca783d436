import { FAR } from "../../core/integer.js";
import { highestBit, lowestBit, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";

// A hint is eight times the segment concerned, plus the rule.
const SEGMENT_RAISED = 0;
const SEGMENT_LOWERED = 1;
const SEGMENT_EMPTY = 2;
const VALUE_RAISED = 3;
const VALUE_LOWERED = 4;
const VALUES_REMOVED = 5;

const OF_VALUE = 0;
const OF_SEGMENT = 1;

/** The number of the last of some ascending starts that is at or below a value. */
export function segmentAt(starts: readonly number[], value: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * The integers from `starts[0]` up are cut into segments, and `segment` is the number of the one that holds
 * `x + offset`. It stands in for x where values are far apart, or where only some are told apart, so that a table or a
 * graph can work on a few consecutive numbers. Domain consistent, at a cost only for what changes.
 */
export class Segments extends Propagator {
  constructor(
    engine: Engine,
    readonly x: Variable,
    readonly offset: number,
    readonly starts: readonly number[],
    readonly segment: Variable,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    on.tell(this.x, ON_ANY, OF_VALUE);
    on.tell(this.segment, ON_ANY, OF_SEGMENT);
  }

  /** Catches up with what x lost before anybody was told. */
  propagate(): boolean {
    return this.dropEmpty(this.store.min(this.segment), this.store.max(this.segment));
  }

  override onChange(index: number, change: number): boolean {
    const { store } = this;
    const lost = store.lostIn(change);
    const base = lost === 0 ? 0 : store.baseIn(change);
    this.engine.fuel -= 8;
    return index === OF_VALUE ? this.followValue(base, lost) : this.followSegment(base, lost);
  }

  private followValue(base: number, lost: number): boolean {
    const { store, x, segment } = this;
    return (
      store.setMin(segment, this.segmentOf(store.min(x)), SEGMENT_RAISED) &&
      store.setMax(segment, this.segmentOf(store.max(x)), SEGMENT_LOWERED) &&
      (lost === 0 || this.dropEmpty(this.segmentOf(base + lowestBit(lost)), this.segmentOf(base + highestBit(lost))))
    );
  }

  private followSegment(base: number, lost: number): boolean {
    const { store, x, segment } = this;
    if (!store.setMin(x, this.lowOf(store.min(segment)), VALUE_RAISED)) return false;
    if (!store.setMax(x, this.highOf(store.max(segment)), VALUE_LOWERED)) return false;
    for (let rest = lost; rest !== 0; rest = withoutLowest(rest)) {
      const number = base + lowestBit(rest);
      if (!store.removeRange(x, this.lowOf(number), this.highOf(number), 8 * number + VALUES_REMOVED)) return false;
    }
    return true;
  }

  private dropEmpty(first: number, last: number): boolean {
    const { store, x, segment } = this;
    for (let number = first; number <= last; number++) {
      if (!store.has(segment, number) || store.hasAnyOf(x, this.lowOf(number), this.highOf(number))) continue;
      if (!store.remove(segment, number, 8 * number + SEGMENT_EMPTY)) return false;
    }
    return true;
  }

  private segmentOf(value: number): number {
    return segmentAt(this.starts, value + this.offset);
  }

  private lowOf(number: number): number {
    return this.starts[number] - this.offset;
  }

  private highOf(number: number): number {
    return number + 1 < this.starts.length ? this.lowOf(number + 1) - 1 : FAR;
  }

  override explain(reason: Reason, hint: number): void {
    const { x, segment } = this;
    const number = hint >> 3;
    const rule = hint & 7;
    if (rule === SEGMENT_RAISED) reason.atLeast(x, this.lowOf(reason.high + 1));
    else if (rule === SEGMENT_LOWERED) reason.atMost(x, this.lowOf(reason.low) - 1);
    else if (rule === SEGMENT_EMPTY) reason.lacksRange(x, this.lowOf(number), this.highOf(number));
    else if (rule === VALUE_RAISED) reason.atLeast(segment, this.segmentOf(reason.high) + 1);
    else if (rule === VALUE_LOWERED) reason.atMost(segment, this.segmentOf(reason.low) - 1);
    else reason.lacks(segment, number, 1);
  }
}
