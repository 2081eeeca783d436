import { FAR } from "../../core/integer.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_BOUNDS, ON_MIN, Propagator, type Subscriber } from "../../engine/propagator.js";

// A hint is four times a way for two sides to be apart, plus the rule.
const PUSHED = 0;
const PULLED = 1;
const SHORTENED = 2;

/** The ways of more rectangles than this do not fit in a hint, so they go without tight reasons. */
const MAX_EXPLAINED = 8192;

/**
 * No two rectangles overlap, with no variable for each pair. A pair can be apart in four ways, and once three are
 * impossible the last is enforced. Rectangle i has the sides `2 * i` and `2 * i + 1`, one on each axis.
 */
export class SeparateRectangles extends Propagator {
  /** Trailed: for each rectangle, a figure that rises whenever one of the bounds that matter moves. */
  private readonly seen: number[];

  constructor(
    engine: Engine,
    private readonly starts: readonly Variable[],
    private readonly lengths: readonly Variable[],
  ) {
    super(engine);
    this.seen = Array.from({ length: starts.length / 2 }, () => engine.trailed.allocateLong(-FAR));
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.starts) on.wake(x, ON_BOUNDS);
    for (const x of this.lengths) on.wake(x, ON_MIN);
  }

  propagate(): boolean {
    const { seen } = this;
    const { trailed } = this.engine;
    this.engine.fuel -= 4 * seen.length;
    for (let i = 0; i < seen.length; i++) {
      const figure = this.certainLength(2 * i) + this.certainLength(2 * i + 1);
      if (figure === trailed.longAt(seen[i])) continue;
      trailed.setLong(seen[i], figure);
      this.engine.fuel -= 3 * seen.length;
      for (let j = 0; j < seen.length; j++) if (j !== i && !this.separate(2 * i, 2 * j)) return false;
    }
    return true;
  }

  private certainLength(side: number): number {
    const { store, starts } = this;
    return store.min(starts[side]) + store.min(this.lengths[side]) - store.max(starts[side]);
  }

  /** Takes the first side of each of two rectangles. */
  private separate(one: number, other: number): boolean {
    const { store, starts, lengths } = this;
    let before = NONE;
    let after = NONE;
    for (let way = 0; way < 4; way++) {
      const first = (way < 2 ? one : other) + (way & 1);
      const second = (way < 2 ? other : one) + (way & 1);
      if (store.min(starts[first]) + store.min(lengths[first]) > store.max(starts[second])) continue;
      if (before !== NONE) return true;
      before = first;
      after = second;
    }
    // With no way left, enforcing any of them fails.
    return before === NONE ? this.enforce(one, other) : this.enforce(before, after);
  }

  private enforce(before: number, after: number): boolean {
    const { store, starts, lengths } = this;
    const hint = this.seen.length > MAX_EXPLAINED ? 0 : 4 * (before * this.seen.length + (after >> 1));
    const length = store.min(lengths[before]);
    return (
      store.setMin(starts[after], store.min(starts[before]) + length, hint + PUSHED) &&
      store.setMax(starts[before], store.max(starts[after]) - length, hint + PULLED) &&
      store.setMax(lengths[before], store.max(starts[after]) - store.min(starts[before]), hint + SHORTENED)
    );
  }

  override explain(reason: Reason, hint: number): void {
    const { starts, lengths, seen } = this;
    if (seen.length > MAX_EXPLAINED) {
      reason.scopeOf(this.scope);
      return;
    }
    const before = Math.floor((hint >> 2) / seen.length);
    const after = 2 * ((hint >> 2) % seen.length) + (before & 1);
    const [start, length] = [reason.min(starts[before]), reason.min(lengths[before])];
    const rule = hint & 3;
    if (rule !== SHORTENED) reason.atLeast(lengths[before], length);
    if (rule !== PULLED) reason.atLeast(starts[before], rule === PUSHED ? reason.high + 1 - length : start);
    if (rule !== PUSHED) reason.atMost(starts[after], reason.low - 1 + (rule === PULLED ? length : start));
    this.explainBlocked(reason, after, before);
    this.explainBlocked(reason, before ^ 1, after ^ 1);
    this.explainBlocked(reason, after ^ 1, before ^ 1);
  }

  /** Why one side could not end by the start of another. */
  private explainBlocked(reason: Reason, first: number, second: number): void {
    const { starts, lengths } = this;
    const [latest, length] = [reason.max(starts[second]), reason.min(lengths[first])];
    reason.atMost(starts[second], latest);
    reason.atLeast(lengths[first], length);
    reason.atLeast(starts[first], latest + 1 - length);
  }
}
