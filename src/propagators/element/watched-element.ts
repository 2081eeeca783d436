import type { Int } from "../../core/integer.js";
import { highestBit, lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { NO_EVENTS, ON_ANY, type Subscriber } from "../../engine/propagator.js";
import { ROW } from "../../engine/rows.js";
import { INDEX_FILTERED, type Lookup, LookupPropagator, RESULT_FILTERED } from "./element.js";
import type { EntrySupports, LossListener } from "./entry-supports.js";

/** Each of some items watches one target, and each target has a chain of its watchers. At first all watch one. */
class Watches {
  readonly targets: Int32Array;
  readonly firsts: Int32Array;
  readonly nexts: Int32Array;
  private readonly previous: Int32Array;

  constructor(items: number, targets: number, initial: number) {
    this.targets = new Int32Array(items).fill(initial);
    this.firsts = new Int32Array(targets).fill(NONE);
    this.firsts[initial] = 0;
    this.nexts = new Int32Array(items);
    this.previous = new Int32Array(items);
    for (let item = 0; item < items; item++) {
      this.nexts[item] = item + 1 < items ? item + 1 : NONE;
      this.previous[item] = item - 1;
    }
  }

  move(item: number, target: number): void {
    const { targets, firsts, nexts, previous } = this;
    const [before, after] = [previous[item], nexts[item]];
    if (before === NONE) firsts[targets[item]] = after;
    else nexts[before] = after;
    if (after !== NONE) previous[after] = before;
    if (firsts[target] !== NONE) previous[firsts[target]] = item;
    nexts[item] = firsts[target];
    previous[item] = NONE;
    firsts[target] = item;
    targets[item] = target;
  }
}

/**
 * Domain consistency for a lookup in a long vector, at a cost only for what changes. Each position watches a value that
 * its entry shares with the result, and each value a position that offers it. Backtracking leaves the watches valid.
 * No variable is wide, and the result lies within the range of the supports.
 */
export class WatchedElement extends LookupPropagator implements LossListener {
  private readonly valueWatches: Watches;
  private readonly positionWatches: Watches;
  /** Trailed: the positions and the values as the last run saw them. */
  private readonly seenPositions: number;
  private readonly seenValues: number;
  /** Trailed: 1 once every watch has been checked. */
  private readonly hasRun: number;
  /** The one or the other as they are. */
  private readonly current: Int32Array;

  constructor(
    engine: Engine,
    lookup: Lookup,
    private readonly supports: EntrySupports,
  ) {
    super(engine, lookup);
    const { store } = engine;
    const { entries, index, first, result } = lookup;
    this.positionWatches = new Watches(entries.length, supports.span, store.max(result) - supports.base);
    this.valueWatches = new Watches(supports.span, entries.length, store.max(index) - first);
    this.seenPositions = this.remember(index, first, entries.length);
    this.seenValues = this.remember(result, supports.base, supports.span);
    supports.addListener(this, result);
    this.hasRun = engine.trailed.allocate(1);
    this.current = new Int32Array(wordsFor(Math.max(entries.length, supports.span)));
  }

  private remember(x: Variable, from: number, count: number): number {
    const { trailed } = this.engine;
    const address = trailed.allocate(wordsFor(count));
    this.store.readWindows(x, from, trailed.values, address, address + wordsFor(count));
    return address;
  }

  /** A position that goes offered no value, and a value that goes was offered by no position. */
  override get idempotent(): boolean {
    return this.isUnaliased;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.index, ON_ANY);
    on.wake(this.result, ON_ANY);
    for (const entry of this.entries) on.wake(entry, NO_EVENTS);
  }

  /** @inline */
  onLoss(position: Int, value: Int): boolean {
    const isWatched = this.positionWatches.targets[position] === value || this.valueWatches.targets[value] === position;
    if (!isWatched) return true;
    this.store.cause = this.id;
    return this.review(position);
  }

  private review(position: number): boolean {
    const { store } = this;
    if (!store.has(this.index, this.first + position)) return true;
    const holds = store.has(this.entries[position], this.supports.base + this.positionWatches.targets[position]);
    return (holds || this.supportPosition(position)) && this.reviewWatchersOf(position);
  }

  propagate(): boolean {
    const { store, index, first, entries } = this;
    const { trailed } = this.engine;
    if (trailed.values[this.hasRun] === 0) {
      trailed.set(this.hasRun, 1);
      this.engine.fuel -= 4 * entries.length;
      for (let position = 0; position < entries.length; position++) if (!this.review(position)) return false;
    }
    if (!this.reviewLosses()) return false;
    return !store.isFixed(index) || this.narrowEntry(entries[store.min(index) - first]);
  }

  /** Moves the watches that rested on what the index and the result have lost. @inline */
  private reviewLosses(): boolean {
    const { store, index, first, result, entries, positionWatches, current } = this;
    const { base, span } = this.supports;
    this.engine.fuel -= (entries.length + span) >> 4;
    store.readWindows(index, first, current, 0, (entries.length + 31) >> 5);
    for (let word = 0; 32 * word < entries.length; word++) {
      for (let rest = this.lost(this.seenPositions, word); rest !== 0; rest = withoutLowest(rest)) {
        if (!this.reviewWatchersOf(32 * word + lowestBit(rest))) return false;
      }
    }
    store.readWindows(result, base, current, 0, (span + 31) >> 5);
    for (let word = 0; 32 * word < span; word++) {
      for (let rest = this.lost(this.seenValues, word); rest !== 0; rest = withoutLowest(rest)) {
        for (let position = positionWatches.firsts[32 * word + lowestBit(rest)]; position !== NONE; ) {
          const next = positionWatches.nexts[position];
          if (store.has(index, first + position) && !this.supportPosition(position)) return false;
          position = next;
        }
      }
    }
    return true;
  }

  /** What one word of `current` has lost since it was last asked about. */
  private lost(seen: number, word: number): number {
    const { trailed } = this.engine;
    const before = trailed.values[seen + word];
    const lost = before & ~this.current[word];
    if (lost !== 0) trailed.set(seen + word, before ^ lost);
    return lost;
  }

  /** Finds other positions for the values that this one no longer offers. */
  private reviewWatchersOf(position: number): boolean {
    const { store, valueWatches } = this;
    const { base } = this.supports;
    const isReachable = store.has(this.index, this.first + position);
    for (let value = valueWatches.firsts[position]; value !== NONE; this.engine.fuel -= 2) {
      const next = valueWatches.nexts[value];
      const isOffered = isReachable && store.has(this.entries[position], base + value);
      if (!isOffered && store.has(this.result, base + value) && !this.supportValue(value)) return false;
      value = next;
    }
    return true;
  }

  private supportValue(value: number): boolean {
    const { store, index, first } = this;
    const { base, positions } = this.supports;
    const { starts, items } = positions;
    for (let row = starts[value]; row < starts[value + 1]; row += ROW, this.engine.fuel--) {
      if (!store.has(index, first + items[row]) || !store.has(items[row + 1], base + value)) continue;
      this.valueWatches.move(value, items[row]);
      return true;
    }
    return store.remove(this.result, base + value, RESULT_FILTERED);
  }

  private supportPosition(position: number): boolean {
    const { store, result } = this;
    const entry = this.entries[position];
    const last = Math.min(store.max(entry), store.max(result));
    for (let from = Math.max(store.min(entry), store.min(result)); from <= last; from += 32, this.engine.fuel -= 2) {
      const common = store.window(entry, from) & store.window(result, from);
      if (common === 0) continue;
      this.positionWatches.move(position, from + highestBit(common) - this.supports.base);
      return true;
    }
    this.engine.fuel -= 2;
    return store.remove(this.index, this.first + position, INDEX_FILTERED);
  }
}
