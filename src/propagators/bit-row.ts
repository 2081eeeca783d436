import type { Engine } from "../engine/engine.js";
import { type Condition, not } from "../engine/literal.js";
import { Propagator, type Subscriber } from "../engine/propagator.js";

/** A word's sign bit stays clear, so that the engine's counting never wakes anybody. */
export const BITS_PER_WORD = 31;

/**
 * Mirrors a vector of conditions in memory as bits, for others to read. It constrains nothing.
 * Each pair of words tells which conditions can still fail, and which can still hold.
 */
export class BitRow extends Propagator {
  readonly words: number;
  readonly address: number;
  /** The positions that were open at the start. */
  readonly open: readonly number[];

  /** From `fewest` to `most` of the conditions hold in any solution. */
  constructor(
    engine: Engine,
    readonly conditions: readonly Condition[],
    readonly fewest: number,
    readonly most: number,
  ) {
    super(engine);
    this.words = Math.ceil(conditions.length / BITS_PER_WORD);
    this.address = engine.memory.allocate(2 * this.words);
    const { store, memory } = engine;
    this.open = [...conditions.keys()].filter((i) => !store.holds(conditions[i]) && !store.fails(conditions[i]));
    conditions.forEach((condition, i) => {
      if (!store.holds(condition)) memory.values[this.addressOf(i)] |= 1 << (i % BITS_PER_WORD);
      if (!store.fails(condition)) memory.values[this.addressOf(i) + 1] |= 1 << (i % BITS_PER_WORD);
    });
  }

  subscribe(on: Subscriber): void {
    for (const i of this.open) {
      on.count(not(this.conditions[i]), this.addressOf(i), 1 << (i % BITS_PER_WORD));
      on.count(this.conditions[i], this.addressOf(i) + 1, 1 << (i % BITS_PER_WORD));
    }
  }

  propagate(): boolean {
    return true;
  }

  private addressOf(position: number): number {
    return this.address + 2 * Math.floor(position / BITS_PER_WORD);
  }
}
