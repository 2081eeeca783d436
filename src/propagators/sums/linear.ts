import { tidy } from "../../core/integer.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import {
  CHEAP,
  LINEAR,
  ON_ANY,
  ON_BOUNDS,
  ON_MAX,
  ON_MIN,
  Propagator,
  type Subscriber,
} from "../../engine/propagator.js";

/** `low <= Σ weights[i] * vars[i] <= high`. Either limit may be infinite. No variable repeats and no weight is 0. */
export interface LinearRelation {
  readonly vars: readonly Variable[];
  readonly weights: readonly number[];
  readonly low: number;
  readonly high: number;
}

// A hint is twice the term that was pruned, plus the limit that pruned it. The term past the last is the guard.
const BY_HIGH = 0;
const BY_LOW = 1;

// How pruning ends. The bits of each include those of the one before, so `|` gives the worse of two.
const SETTLED = 0;
const UNSETTLED = 1;
const FAILED = 3;
/** A sum that is still unsettled after this many rounds joins the queue again. */
const MAX_ROUNDS = 4;

/** A longer sum waits for the cheap propagators, each of which would wake it again. */
const FEW_TERMS = 4;

/** Bounds consistency for a linear relation that must hold if the guard does. All sums must be exact in doubles. */
export class Linear extends Propagator {
  protected readonly vars: readonly Variable[];
  protected readonly weights: readonly number[];
  /** An infinite limit is replaced by one that no sum passes, so that the arithmetic can stay in small integers. */
  protected readonly low: number;
  protected readonly high: number;
  /** What matters of a term with a positive weight. */
  private readonly events: number;

  constructor(
    engine: Engine,
    { vars, weights, low, high }: LinearRelation,
    protected readonly guard: Condition,
  ) {
    super(engine);
    this.vars = vars;
    this.weights = weights;
    this.low = tidy(low === -Infinity ? this.extreme(-1) : low);
    this.high = tidy(high === Infinity ? this.extreme(1) : high);
    this.events = (high === Infinity ? 0 : ON_MIN) | (low === -Infinity ? 0 : ON_MAX);
  }

  /** The greatest sum that the bounds allow, or with a sign of -1 the least. */
  protected extreme(sign: number): number {
    const { store, weights } = this;
    return this.vars.reduce((sum, x, i) => sum + weights[i] * (sign * weights[i] > 0 ? store.max(x) : store.min(x)), 0);
  }

  override get priority(): number {
    return this.vars.length > FEW_TERMS ? LINEAR : CHEAP;
  }

  /** It schedules itself in the few cases where one run is not enough. */
  override get idempotent(): boolean {
    return true;
  }

  subscribe(on: Subscriber): void {
    for (let i = 0; i < this.vars.length; i++) on.wake(this.vars[i], this.eventsOf(i), this.guard);
    if (this.guard !== TRUE) on.wake(this.guard.cell, ON_ANY, this.guard);
  }

  protected eventsOf(term: number): number {
    const { events } = this;
    return this.weights[term] > 0 ? events : (events & ON_MIN ? ON_MAX : 0) | (events & ON_MAX ? ON_MIN : 0);
  }

  /** A bound that lands on a hole moves the others again. It is cheaper to see to that before anybody else is woken. */
  propagate(): boolean {
    let outcome = UNSETTLED;
    for (let round = 0; outcome === UNSETTLED && round < MAX_ROUNDS; round++) outcome = this.pruneAll();
    return this.conclude(outcome);
  }

  protected conclude(outcome: number): boolean {
    if (outcome === UNSETTLED) this.engine.queue.schedule(this.id);
    return outcome !== FAILED;
  }

  /** @inline */
  private pruneAll(): number {
    const { store, vars, weights } = this;
    const count = vars.length;
    let least = 0;
    let most = 0;
    let widest = 0;
    for (let i = 0; i < count; i++) {
      const [x, weight] = [vars[i], weights[i]];
      const [atMin, atMax] = [weight * store.min(x), weight * store.max(x)];
      const [low, high] = [Math.min(atMin, atMax), Math.max(atMin, atMax)];
      least += low;
      most += high;
      widest = Math.max(widest, high - low);
    }
    this.engine.fuel -= count;
    const roomAbove = this.high - least;
    const roomBelow = most - this.low;
    const room = Math.min(roomAbove, roomBelow);
    if (room < 0) return this.violated(roomAbove < 0) ? SETTLED : FAILED;
    if (room >= most - least) this.retire();
    if (room >= widest || !store.holds(this.guard)) return SETTLED;
    let outcome = SETTLED;
    for (let i = 0; i < count && outcome !== FAILED; i++) outcome |= this.prune(i, roomAbove, roomBelow);
    return outcome;
  }

