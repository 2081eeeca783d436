import { NONE, type Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import type { Condition } from "../../engine/literal.js";
import { LINEAR, ON_ANY, Propagator, type Subscriber, visitScope } from "../../engine/propagator.js";
import type { Failure } from "../../engine/store.js";

const TRIAL_FAILED = 2 ** 30;
const FAILED_AT_ONCE = TRIAL_FAILED + 1;
const TRIAL_ROUNDS = 8;

/**
 * Half reification, written once: a constraint must hold if the guard does. While the guard is open, the propagator
 * is run on trial and its changes are undone; if it fails, the guard is false. It must not depend on `onChange`,
 * or schedule itself.
 */
export class Guarded extends Propagator {
  private readonly vars: Variable[] = [];
  /** How the last trial failed. It then retires, so this lasts for as long as the guard stays false. */
  private readonly failure: Failure;

  constructor(
    engine: Engine,
    private readonly inner: Propagator,
    private readonly guard: Condition,
  ) {
    super(engine);
    this.failure = { ...engine.store.failure };
    visitScope(inner, (x) => this.vars.push(x));
  }

  override get priority(): number {
    return Math.max(this.inner.priority, LINEAR);
  }

  subscribe(on: Subscriber): void {
    this.inner.id = this.id;
    for (const x of this.vars) on.wake(x, ON_ANY, this.guard);
    on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, guard } = this;
    if (store.holds(guard)) return this.inner.propagate();
    if (store.fails(guard)) return this.retire();
    const hint = this.runOnTrial();
    return hint === NONE || (store.refute(guard, hint) && this.retire());
  }

  /** Returns NONE if the propagator survives, and otherwise the hint for refuting the guard. */
  private runOnTrial(): number {
    const { store, trailed, queue } = this.engine;
    const trailMark = store.top;
    const trailedMark = trailed.top;
    const retiredMark = queue.retiredCount;
    let survives = true;
    for (let round = 0, seen = -1; survives && seen !== store.top && round < TRIAL_ROUNDS; round++) {
      seen = store.top;
      survives = this.inner.propagate();
    }
    const hasChanged = store.top !== trailMark;
    store.undo(trailMark);
    trailed.undo(trailedMark);
    queue.recall(retiredMark);
    if (survives) return NONE;
    const { failure } = this;
    failure.variable = store.failure.variable;
    failure.attempt = store.failure.attempt;
    failure.operand = store.failure.operand;
    failure.hint = store.failure.hint;
    return hasChanged ? TRIAL_FAILED : FAILED_AT_ONCE;
  }

  /** The propagator can explain a failed trial, unless that rested on changes which have been undone. */
  override explain(reason: Reason, hint: number): void {
    if (hint === TRIAL_FAILED) for (const x of this.vars) reason.domain(x);
    else if (hint === FAILED_AT_ONCE) {
      reason.aboutFailure(this.failure);
      this.inner.explain(reason, this.failure.hint);
    } else {
      reason.holds(this.guard);
      this.inner.explain(reason, hint);
    }
  }

  override linearise(move: BoundMove, hint: number): void {
    move.facts.holds(this.guard);
    this.inner.linearise(move, hint);
  }
}
