import type { Int } from "../../core/integer.js";
import { countBits } from "../../engine/bits.js";
import type { Engine } from "../../engine/engine.js";
import { type Condition, not } from "../../engine/literal.js";
import { LINEAR, Propagator, type Subscriber } from "../../engine/propagator.js";

/** A word's sign bit stays set, so that the engine's counting wakes the row at every change. */
export const BITS_PER_WORD = 31;
export const POSITIONS = 2 ** BITS_PER_WORD - 1;

/**
 * Mirrors a vector of conditions as trailed bits, and wakes those who read them. It constrains nothing.
 * Each pair of words tells which conditions can still fail, and which can still hold.
 */
export class BitRow extends Propagator {
  readonly words: number;
  readonly address: number;
  /** The positions that were open at the start. */
  readonly open: readonly number[];
  /** Trailed: how many were open when it last ran. */
  private readonly openCount: Int;
  private readonly readers: Propagator[] = [];
  /** For each reader, the addresses of its other row's `openCount` and of its deadline. */
  private readonly alarms: Int[] = [];

  /** From `fewest` to `most` of the conditions hold in any solution. */
  constructor(
    engine: Engine,
    readonly conditions: readonly Condition[],
    readonly fewest: number,
    readonly most: number,
  ) {
    super(engine);
    const { store, trailed } = engine;
    this.words = Math.ceil(conditions.length / BITS_PER_WORD);
    this.address = trailed.allocate(2 * this.words, ~POSITIONS);
    this.open = [...conditions.keys()].filter((i) => !store.holds(conditions[i]) && !store.fails(conditions[i]));
    this.openCount = trailed.allocate(1, this.open.length);
    conditions.forEach((condition, i) => {
      if (!store.holds(condition)) trailed.values[this.addressOf(i)] |= 1 << (i % BITS_PER_WORD);
      if (!store.fails(condition)) trailed.values[this.addressOf(i) + 1] |= 1 << (i % BITS_PER_WORD);
    });
  }

  /** Most branches fail on something cheaper first, and then its readers cost nothing. */
  override get priority(): number {
    return LINEAR;
  }

  /** Wakes a propagator whenever this row and another have fewer open conditions than the integer at `deadline`. */
  addReader(reader: Propagator, other: BitRow, deadline: number): void {
    this.readers.push(reader);
    this.alarms.push(other.openCount, deadline);
  }

  subscribe(on: Subscriber): void {
    for (const i of this.open) {
      on.count(not(this.conditions[i]), this.addressOf(i), 1 << (i % BITS_PER_WORD));
      on.count(this.conditions[i], this.addressOf(i) + 1, 1 << (i % BITS_PER_WORD));
    }
  }

  /** Another row's count may be out of date, but then that row is waiting to run. */
  propagate(): boolean {
    const { readers, alarms, address, engine } = this;
    const { values } = engine.trailed;
    let open: Int = 0;
    for (let at: Int = address, end = address + 2 * this.words; at < end; at += 2)
      open += countBits(values[at] & values[at + 1] & POSITIONS);
    engine.trailed.set(this.openCount, open);
    for (let i: Int = 0; i < readers.length; i++)
      if (open + values[alarms[2 * i]] < values[alarms[2 * i + 1]]) engine.queue.schedule(readers[i].id);
    engine.fuel -= readers.length >> 1;
    return true;
  }

  private addressOf(position: number): number {
    return this.address + 2 * Math.floor(position / BITS_PER_WORD);
  }
}
