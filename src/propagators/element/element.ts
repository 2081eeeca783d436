import { FAR } from "../../core/integer.js";
import { lowestBit, nonZero, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import { addEquality, type BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { LINEAR, ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import { explainNoOverlap, overlap } from "../common/overlap.js";

export const INDEX_FILTERED = 0;
export const RESULT_FILTERED = 1;
export const ENTRY_FILTERED = 2;
const RESULT_RAISED = 3;
const RESULT_LOWERED = 4;
const ENTRY_RAISED = 5;
const ENTRY_LOWERED = 6;

/** `entries[index - first] = result`. The index is not wide, and its every value names an entry. */
export interface Lookup {
  readonly entries: readonly Variable[];
  readonly index: Variable;
  readonly first: number;
  readonly result: Variable;
}

/** What the propagators for a lookup share: its variables, and the reasons for each rule. */
export abstract class LookupPropagator extends Propagator {
  protected readonly entries: readonly Variable[];
  protected readonly index: Variable;
  protected readonly first: number;
  protected readonly result: Variable;

  constructor(engine: Engine, lookup: Lookup) {
    super(engine);
    this.entries = lookup.entries;
    this.index = lookup.index;
    this.first = lookup.first;
    this.result = lookup.result;
  }

  protected get isUnaliased(): boolean {
    const { entries, index, result } = this;
    return index !== result && !entries.includes(index) && !entries.includes(result);
  }

  /** Call once the index is fixed on it. */
  protected narrowEntry(entry: Variable): boolean {
    const { store, result } = this;
    if (!store.setMin(entry, store.min(result), ENTRY_RAISED)) return false;
    if (!store.setMax(entry, store.max(result), ENTRY_LOWERED)) return false;
    if (store.isWide(entry) || store.isWide(result)) return true;
    for (let from = store.min(entry), last = store.max(entry); from <= last; from = store.nextWindow(entry, from)) {
      if (!store.removeWindow(entry, from, ~store.window(result, from), ENTRY_FILTERED)) return false;
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { index, result } = this;
    if (hint === INDEX_FILTERED) {
      for (let rest = reason.bits; rest !== 0; rest = withoutLowest(rest)) {
        explainNoOverlap(reason, result, this.entries[reason.low + lowestBit(rest) - this.first]);
      }
    } else if (hint === RESULT_FILTERED || hint === RESULT_RAISED || hint === RESULT_LOWERED) {
      this.explainResult(reason, hint);
    } else {
      reason.bounds(index);
      if (hint === ENTRY_RAISED) reason.atLeast(result, reason.high + 1);
      else if (hint === ENTRY_LOWERED) reason.atMost(result, reason.low - 1);
      else reason.lacks(result, reason.low, reason.bits);
    }
  }

  /** Each entry was either out of the index's reach, or unable to give the values in question. */
  private explainResult(reason: Reason, hint: number): void {
    const { index, first, entries } = this;
    const { low, high, bits, rootTime } = reason;
    const last = reason.max(index, rootTime);
    for (let from = reason.min(index, rootTime); from <= last; from += 32) {
      const reachable = reason.window(index, from);
      let unreachable = 0;
      for (let bit = 0; bit < 32 && from + bit <= last; bit++) {
        const entry = entries[from + bit - first];
        if (((reachable >>> bit) & 1) === 0) {
          const neverCould =
            (hint !== RESULT_LOWERED && reason.min(entry, rootTime) > high) ||
            (hint !== RESULT_RAISED && reason.max(entry, rootTime) < low);
          if (!neverCould) unreachable |= 1 << bit;
        } else if (hint === RESULT_FILTERED) reason.lacks(entry, low, bits);
        else if (hint === RESULT_RAISED && reason.min(entry) > high) reason.atLeast(entry, high + 1);
        else if (hint === RESULT_LOWERED && reason.max(entry) < low) reason.atMost(entry, low - 1);
        else explainNoOverlap(reason, this.result, entry);
      }
      reason.lacks(index, from, unreachable);
    }
    // The past of a large variable is in several cells.
    this.engine.fuel -= (this.store.isSmall(this.result) ? 1 : 4) * entries.length;
  }
}

/** Domain consistency for a lookup on variables of any size, and bounds consistency on the wide ones. */
export class Element extends LookupPropagator {
  /** For each of the result's words: its base, its values, and those that no entry has offered yet in this run. */
  private readonly bases: number[];
  private readonly wanted: Int32Array;
  private readonly unsupported: Int32Array;
  private unsupportedWords = 0;
  /** Entries that have ever been needed as a support. A change to any other matters only to its own index. */
  private readonly hasSupported: Uint8Array;

  constructor(engine: Engine, lookup: Lookup) {
    super(engine, lookup);
    this.bases = engine.store.bases(lookup.result);
    this.unsupported = new Int32Array(this.bases.length);
    this.wanted = this.unsupported.slice();
    this.hasSupported = new Uint8Array(lookup.entries.length);
  }

  override get priority(): number {
    return LINEAR;
  }

  /** A wide variable's bounds may land on values that have no support. */
  override get idempotent(): boolean {
    const { store, entries, result } = this;
    return this.isUnaliased && !store.isWide(result) && !entries.some((x) => store.isWide(x));
  }

  subscribe(on: Subscriber): void {
    on.wake(this.index, ON_ANY);
    on.wake(this.result, ON_ANY);
    this.entries.forEach((entry, i) => {
      if (!this.store.isFixed(entry)) on.tell(entry, ON_ANY, i);
    });
  }

  override onChange(i: number): boolean {
    const { store, index, first } = this;
    if (!store.has(index, first + i)) return true;
    if (this.hasSupported[i] !== 0) this.engine.queue.schedule(this.id);
    else if (!overlap(store, this.entries[i], this.result)) return store.remove(index, first + i, INDEX_FILTERED);
    return true;
  }

  propagate(): boolean {
    const { store, index, result, entries, first, bases, unsupported } = this;
    const isWide = bases.length === 0;
    const firstWord = isWide ? 0 : store.wordNumber(result, store.min(result));
    const lastWord = isWide ? -1 : store.wordNumber(result, store.max(result));
    this.unsupportedWords = 0;
    for (let word = firstWord; word <= lastWord; word++) {
      this.wanted[word] = unsupported[word] = store.window(result, bases[word]);
      this.unsupportedWords += nonZero(unsupported[word]);
    }
    this.engine.fuel -= lastWord - firstWord + 1;
    let low = FAR;
    let high = -FAR;
    // From the far end, because search tends to fix the first entries first.
    for (let from = store.max(index) - 31, last = store.min(index) - 31; from >= last; from -= 32) {
      let doomed = 0;
      for (let rest = store.window(index, from); rest !== 0; ) {
        const bit = 31 - Math.clz32(rest);
        rest ^= 1 << bit;
        const i = from + bit - first;
        this.engine.fuel -= 4;
        const isViable =
          this.unsupportedWords > 0 ? this.takeSupport(i, firstWord, lastWord) : overlap(store, entries[i], result);
        if (!isViable) doomed |= 1 << bit;
        else if (isWide && (store.min(entries[i]) < low || store.max(entries[i]) > high)) {
          low = Math.min(low, store.min(entries[i]));
          high = Math.max(high, store.max(entries[i]));
          this.hasSupported[i] = 1;
        }
      }
      if (doomed !== 0 && !store.removeWindow(index, from, doomed, INDEX_FILTERED)) return false;
    }
    for (let word = firstWord; word <= lastWord; word++) {
      if (!store.removeWindow(result, bases[word], unsupported[word], RESULT_FILTERED)) return false;
    }
    if (isWide && low <= high) {
      if (!store.setMin(result, low, RESULT_RAISED) || !store.setMax(result, high, RESULT_LOWERED)) return false;
    }
    return !store.isFixed(index) || this.narrowEntry(entries[store.min(index) - first]);
  }

  /** Strikes an entry's values from the unsupported ones, and tells whether it shares any with the result. */
  private takeSupport(i: number, firstWord: number, lastWord: number): boolean {
    const { store, bases, wanted, unsupported } = this;
    const entry = this.entries[i];
    const min = store.min(entry);
    const max = store.max(entry);
    if (min > bases[lastWord] + 31) return false;
    let common = 0;
    let needed = 0;
    let word = min > bases[firstWord] ? store.wordNumber(this.result, min) : firstWord;
    for (; word <= lastWord && bases[word] <= max; word++) {
      const values = store.window(entry, bases[word]);
      common |= wanted[word] & values;
      if ((unsupported[word] & values) === 0) continue;
      needed = 1;
      unsupported[word] &= ~values;
      if (unsupported[word] === 0) this.unsupportedWords--;
    }
    this.hasSupported[i] |= needed;
    return common !== 0;
  }

  override linearise(move: BoundMove): void {
    const { store, index, first } = this;
    move.facts.domain(index);
    for (let value = store.min(index); value <= store.max(index); value++) {
      if (store.has(index, value)) addEquality(move, this.entries[value - first], this.result);
    }
  }
}
