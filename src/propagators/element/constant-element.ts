import { FAR } from "../../core/integer.js";
import { lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { LINEAR, ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import type { Lookup } from "./element.js";

const INDEX_FILTERED = 0;
const RESULT_FILTERED = 1;
const RESULT_RAISED = 2;
const RESULT_LOWERED = 3;

/**
 * Domain consistency for a lookup among constants, such as a cost or a distance. The result's bounds move before its
 * holes are made, so that a bound, which is what sums ask about, has one short reason. The index is not the result.
 */
export class ConstantElement extends Propagator {
  private readonly index: Variable;
  private readonly first: number;
  private readonly result: Variable;
  private readonly values: Int32Array;
  /** The positions, by ascending value. */
  private readonly sorted: Int32Array;
  /** The base of each of the result's words, the word of each position's value, and what this run has supported. */
  private readonly bases: number[];
  private readonly words: Int32Array;
  private readonly supported: Int32Array;
  /** While explaining, a set of positions. */
  private readonly blamed: Int32Array;

  constructor(engine: Engine, { entries, index, first, result }: Lookup) {
    super(engine);
    const { store } = engine;
    [this.index, this.first, this.result] = [index, first, result];
    const values = Int32Array.from(entries, (entry) => store.min(entry));
    this.values = values;
    this.sorted = values.map((_, i) => i).sort((a, b) => values[a] - values[b]);
    this.bases = store.bases(result);
    this.words = values.map((value) =>
      store.isWide(result) || !store.has(result, value) ? 0 : store.wordNumber(result, value),
    );
    this.supported = new Int32Array(this.bases.length);
    this.blamed = new Int32Array(wordsFor(values.length));
  }

  override get priority(): number {
    return LINEAR;
  }

  override get idempotent(): boolean {
    return true;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.index, ON_ANY);
    on.wake(this.result, ON_ANY);
  }

  propagate(): boolean {
    const { store, index, first, result, values, bases, words, supported } = this;
    const hasHoles = bases.length > 0;
    let low = store.max(result);
    let high = store.min(result);
    if (hasHoles) supported.fill(0, store.wordNumber(result, high), store.wordNumber(result, low) + 1);
    for (let from = store.min(index), last = store.max(index); from <= last; from += 32) {
      let doomed = 0;
      for (let rest = store.window(index, from); rest !== 0; rest = withoutLowest(rest)) {
        const position = from + lowestBit(rest) - first;
        const value = values[position];
        this.engine.fuel--;
        if (!store.has(result, value)) doomed |= 1 << lowestBit(rest);
        else {
          low = Math.min(low, value);
          high = Math.max(high, value);
          if (hasHoles) supported[words[position]] |= 1 << (value - bases[words[position]]);
        }
      }
      if (doomed !== 0 && !store.removeWindow(index, from, doomed, INDEX_FILTERED)) return false;
    }
    if (!store.setMin(result, low, RESULT_RAISED) || !store.setMax(result, high, RESULT_LOWERED)) return false;
    if (!hasHoles) return true;
    for (let word = store.wordNumber(result, low), last = store.wordNumber(result, high); word <= last; word++) {
      this.engine.fuel--;
      if (!store.removeWindow(result, bases[word], ~supported[word], RESULT_FILTERED)) return false;
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    if (hint === INDEX_FILTERED) this.explainIndex(reason);
    else this.explainResult(reason, hint);
  }

  /** The result lacked the value at each position that was lost. */
  private explainIndex(reason: Reason): void {
    const { result } = this;
    const [min, max] = [reason.min(result), reason.max(result)];
    let below = -FAR;
    let above = FAR;
    for (let rest = reason.bits; rest !== 0; rest = withoutLowest(rest)) {
      const value = this.values[reason.low + lowestBit(rest) - this.first];
      if (value < min) below = Math.max(below, value);
      else if (value > max) above = Math.min(above, value);
      else reason.lacks(result, value, 1);
    }
    if (below !== -FAR) reason.atLeast(result, below + 1);
    if (above !== FAR) reason.atMost(result, above - 1);
  }

  /** The index lacked every position whose value is to be ruled out. */
  private explainResult(reason: Reason, hint: number): void {
    const { values, sorted, blamed } = this;
    const low = hint === RESULT_RAISED ? -FAR : reason.low;
    const high = hint === RESULT_LOWERED ? FAR : reason.high;
    let rank = 0;
    for (let end = sorted.length; rank < end; ) {
      const middle = (rank + end) >> 1;
      if (values[sorted[middle]] < low) rank = middle + 1;
      else end = middle;
    }
    blamed.fill(0);
    for (; rank < sorted.length && values[sorted[rank]] <= high; rank++) {
      const position = sorted[rank];
      if (hint !== RESULT_FILTERED || ((reason.bits >>> (values[position] - low)) & 1) !== 0)
        blamed[position >> 5] |= 1 << position;
      this.engine.fuel--;
    }
    for (let word = 0; word < blamed.length; word++) reason.lacks(this.index, this.first + 32 * word, blamed[word]);
  }
}
