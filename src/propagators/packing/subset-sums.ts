import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, Propagator, type Subscriber } from "../../engine/propagator.js";
import type { BinLoads } from "./bin-loads.js";

/** A bin with more room than this is left until it is fuller. */
const MAX_ROOM = 4096;
/** Items are tested against a bin whose load has at most this many values left. */
const TIGHT = 32;

// A hint is four times the bin, plus the rule.
const LOWERED = 0;
const RAISED = 1;
const MISFIT = 2;

/**
 * Knapsack reasoning: what a bin has yet to take is the sum of some items that may still go there. The room that no such
 * sum can fill is wasted, which the total of the loads passes on to the other bins.
 */
export class SubsetSums extends Propagator {
  /** A bit for each sum, up to a bin's room. */
  private readonly sums: Int32Array;

  constructor(
    engine: Engine,
    /** It runs first, so its tallies are up to date. */
    private readonly contents: BinLoads,
  ) {
    super(engine);
    this.sums = new Int32Array((Math.min(contents.total, MAX_ROOM) >> 5) + 1);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    this.contents.subscribe(on);
  }

  propagate(): boolean {
    const { loads } = this.contents.bins;
    this.engine.fuel -= loads.length;
    for (let bin = 0; bin < loads.length; bin++) if (!this.prune(bin)) return false;
    return true;
  }

  private prune(bin: number): boolean {
    const { store, contents } = this;
    const { sizes, loads } = contents.bins;
    const packed = contents.packedIn(bin);
    let room = store.max(loads[bin]) - packed;
    let need = store.min(loads[bin]) - packed;
    if (room <= 0 || room >= 32 * this.sums.length || need < 0) return true;
    const isTight = need > 0 && room - need < TIGHT;
    this.sums.fill(0, 0, (room >> 5) + 1);
    this.sums[0] = 1;
    for (let item = sizes.length - 1; item >= 0 && sizes[item] <= room; item--) {
      this.engine.fuel--;
      if (!contents.isOpen(item, bin)) continue;
      this.include(sizes[item], room);
      if (!isTight && this.isSum(room) && this.isSum(need)) return true;
    }
    while (!this.isSum(room)) room--;
    if (!store.setMax(loads[bin], packed + room, 4 * bin + LOWERED)) return false;
    while (!this.isSum(need)) need++;
    if (!store.setMin(loads[bin], packed + need, 4 * bin + RAISED)) return false;
    return !isTight || this.removeMisfits(bin, need, room);
  }

  /** Keeps out each item that no sum makes up to what the bin needs. It is among the sums itself, which only spares more. */
  private removeMisfits(bin: number, need: number, room: number): boolean {
    const { store, contents } = this;
    const { items, sizes, first } = contents.bins;
    for (let item = sizes.length - 1; item >= 0 && sizes[item] < need; item--) {
      if (!contents.isOpen(item, bin)) continue;
      let filled = need;
      while (filled <= room && !this.isSum(filled - sizes[item])) filled++;
      this.engine.fuel -= 2;
      if (filled > room && !store.remove(items[item], first + bin, 4 * bin + MISFIT)) return false;
    }
    return true;
  }

  private isSum(sum: number): boolean {
    return ((this.sums[sum >> 5] >> (sum & 31)) & 1) !== 0;
  }

  /** Adds a size to each sum so far, from the top down, so that it is added only once. */
  private include(size: number, room: number): void {
    const { sums } = this;
    const words = size >> 5;
    const shift = size & 31;
    for (let word = room >> 5; word >= words; word--) {
      const carried = word > words ? (sums[word - words - 1] >>> 1) >>> (31 - shift) : 0;
      sums[word] |= (sums[word - words] << shift) | carried;
    }
    this.engine.fuel -= (room >> 5) + 1 - words;
  }

  /** The load's old bounds, the items that were in the bin, and those that were not, unless they are too large to matter. */
  override explain(reason: Reason, hint: number): void {
    const { store } = this;
    const { items, sizes, loads, first } = this.contents.bins;
    const load = loads[hint >> 2];
    const value = first + (hint >> 2);
    const rule = hint & 3;
    let room = rule === RAISED ? reason.high : reason.max(load);
    if (rule !== RAISED) reason.atMost(load, room);
    if (rule !== LOWERED) reason.atLeast(load, reason.min(load));
    for (let item = 0; item < items.length; item++) {
      if (!store.has(items[item], value) || !reason.isFixed(items[item])) continue;
      reason.bounds(items[item]);
      room -= sizes[item];
    }
    for (let item = items.length - 1; item >= 0 && sizes[item] <= room; item--) {
      const x = items[item];
      if (!store.has(x, value) && (reason.window(x, value) & 1) === 0) reason.lacks(x, value, 1);
    }
    this.engine.fuel -= 3 * items.length;
  }
}
