import type { Variable } from "../engine/cells.js";
import type { Step } from "../engine/creep/step.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import type { Condition } from "../engine/literal.js";
import { LINEAR, ON_ANY, Propagator, type Subscriber, visitScope } from "../engine/propagator.js";

const TRIAL_FAILED = 2 ** 30;
const TRIAL_ROUNDS = 8;

/**
 * Half reification, written once: a constraint must hold if the guard does. While the guard is open, the propagator
 * is run on trial and its changes are undone; if it fails, the guard is false. It must not depend on `onChange`.
 */
export class Guarded extends Propagator {
  private readonly scope: Variable[] = [];

  constructor(
    engine: Engine,
    private readonly inner: Propagator,
    private readonly guard: Condition,
  ) {
    super(engine);
    visitScope(inner, (x) => this.scope.push(x));
  }

  override get priority(): number {
    return Math.max(this.inner.priority, LINEAR);
  }

  subscribe(on: Subscriber): void {
    this.inner.id = this.id;
    for (const x of this.scope) on.wake(x, ON_ANY, this.guard);
    on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  propagate(): boolean {
    const { store, guard } = this;
    if (store.holds(guard)) return this.inner.propagate();
    if (store.fails(guard)) return this.retire();
    return this.survivesTrial() || (store.refute(guard, TRIAL_FAILED) && this.retire());
  }

  private survivesTrial(): boolean {
    const { store, memory, queue } = this.engine;
    const trailMark = store.top;
    const memoryMark = memory.top;
    const retiredMark = queue.retiredCount;
    let survives = true;
    for (let round = 0, seen = -1; survives && seen !== store.top && round < TRIAL_ROUNDS; round++) {
      seen = store.top;
      survives = this.inner.propagate();
    }
    store.undo(trailMark);
    memory.undo(memoryMark);
    queue.recall(retiredMark);
    return survives;
  }

  override explain(reason: Reason, hint: number): void {
    if (hint === TRIAL_FAILED) {
      for (const x of this.scope) reason.domain(x);
      return;
    }
    reason.holds(this.guard);
    this.inner.explain(reason, hint);
  }

  override linearise(step: Step, hint: number): void {
    step.facts.holds(this.guard);
    this.inner.linearise(step, hint);
  }
}
