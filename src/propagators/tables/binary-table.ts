import { ALL_BITS, countBits, lowestBit, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { CHEAP, LINEAR, ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import { FIRST_WORD, MASK_WORDS, type MaskTable, WORD_COUNT } from "./mask-table.js";

/** For each value of one column of a binary table, its partners in the other, as bits. Propagators can share it. */
export class Partners {
  readonly base: number;
  readonly words: number;
  readonly otherWords: number;
  readonly rows: Int32Array;
  /** For each value, the first word of its row that is not 0, and the one after the last. */
  readonly spans: Int32Array;

  constructor({ starts, bases, masks, pool, rowCount }: MaskTable, column: number) {
    const other = 1 - column;
    this.base = bases[starts[column]];
    this.words = starts[column + 1] - starts[column];
    this.otherWords = starts[other + 1] - starts[other];
    const { otherWords } = this;
    const rows = new Int32Array(32 * this.words * otherWords);
    for (let row = 0; row < rowCount; row++) {
      const [own, theirs] = [masks[2 * row + column], masks[2 * row + other]];
      for (let k = 0; k < pool[own + WORD_COUNT]; k++) {
        for (let rest = pool[own + MASK_WORDS + k]; rest !== 0; rest = withoutLowest(rest)) {
          const value = 32 * (pool[own + FIRST_WORD] + k - starts[column]) + lowestBit(rest);
          const at = value * otherWords + pool[theirs + FIRST_WORD] - starts[other];
          for (let word = 0; word < pool[theirs + WORD_COUNT]; word++)
            rows[at + word] |= pool[theirs + MASK_WORDS + word];
        }
      }
    }
    this.rows = rows;
    this.spans = new Int32Array(64 * this.words);
    for (let value = 0; value < 32 * this.words; value++) {
      const row = rows.subarray(value * otherWords, (value + 1) * otherWords);
      const end = 1 + row.findLastIndex((bits) => bits !== 0);
      this.spans.set([end === 0 ? 0 : row.findIndex((bits) => bits !== 0), end], 2 * value);
    }
  }

  /** Adds the partners of the values `first + i`, for these bits i, to a set. The first is counted from the base. */
  gather(first: number, bits: number, set: Int32Array): void {
    const { rows, spans, otherWords } = this;
    for (let rest = bits; rest !== 0; rest = withoutLowest(rest)) {
      const value = first + lowestBit(rest);
      const [row, end] = [value * otherWords, spans[2 * value + 1]];
      for (let word = spans[2 * value]; word < end; word++) set[word] |= rows[row + word];
    }
  }

  hasAnyIn(value: number, set: Int32Array): boolean {
    const { rows, spans } = this;
    const [row, end] = [value * this.otherWords, spans[2 * value + 1]];
    for (let word = spans[2 * value]; word < end; word++) if ((set[word] & rows[row + word]) !== 0) return true;
    return false;
  }
}

/** One of the two variables. */
export class PairColumn {
  /** Its domain as of this run. */
  readonly domain: Int32Array;
  /** Room for a set of its values. */
  readonly scratch: Int32Array;
  /** Trailed: its domain when the other was last brought into line with it. */
  readonly seen: number;
  /** The value of the variable that stands for the first of its column. */
  readonly base: number;

  /** `x + offset` is within the column. */
  constructor(
    engine: Engine,
    readonly x: Variable,
    offset: number,
    readonly partners: Partners,
  ) {
    this.domain = new Int32Array(partners.words);
    this.scratch = new Int32Array(partners.words);
    this.seen = engine.trailed.allocate(partners.words, ALL_BITS);
    this.base = partners.base - offset;
  }
}

/**
 * Domain consistency for a table on two different variables that are not wide. It works from the values that one has
 * left, or from those that it has lost, whichever are fewer. A hint is the side that was pruned.
 */
export class BinaryTable extends Propagator {
  /** Trailed: 1 once every value has been checked for a partner. */
  private readonly hasRun: number;

  constructor(
    engine: Engine,
    private readonly first: PairColumn,
    private readonly second: PairColumn,
  ) {
    super(engine);
    this.hasRun = engine.trailed.allocate(1);
  }

  override get priority(): number {
    return this.first.domain.length + this.second.domain.length > 2 ? LINEAR : CHEAP;
  }

  /** A value that goes for lack of a partner was nobody's partner. */
  override get idempotent(): boolean {
    return true;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.first.x, ON_ANY);
    on.wake(this.second.x, ON_ANY);
  }

  propagate(): boolean {
    const { store, first, second } = this;
    const { trailed } = this.engine;
    store.readWindows(first.x, first.base, first.domain, 0, first.domain.length);
    store.readWindows(second.x, second.base, second.domain, 0, second.domain.length);
    this.engine.fuel -= 2 * (first.domain.length + second.domain.length);
    const isFirstRun = trailed.values[this.hasRun] === 0;
    if (isFirstRun) trailed.set(this.hasRun, 1);
    return this.revise(first, second, 1, isFirstRun) && this.revise(second, first, 0, isFirstRun);
  }

  private revise(source: PairColumn, target: PairColumn, hint: number, isFirstRun: boolean): boolean {
    const { trailed } = this.engine;
    const { domain, seen } = source;
    const { scratch: gathered } = target;
    let lost = 0;
    let left = 0;
    for (let word = 0; word < domain.length; word++) {
      lost += countBits(trailed.values[seen + word] & ~domain[word]);
      left += countBits(domain[word]);
    }
    if (lost === 0 && !isFirstRun) return true;
    const byLost = !isFirstRun && 4 * lost < left;
    gathered.fill(0);
    for (let word = 0; word < domain.length; word++) {
      const gone = trailed.values[seen + word] & ~domain[word];
      source.partners.gather(32 * word, byLost ? gone : domain[word], gathered);
      if (gone !== 0) trailed.set(seen + word, domain[word]);
    }
    this.engine.fuel -= ((byLost ? lost : left) * (2 + gathered.length)) >> 2;
    for (let word = 0; word < gathered.length; word++) {
      const values = target.domain[word];
      const doomed = byLost ? this.lacking(target, word, values & gathered[word], domain) : values & ~gathered[word];
      if (doomed === 0) continue;
      if (!this.store.removeWindow(target.x, target.base + 32 * word, doomed, hint)) return false;
      target.domain[word] ^= doomed;
      trailed.set(target.seen + word, trailed.values[target.seen + word] & ~doomed);
    }
    return true;
  }

  /** Those of some values in one word that have no partner in a set. */
  private lacking({ partners }: PairColumn, word: number, suspects: number, set: Int32Array): number {
    let doomed = 0;
    for (let rest = suspects; rest !== 0; rest = withoutLowest(rest)) {
      if (!partners.hasAnyIn(32 * word + lowestBit(rest), set)) doomed |= 1 << lowestBit(rest);
    }
    this.engine.fuel -= countBits(suspects);
    return doomed;
  }

  /** The other variable lacked all their partners. */
  override explain(reason: Reason, hint: number): void {
    const [pruned, other] = [hint === 0 ? this.first : this.second, hint === 0 ? this.second : this.first];
    const { scratch: partners } = other;
    partners.fill(0);
    pruned.partners.gather(reason.low - pruned.base, reason.bits, partners);
    for (let word = 0; word < partners.length; word++) reason.lacks(other.x, other.base + 32 * word, partners[word]);
    this.engine.fuel -= 2 * partners.length;
  }
}
