import type { Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_MAX, ON_MIN, Propagator, type Subscriber, URGENT } from "../../engine/propagator.js";

// A hint is four times the position, plus these.
const RAISED_RIGHT = 1;
const NO_TIE = 2;

/**
 * `left` comes before `right` in lexicographic order, or equals it unless `strict`. Domain consistent if no variable
 * repeats. Only the first position that is not yet a tie is ever pruned. No position has one variable on both sides.
 */
export class Lex extends Propagator {
  /** Trailed: the first position that is not a tie. */
  protected readonly front: number;
  /** Trailed: the last position that the previous run looked at. */
  private readonly horizon: number;

  constructor(
    engine: Engine,
    protected readonly left: readonly Variable[],
    protected readonly right: readonly Variable[],
    protected readonly strict: boolean,
  ) {
    super(engine);
    this.front = engine.trailed.allocate(1);
    this.horizon = engine.trailed.allocate(1, left.length);
  }

  /** Against symmetry it rules out much of a tree, and it finds that out from a few changes. */
  override get priority(): number {
    return URGENT;
  }

  override get idempotent(): boolean {
    const lefts = new Set(this.left);
    return !this.right.some((x) => lefts.has(x));
  }

  subscribe(on: Subscriber): void {
    for (let i = 0; i < this.left.length; i++) {
      on.wakeWithin(this.left[i], ON_MIN, i, this.horizon);
      on.wakeWithin(this.right[i], ON_MAX, i, this.horizon);
    }
  }

  propagate(): boolean {
    const { store, left, right } = this;
    const { trailed } = this.engine;
    const start = trailed.values[this.front];
    let front = start;
    for (; front < left.length; front++) {
      const min = store.min(left[front]);
      const max = store.max(right[front]);
      if (store.max(left[front]) > max && !store.setMax(left[front], max, 4 * front)) return false;
      if (store.min(right[front]) < min && !store.setMin(right[front], min, 4 * front + RAISED_RIGHT)) return false;
      if (min < max) break;
    }
    if (front === left.length) return this.strict ? store.fail(4 * front) : this.retire();
    if (front !== start) trailed.set(this.front, front);
    const x = left[front];
    const y = right[front];
    if (store.max(x) < store.min(y)) return this.retire();
    let next = front + 1;
    while (next < left.length && store.min(left[next]) === store.max(right[next])) next++;
    this.engine.fuel -= 2 * (next - start);
    if (next !== trailed.values[this.horizon]) trailed.set(this.horizon, next);
    const canTie = next === left.length ? !this.strict : store.min(left[next]) < store.max(right[next]);
    if (canTie) return true;
    const hint = 4 * front + NO_TIE;
    return store.setMax(x, store.max(y) - 1, hint) && store.setMin(y, store.min(x) + 1, hint + RAISED_RIGHT);
  }

  override explain(reason: Reason, hint: number): void {
    const { left, right } = this;
    const position = hint >> 2;
    const gap = this.explainOthers(reason, hint);
    if (position === left.length) return;
    if ((hint & RAISED_RIGHT) !== 0) reason.atLeast(left[position], reason.high + 1 - gap);
    else reason.atMost(right[position], reason.low - 1 + gap);
  }

  /** Gives what the other positions showed, and returns by how much the left must then be less at this one. */
  private explainOthers(reason: Reason, hint: number): number {
    const position = hint >> 2;
    for (let i = 0; i < position; i++) this.explainNotLess(reason, i);
    if ((hint & NO_TIE) === 0) return 0;
    for (let i = position + 1; i < this.left.length && !this.explainNotLess(reason, i); ) i++;
    return 1;
  }

  /** States that the left side was not below the right at a position, and tells whether it was above. */
  private explainNotLess(reason: Reason, i: number): boolean {
    const min = reason.min(this.left[i]);
    const max = reason.max(this.right[i]);
    reason.atLeast(this.left[i], Math.min(min, max + 1));
    reason.atMost(this.right[i], max);
    this.engine.fuel -= 2;
    return min > max;
  }

  override linearise(move: BoundMove, hint: number): void {
    const position = hint >> 2;
    const gap = this.explainOthers(move.facts, hint);
    move.addCase([this.left[position], this.right[position]], [1, -1], -Infinity, 0 - gap);
  }
}
