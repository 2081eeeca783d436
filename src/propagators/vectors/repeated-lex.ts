import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, type Subscriber } from "../../engine/propagator.js";
import { Lex } from "./lex.js";

const TIE_FAILED = 2 ** 29;

/** `Lex` that is domain consistent even if variables repeat: it plays out the two ties that `Lex` takes on trust. */
export class RepeatedLex extends Lex {
  override get idempotent(): boolean {
    return false;
  }

  override subscribe(on: Subscriber): void {
    for (const x of new Set([...this.left, ...this.right])) on.wake(x, ON_ANY);
  }

  override propagate(): boolean {
    if (!super.propagate()) return false;
    const { store, left, right } = this;
    let front = this.engine.trailed.values[this.front];
    while (front < left.length && store.min(left[front]) >= store.max(right[front])) front++;
    if (front === left.length) return true;
    const top = store.max(right[front]);
    const bottom = store.min(left[front]);
    if (!this.canTie(front, top) && !store.setMax(left[front], top - 1, TIE_FAILED)) return false;
    return this.canTie(front, bottom) || store.setMin(right[front], bottom + 1, TIE_FAILED);
  }

  /** Whether the order can hold if both sides take this value at the front. */
  private canTie(front: number, value: number): boolean {
    const { store, left, right } = this;
    const mark = store.top;
    let possible = store.assign(left[front], value, 0) && store.assign(right[front], value, 0);
    let i = front + 1;
    for (; possible && i < left.length && store.min(left[i]) >= store.max(right[i]); i++) {
      const forced = store.min(left[i]);
      possible = store.assign(left[i], forced, 0) && store.assign(right[i], forced, 0);
    }
    store.undo(mark);
    return possible && (i < left.length || !this.strict);
  }

  override linearise(move: BoundMove, hint: number): void {
    if (hint !== TIE_FAILED) super.linearise(move, hint);
  }

  override explain(reason: Reason): void {
    reason.scopeOf(this.scope);
  }
}