  protected violated(above: boolean): boolean {
    return this.store.refute(this.guard, 2 * this.vars.length + (above ? BY_HIGH : BY_LOW)) && this.retire();
  }

  /**
   * Keeps a term from adding more than `roomAbove` to the least sum, or taking more than `roomBelow` from the most.
   * @inline
   */
  protected prune(term: number, roomAbove: number, roomBelow: number): number {
    const { store } = this;
    const [x, signed] = [this.vars[term], this.weights[term]];
    const [min, max] = [store.min(x), store.max(x)];
    const weight = Math.abs(signed);
    const width = weight * (max - min);
    if (width <= Math.min(roomAbove, roomBelow)) return SETTLED;
    const [roomUp, roomDown] = [signed > 0 ? roomAbove : roomBelow, signed > 0 ? roomBelow : roomAbove];
    const hint = 2 * term + (signed > 0 ? BY_HIGH : BY_LOW);
    // Rounding, or landing on a hole, may cost another term its support.
    let isExact = weight === 1;
    if (width > roomUp) {
      const newMax = min + (weight === 1 ? roomUp : Math.floor(roomUp / weight));
      if (!store.setMax(x, newMax, hint)) return FAILED;
      isExact &&= store.max(x) === newMax;
    }
    if (width > roomDown) {
      const newMin = max - (weight === 1 ? roomDown : Math.floor(roomDown / weight));
      if (!store.setMin(x, newMin, hint ^ 1)) return FAILED;
      isExact &&= store.min(x) === newMin;
    }
    // With only one limit, it never writes a bound that it reads.
    return isExact || this.events !== ON_BOUNDS ? SETTLED : UNSETTLED;
  }

  /**
   * Gives the other terms' bounds, weakened for as long as the limit would still be broken. The one that moved last
   * goes first, since an earlier bound of it spares analysis the most steps.
   */
  override explain(reason: Reason, hint: number): void {
    const { vars, weights } = this;
    const sign = (hint & 1) === BY_HIGH ? 1 : -1;
    const pruned = hint >> 1 === vars.length ? NONE : hint >> 1;
    let spare = (sign > 0 ? -this.high : this.low) - 1;
    if (pruned !== NONE) {
      reason.holds(this.guard);
      const weight = sign * weights[pruned];
      spare += weight * (weight > 0 ? reason.low : reason.high);
    }
    for (let i = 0; i < vars.length; i++) {
      const weight = sign * weights[i];
      if (i !== pruned) spare += weight * (weight > 0 ? reason.min(vars[i]) : reason.max(vars[i]));
    }
    const latest = this.latestWithin(reason, sign, pruned, spare);
    if (latest !== NONE) spare = this.cite(reason, latest, sign, spare);
    for (let i = vars.length - 1; i >= 0; i--)
      if (i !== pruned && i !== latest) spare = this.cite(reason, i, sign, spare);
    this.engine.fuel -= 2 * vars.length;
  }

  /** Of the terms that are light enough to be weakened, the one whose bound moved last, or NONE. */
  private latestWithin(reason: Reason, sign: number, pruned: number, spare: number): number {
    const { vars, weights } = this;
    let [latest, latestTime] = [NONE, NONE];
    for (let i = 0; spare > 0 && i < vars.length; i++) {
      const time = i === pruned || Math.abs(weights[i]) > spare ? NONE : reason.movedAt(vars[i], sign * weights[i] > 0);
      if (time <= latestTime) continue;
      latest = i;
      latestTime = time;
    }
    return latest;
  }

  /** Gives a term's bound, weakened by up to `spare`, and returns what is left of that. @inline */
  private cite(reason: Reason, term: number, sign: number, spare: number): number {
    const x = this.vars[term];
    const rising = sign * this.weights[term] > 0;
    const weight = Math.abs(this.weights[term]);
    const bound = rising ? reason.min(x) : reason.max(x);
    const moved = Math.abs(bound - (rising ? reason.min(x, reason.rootTime) : reason.max(x, reason.rootTime)));
    const slack = spare < weight ? 0 : Math.min(moved, weight === 1 ? spare : Math.floor(spare / weight));
    if (slack < moved && rising) reason.atLeast(x, (bound - slack) | 0);
    else if (slack < moved) reason.atMost(x, (bound + slack) | 0);
    return spare - slack * weight;
  }

  override linearise(move: BoundMove, hint: number): void {
    const byHigh = (hint & 1) === BY_HIGH;
    move.facts.holds(this.guard);
    move.addCase(this.vars, this.weights, byHigh ? -Infinity : this.low, byHigh ? this.high : Infinity);
  }
}
