import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { Propagator, type Subscriber } from "../../engine/propagator.js";

/** Each failure that it finds earns this many runs, and it can save up this many. */
const RUNS_A_FAILURE = 8;
const MAX_CREDIT = 1000;
/** Without credit, it sits out this many turns between runs. */
const REST = 63;

/**
 * Runs a propagator that is stronger than its constraint calls for, as long as it keeps finding dead ends that the
 * others miss. It must read all its domains at every run, and must not be needed to detect a violation.
 * So the same branches can survive propagation at one time, and fail at another.
 */
export class OnProbation extends Propagator {
  private credit = MAX_CREDIT;
  private turnsToRest = 0;

  constructor(
    engine: Engine,
    private readonly inner: Propagator,
  ) {
    super(engine);
  }

  override get priority(): number {
    return this.inner.priority;
  }

  override get idempotent(): boolean {
    return this.inner.idempotent;
  }

  subscribe(on: Subscriber): void {
    this.inner.id = this.id;
    this.inner.subscribe(on);
  }

  propagate(): boolean {
    if (this.credit > 0) this.credit--;
    else if (this.turnsToRest-- > 0) return true;
    this.turnsToRest = REST;
    if (this.inner.propagate()) return true;
    this.credit = Math.min(this.credit + RUNS_A_FAILURE, MAX_CREDIT);
    return false;
  }

  override explain(reason: Reason, hint: number): void {
    this.inner.explain(reason, hint);
  }
}
