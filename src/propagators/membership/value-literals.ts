import { lowestBit, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, not } from "../../engine/literal.js";
import { ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";

// A hint is four times the literal's number, plus the rule.
const LOST = 0;
const TAKEN = 1;
const CHOSEN = 2;
const REFUSED = 3;

interface ValueLiteral {
  readonly number: number;
  readonly value: number;
  readonly is: Condition;
  readonly isNot: Condition;
}

/** The literals for 32 consecutive values. */
interface Window {
  readonly from: number;
  readonly literals: (ValueLiteral | undefined)[];
  /** Trailed: the values with a literal that x had when last seen. */
  readonly seen: number;
}

/** Keeps conditions that say `x = value` in step with a large variable. The values that have none cost nothing. */
export class ValueLiterals extends Propagator {
  private readonly literals: ValueLiteral[] = [];
  /** Ascending, from the first subscription on. Until then they are found by their starts. */
  private readonly windows: Window[] = [];
  private readonly windowsByStart = new Map<number, Window>();
  private readonly base: number;

  constructor(
    engine: Engine,
    private readonly x: Variable,
  ) {
    super(engine);
    this.base = engine.store.isWide(x) ? engine.store.min(x) : engine.store.base(x);
  }

  /** The value must be within the variable's present bounds, and have no condition yet. */
  include(value: number, condition: Condition): void {
    const { trailed } = this.engine;
    const from = this.base + 32 * ((value - this.base) >>> 5);
    let window = this.windowsByStart.get(from);
    if (!window) {
      window = { from, literals: [], seen: trailed.allocate(1) };
      this.windows.push(window);
      this.windowsByStart.set(from, window);
    }
    const literal = { number: this.literals.length, value, is: condition, isNot: not(condition) };
    this.literals.push(literal);
    window.literals[value - window.from] = literal;
    trailed.values[window.seen] |= 1 << (value - window.from);
  }

  subscribe(on: Subscriber): void {
    if (this.windowsByStart.size > 0) this.windows.sort((a, b) => a.from - b.from);
    this.windowsByStart.clear();
    on.wake(this.x, ON_ANY);
    for (const { is, number } of this.literals) on.tell(is.cell, ON_ANY, number);
  }

  override onChange(number: number): boolean {
    const { store, x } = this;
    const { is, value } = this.literals[number];
    if (store.fails(is)) return store.remove(x, value, 4 * number + REFUSED);
    return !store.holds(is) || store.assign(x, value, 4 * number + CHOSEN);
  }

  propagate(): boolean {
    const { store, x, windows } = this;
    const { trailed } = this.engine;
    if (store.isWide(x) && !(this.stepOverRefused(true) && this.stepOverRefused(false))) return false;
    this.engine.fuel -= windows.length;
    for (let i = 0; i < windows.length; i++) {
      const { from, literals, seen } = windows[i];
      const before = trailed.values[seen];
      const lost = before === 0 ? 0 : before & ~store.window(x, from);
      if (lost !== 0) trailed.set(seen, before ^ lost);
      for (let rest = lost; rest !== 0; rest = withoutLowest(rest)) {
        const { is, number } = literals[lowestBit(rest)] as ValueLiteral;
        if (!store.refute(is, 4 * number + LOST)) return false;
      }
    }
    const taken = store.isFixed(x) ? this.literalFor(store.min(x)) : undefined;
    return !taken || store.refute(taken.isNot, 4 * taken.number + TAKEN);
  }

  /** A wide variable forgets a value that was refused while it lay between the bounds. */
  private stepOverRefused(atMin: boolean): boolean {
    const { store, x } = this;
    for (;;) {
      const literal = this.literalFor(atMin ? store.min(x) : store.max(x));
      if (!literal || !store.fails(literal.is)) return true;
      if (!store.remove(x, literal.value, 4 * literal.number + REFUSED)) return false;
    }
  }

  private literalFor(value: number): ValueLiteral | undefined {
    const place = this.windowReaching(value);
    if (place === this.windows.length) return undefined;
    const { from, literals } = this.windows[place];
    return value >= from && value - from < literals.length ? literals[value - from] : undefined;
  }

  /** The place of the first window that does not end below a value. */
  private windowReaching(value: number): number {
    let low = 0;
    for (let high = this.windows.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.windows[middle].from + 32 <= value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  override explain(reason: Reason, hint: number): void {
    const rule = hint & 3;
    const { value, is, isNot } = this.literals[hint >> 2];
    if (rule === LOST) reason.lacks(this.x, value, 1);
    else if (rule === TAKEN) reason.bounds(this.x);
    else reason.holds(rule === CHOSEN ? is : isNot);
  }
}
