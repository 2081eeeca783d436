import { bitsBelow, lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";

/** Variables whose values are positions: `vars[i]` names position p by the value `bases[i] + p`. */
export interface Pointers {
  readonly vars: readonly Variable[];
  readonly bases: readonly number[];
}

// A hint is four times a variable's index, plus the rule.
const IN_RANGE = 0;
/** The variable that lost a value. */
const UNWANTED = 1;
/** The variable that was fixed first. */
const CHOSEN = 2;

/** The two halves of the variables point at each other: i in one can take j exactly when j in the other can take i. */
export class Inverse extends Propagator {
  private readonly vars: readonly Variable[];
  private readonly bases: readonly number[];
  private readonly size: number;
  private readonly words: number;
  /** Trailed: for each variable, the positions that it had when last seen. */
  private readonly seen: number;

  constructor(engine: Engine, { vars, bases }: Pointers) {
    super(engine);
    this.vars = vars;
    this.bases = bases;
    this.size = vars.length / 2;
    this.words = wordsFor(this.size);
    this.seen = engine.trailed.allocate(vars.length * this.words);
    for (let at = 0; at < vars.length * this.words; at++) {
      engine.trailed.values[this.seen + at] = bitsBelow(this.size - 32 * (at % this.words));
    }
  }

  subscribe(on: Subscriber): void {
    this.vars.forEach((x, i) => {
      on.tell(x, ON_ANY, i);
    });
  }

  propagate(): boolean {
    return true;
  }

  override onChange(index: number): boolean {
    const { store, vars, bases, size, words } = this;
    const { trailed } = this.engine;
    const x = vars[index];
    if (!store.setMin(x, bases[index], IN_RANGE) || !store.setMax(x, bases[index] + size - 1, IN_RANGE)) return false;
    const opposite = index < size ? size : 0;
    const position = index % size;
    if (store.isFixed(x)) {
      const other = opposite + store.min(x) - bases[index];
      if (!store.assign(vars[other], bases[other] + position, 4 * index + CHOSEN)) return false;
    }
    this.engine.fuel -= words;
    for (let word = 0, address = this.seen + index * words; word < words; word++, address++) {
      const lost = trailed.values[address] & ~store.window(x, bases[index] + 32 * word);
      if (lost !== 0) trailed.set(address, trailed.values[address] ^ lost);
      for (let rest = lost; rest !== 0; rest = withoutLowest(rest)) {
        const other = opposite + 32 * word + lowestBit(rest);
        if (!store.remove(vars[other], bases[other] + position, 4 * other + UNWANTED)) return false;
      }
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { vars, bases, size } = this;
    const index = hint >> 2;
    if ((hint & 3) === CHOSEN) reason.bounds(vars[index]);
    if ((hint & 3) !== UNWANTED) return;
    const other = (index < size ? size : 0) + reason.low - bases[index];
    reason.lacks(vars[other], bases[other] + (index % size), 1);
  }
}
