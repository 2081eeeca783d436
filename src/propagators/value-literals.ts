import { lowestBit, withoutLowest, wordsFor } from "../engine/bits.js";
import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { type Condition, not } from "../engine/literal.js";
import { ON_ANY, Propagator, type Subscriber } from "../engine/propagator.js";

// A hint is four times the value's place, plus the rule.
const LOST = 0;
const TAKEN = 1;
const CHOSEN = 2;
const REFUSED = 3;

/** Keeps conditions that say `x = value` in step with a dense variable, at a cost only for what changes. */
export class ValueLiterals extends Propagator {
  private readonly base: number;
  private readonly words: number;
  /** By a value's place from `base` on, its condition and the opposite. */
  private readonly conditions: ({ readonly is: Condition; readonly isNot: Condition } | undefined)[];
  /** In memory, the values with a condition that x had when last seen. */
  private readonly seen: number;

  constructor(
    engine: Engine,
    private readonly x: Variable,
  ) {
    super(engine);
    this.base = engine.store.base(x);
    this.words = wordsFor(engine.store.max(x) - this.base + 1);
    this.conditions = Array.from({ length: 32 * this.words }, () => undefined);
    this.seen = engine.memory.allocate(this.words);
  }

  /** The value must be within the variable's present bounds, and have no condition yet. */
  include(value: number, condition: Condition): void {
    const place = value - this.base;
    this.conditions[place] = { is: condition, isNot: not(condition) };
    this.engine.memory.values[this.seen + (place >> 5)] |= 1 << place;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.x, ON_ANY);
    this.conditions.forEach((condition, place) => {
      if (condition) on.tell(condition.is.cell, ON_ANY, place);
    });
  }

  override onChange(place: number): boolean {
    const { store, x } = this;
    const condition = this.conditions[place]?.is as Condition;
    if (store.fails(condition)) return store.remove(x, this.base + place, 4 * place + REFUSED);
    return !store.holds(condition) || store.assign(x, this.base + place, 4 * place + CHOSEN);
  }

  propagate(): boolean {
    const { store, x, base, conditions, seen } = this;
    const { memory } = this.engine;
    this.engine.fuel -= this.words;
    for (let word = 0; word < this.words; word++) {
      const before = memory.values[seen + word];
      const lost = before === 0 ? 0 : before & ~store.window(x, base + 32 * word);
      if (lost !== 0) memory.set(seen + word, before ^ lost);
      for (let rest = lost; rest !== 0; rest = withoutLowest(rest)) {
        const place = 32 * word + lowestBit(rest);
        if (!store.refute(conditions[place]?.is as Condition, 4 * place + LOST)) return false;
      }
    }
    const taken = store.isFixed(x) ? conditions[store.min(x) - base] : undefined;
    return !taken || store.refute(taken.isNot, 4 * (store.min(x) - base) + TAKEN);
  }

  override explain(reason: Reason, hint: number): void {
    const rule = hint & 3;
    const condition = this.conditions[hint >> 2];
    if (rule === LOST) reason.lacks(this.x, this.base + (hint >> 2), 1);
    else if (rule === TAKEN) reason.bounds(this.x);
    else reason.holds((rule === CHOSEN ? condition?.is : condition?.isNot) as Condition);
  }
}
