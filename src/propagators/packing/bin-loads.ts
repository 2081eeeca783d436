import type { Integers } from "../../core/integer.js";
import { bitsBelow, lowestBit, withoutLowest } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { LINEAR, ON_ANY, ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";

/** An item is the variable for its bin, whose values count from `first`. No two are the same, and the largest come first. */
export interface Bins {
  readonly items: readonly Variable[];
  readonly sizes: Integers;
  readonly loads: readonly Variable[];
  readonly first: number;
}

// A hint is four times the bin, plus the rule.
const LOAD_RAISED = 0;
const LOAD_LOWERED = 1;
const TOO_LARGE = 2;
const NEEDED = 3;

// What is trailed for each bin. The two sizes are long.
/** The size of the items that are in it. */
const PACKED = 0;
/** The size of the items that cannot be in it. */
const BARRED = 2;
/** How many items, from the largest on, have been kept out if they were not in, and put in if they could be. */
const TESTED_FOR_ROOM = 4;
const TESTED_FOR_NEED = 5;
const PER_BIN = 6;

/**
 * Each bin's load lies between what is in it and what could be. An item stays out of a bin that has no room for it, and
 * goes into one that cannot do without it. That is a sum for each bin, with no Boolean for each item and bin.
 */
export class BinLoads extends Propagator {
  readonly total: number;
  private readonly tallies: number;
  /** Trailed, by item: whether it is counted as packed, and words with a bit for each bin that counts it as barred. */
  private readonly isPacked: number;
  private readonly barred: number;
  private readonly words: number;

  constructor(
    engine: Engine,
    readonly bins: Bins,
  ) {
    super(engine);
    this.total = bins.sizes.reduce((total, size) => total + size, 0);
    this.words = Math.ceil(bins.loads.length / 32);
    this.tallies = engine.trailed.allocate(PER_BIN * bins.loads.length);
    this.isPacked = engine.trailed.allocate(bins.items.length);
    this.barred = engine.trailed.allocate(this.words * bins.items.length);
  }

  override get priority(): number {
    return LINEAR;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.bins.items) on.wake(x, ON_ANY);
    for (const x of this.bins.loads) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { items, loads } = this.bins;
    for (let item = 0; item < items.length; item++) {
      if (this.engine.trailed.values[this.isPacked + item] === 0) this.count(item);
    }
    this.engine.fuel -= items.length + 3 * loads.length;
    for (let bin = 0; bin < loads.length; bin++) if (!this.prune(bin)) return false;
    return true;
  }

  /** Brings the tallies up to date with an item's domain. */
  private count(item: number): void {
    const { store, trailed } = this.engine;
    const { items, sizes, loads, first } = this.bins;
    const x = items[item];
    this.engine.fuel -= this.words;
    for (let word = 0; word < this.words; word++) {
      const address = this.barred + this.words * item + word;
      const barred = ~store.window(x, first + 32 * word) & bitsBelow(loads.length - 32 * word);
      let news = barred & ~trailed.values[address];
      if (news !== 0) trailed.set(address, barred);
      for (; news !== 0; news = withoutLowest(news)) this.tally(32 * word + lowestBit(news), BARRED, sizes[item]);
    }
    const bin = store.min(x) - first;
    if (!store.isFixed(x) || bin < 0 || bin >= loads.length) return;
    trailed.set(this.isPacked + item, 1);
    this.tally(bin, PACKED, sizes[item]);
  }

  private tally(bin: number, field: number, size: number): void {
    const { trailed } = this.engine;
    const address = this.tallies + PER_BIN * bin + field;
    trailed.setLong(address, trailed.longAt(address) + size);
    this.engine.fuel--;
  }

  private prune(bin: number): boolean {
    const { store, trailed } = this.engine;
    const { items, sizes, loads, first } = this.bins;
    const at = this.tallies + PER_BIN * bin;
    const load = loads[bin];
    const packed = this.packedIn(bin);
    const possible = this.total - trailed.longAt(at + BARRED);
    if (!store.setMin(load, packed, 4 * bin + LOAD_RAISED)) return false;
    if (!store.setMax(load, possible, 4 * bin + LOAD_LOWERED)) return false;
    if (packed === possible) return true;
    let item = trailed.values[at + TESTED_FOR_ROOM];
    for (const room = store.max(load) - packed; item < items.length && sizes[item] > room; item++) {
      if (this.isOpen(item, bin) && !store.remove(items[item], first + bin, 4 * bin + TOO_LARGE)) return false;
    }
    this.advance(at + TESTED_FOR_ROOM, item);
    item = trailed.values[at + TESTED_FOR_NEED];
    for (const spare = possible - store.min(load); item < items.length && sizes[item] > spare; item++) {
      if (this.isOpen(item, bin) && !store.assign(items[item], first + bin, 4 * bin + NEEDED)) return false;
    }
    this.advance(at + TESTED_FOR_NEED, item);
    return true;
  }

  packedIn(bin: number): number {
    return this.engine.trailed.longAt(this.tallies + PER_BIN * bin + PACKED);
  }

  /** Whether a bin's tallies count an item as neither packed nor barred. */
  isOpen(item: number, bin: number): boolean {
    const { values } = this.engine.trailed;
    const barred = values[this.barred + this.words * item + (bin >> 5)];
    return values[this.isPacked + item] === 0 && ((barred >> (bin & 31)) & 1) === 0;
  }

  private advance(address: number, item: number): void {
    const { trailed } = this.engine;
    this.engine.fuel -= item - trailed.values[address];
    if (item !== trailed.values[address]) trailed.set(address, item);
  }

  override explain(reason: Reason, hint: number): void {
    const bin = hint >> 2;
    const rule = hint & 3;
    const load = this.bins.loads[bin];
    const { total } = this;
    if (rule === LOAD_RAISED) this.blame(reason, bin, PACKED, reason.high, NONE);
    else if (rule === LOAD_LOWERED) this.blame(reason, bin, BARRED, total - reason.low, NONE);
    else {
      const item = this.itemOf(reason.subject);
      if (rule === TOO_LARGE) reason.atMost(load, this.blame(reason, bin, PACKED, reason.max(load), item) - 1);
      else reason.atLeast(load, total - this.blame(reason, bin, BARRED, total - reason.min(load), item) + 1);
    }
  }

  private itemOf(x: Variable): number {
    let item = 0;
    while (this.bins.items[item] !== x) item++;
    return item;
  }

  /** Names the largest items that were packed, or barred, until with one that is supposed to be they pass a limit. */
  private blame(reason: Reason, bin: number, field: number, limit: number, supposed: number): number {
    const { store } = this;
    const { items, sizes, first } = this.bins;
    const value = first + bin;
    let size = supposed === NONE ? 0 : sizes[supposed];
    for (let item = 0; item < items.length && size <= limit; item++) {
      const x = items[item];
      // Domains only shrink, and the present is cheaper to read than the past.
      if (item === supposed || store.has(x, value) !== (field === PACKED)) continue;
      if (field === PACKED ? !reason.isFixed(x) : (reason.window(x, value) & 1) !== 0) continue;
      if (field === PACKED) reason.bounds(x);
      else reason.lacks(x, value, 1);
      size += sizes[item];
    }
    this.engine.fuel -= 2 * items.length;
    return size;
  }
}
