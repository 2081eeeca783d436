import { FAR } from "../../core/integer.js";
import { NONE, type Variable } from "../../engine/cells.js";
import { addEquality, type BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";
import { explainAtLeast, explainAtMost, maxOf, minOf } from "../common/overlap.js";

// A hint is four times the index of the variable concerned, plus the rule.
const RESULT_RAISED = 0;
const RESULT_LOWERED = 1;
const CAPPED = 2;
const ONLY_CANDIDATE = 3;

/** Bounds consistency for "the result is the greatest of the variables", or with a sign of -1, the least. */
export class Maximum extends Propagator {
  /** Trailed: the indices of the two variables that could go highest. Only their fall calls for a full run. */
  private readonly leaders: number;

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly result: Variable,
    private readonly sign: number,
  ) {
    super(engine);
    this.leaders = engine.trailed.allocate(2);
  }

  subscribe(on: Subscriber): void {
    this.vars.forEach((x, i) => {
      on.tell(x, ON_BOUNDS, i);
    });
    on.wake(this.result, ON_BOUNDS);
  }

  override onChange(i: number): boolean {
    const { values } = this.engine.trailed;
    if (i === values[this.leaders] || i === values[this.leaders + 1]) this.engine.queue.schedule(this.id);
    return this.raise(this.result, minOf(this.store, this.vars[i], this.sign, 0), 4 * i + RESULT_RAISED);
  }

  propagate(): boolean {
    const { store, vars, result, sign } = this;
    const { trailed } = this.engine;
    const cap = maxOf(store, result, sign, 0);
    let first = NONE;
    let second = NONE;
    let firstMax = -FAR;
    let secondMax = -FAR;
    // From the far end, because search tends to fix the first variables first.
    for (let i = vars.length - 1; i >= 0; i--) {
      if (!this.lower(vars[i], cap, 4 * i + CAPPED)) return false;
      const max = maxOf(store, vars[i], sign, 0);
      if (max <= secondMax) continue;
      second = max > firstMax ? first : i;
      secondMax = Math.min(max, firstMax);
      if (max > firstMax) first = i;
      firstMax = Math.max(max, firstMax);
    }
    this.engine.fuel -= 2 * vars.length;
    if (first !== trailed.values[this.leaders]) trailed.set(this.leaders, first);
    if (second !== trailed.values[this.leaders + 1]) trailed.set(this.leaders + 1, second);
    if (!this.lower(result, firstMax, RESULT_LOWERED)) return false;
    const floor = minOf(store, result, sign, 0);
    return secondMax >= floor || this.raise(vars[first], floor, 4 * first + ONLY_CANDIDATE);
  }

  private raise(x: Variable, value: number, hint: number): boolean {
    return this.sign > 0 ? this.store.setMin(x, value, hint) : this.store.setMax(x, 0 - value, hint);
  }

  private lower(x: Variable, value: number, hint: number): boolean {
    return this.sign > 0 ? this.store.setMax(x, value, hint) : this.store.setMin(x, 0 - value, hint);
  }

  override explain(reason: Reason, hint: number): void {
    const { vars, result, sign } = this;
    const rule = hint & 3;
    const raisedTo = sign > 0 ? reason.high + 1 : 1 - reason.low;
    const loweredTo = sign > 0 ? reason.low - 1 : -1 - reason.high;
    if (rule === RESULT_RAISED) explainAtLeast(reason, vars[hint >> 2], sign, 0, raisedTo);
    else if (rule === CAPPED) explainAtMost(reason, result, sign, 0, loweredTo);
    else if (rule === RESULT_LOWERED) for (const x of vars) explainAtMost(reason, x, sign, 0, loweredTo);
    else {
      const floor = minOf(reason, result, sign, 0);
      explainAtLeast(reason, result, sign, 0, floor);
      for (let i = 0; i < vars.length; i++) if (i !== hint >> 2) explainAtMost(reason, vars[i], sign, 0, floor - 1);
    }
  }

  override linearise(move: BoundMove, hint: number): void {
    const { vars, result, sign } = this;
    const rule = hint & 3;
    if (rule === RESULT_RAISED || rule === CAPPED) move.addCase([vars[hint >> 2], result], [sign, -sign], -Infinity, 0);
    else for (const x of vars) addEquality(move, x, result);
  }
}
