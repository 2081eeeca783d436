import type { Int } from "../../core/integer.js";
import { lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import { type Rows, RowsBuilder } from "../../engine/rows.js";

export interface LossListener {
  /** Hears that an entry has lost a value, which is counted from the base. Returns false on a conflict. */
  onLoss(position: Int, value: Int): boolean;
}

/**
 * The values that the entries of a vector have between them. It constrains nothing, but works out once what an entry
 * has lost, and passes that on to the lookups in the vector.
 */
export class EntrySupports extends Propagator {
  readonly base: number;
  readonly span: number;
  /** By value, counted from the base, the positions whose entries had it at the start. */
  readonly positions: Rows;
  /** By value, the lookups whose results may have it. */
  private readonly listeners: LossListener[][];
  private readonly words: number;
  /** Trailed: each entry's values as the lookups know them. */
  private readonly seen: number;

  /** The range must take in the entries' values. */
  constructor(
    engine: Engine,
    private readonly entries: readonly Variable[],
    low: number,
    high: number,
  ) {
    super(engine);
    const { store, trailed } = engine;
    this.base = low;
    this.span = high - low + 1;
    this.words = wordsFor(this.span);
    this.seen = trailed.allocate(entries.length * this.words);
    const rows = new RowsBuilder();
    // The last come first, because search tends to fix the first entries first.
    for (let i = entries.length - 1; i >= 0; i--) {
      const address = this.seen + i * this.words;
      store.readWindows(entries[i], low, trailed.values, address, address + this.words);
      for (let word = 0; word < this.words; word++) {
        for (let rest = trailed.values[address + word]; rest !== 0; rest = withoutLowest(rest))
          rows.add(32 * word + lowestBit(rest), i, entries[i], 0, 0);
      }
    }
    this.positions = rows.build(this.span);
    this.listeners = Array.from({ length: this.span }, () => []);
  }

  addListener(listener: LossListener, result: Variable): void {
    for (let value = 0; value < this.span; value++)
      if (this.store.has(result, this.base + value)) this.listeners[value].push(listener);
  }

  subscribe(on: Subscriber): void {
    this.entries.forEach((entry, position) => {
      on.tell(entry, ON_ANY, position);
    });
  }

  propagate(): boolean {
    return true;
  }

  override onChange(position: number): boolean {
    const { trailed } = this.engine;
    for (let word = 0, address = this.seen + position * this.words; word < this.words; word++, address++) {
      const before = trailed.values[address];
      const lost = before === 0 ? 0 : before & ~this.store.window(this.entries[position], this.base + 32 * word);
      if (lost !== 0) trailed.set(address, before ^ lost);
      for (let rest = lost; rest !== 0; rest = withoutLowest(rest))
        if (!this.passOn(position, 32 * word + lowestBit(rest))) return false;
    }
    return true;
  }

  private passOn(position: Int, value: Int): boolean {
    const listeners = this.listeners[value];
    this.engine.fuel -= listeners.length;
    for (const listener of listeners) if (!listener.onLoss(position, value)) return false;
    return true;
  }
}
