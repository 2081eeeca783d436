import { FAR, type Integers } from "../../core/integer.js";
import { ENTRY, NONE, type Variable } from "../../engine/cells.js";
import { addEquality, type BoundMove } from "../../engine/creep/bound-move.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, ON_MAX, type Subscriber } from "../../engine/propagator.js";
import type { Readable } from "../common/overlap.js";
import { sortByKey } from "../common/sorting.js";
import { ValueCount } from "./value-count.js";

// A hint is four times the length of the trail when the run began, plus the rule.
const COUNT_RAISED = 0;
const KEPT_TO_WITNESSES = 1;
const WITNESS_RAISED = 2;
const WITNESS_LOWERED = 3;

/**
 * Distinct variables take at most `count + offset` values. It finds witnesses, variables that must all differ: one for
 * each taken value, and then strangers, which lack every taken value and whose bounds do not overlap. If the count
 * allows no more, every other variable must equal a witness.
 */
export class FewValues extends ValueCount {
  /** The indices of the variables in order of their maxima, and those. */
  private readonly byMax: Int32Array = Int32Array.from(this.vars.keys());
  private readonly maxima: Integers = new Float64Array(this.vars.length);
  /** The witnesses and their bounds, by rising minimum. */
  private readonly witnesses = new Int32Array(this.vars.length);
  private readonly lows = new Int32Array(this.vars.length);
  private readonly highs = new Int32Array(this.vars.length);
  private witnessCount = 0;

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
    on.wake(this.count, ON_MAX);
  }

  propagate(): boolean {
    const { store, count, offset } = this;
    const hint = 4 * Math.floor(store.top / ENTRY);
    this.findWitnesses(store);
    if (!store.setMin(count, this.witnessCount - offset, hint + COUNT_RAISED)) return false;
    if (this.witnessCount < store.max(count) + offset) return true;
    for (const x of this.vars) {
      if (store.isFixed(x)) continue;
      this.engine.fuel -= 2 * this.witnessCount;
      if (!this.keepToWitnesses(x, hint + KEPT_TO_WITNESSES)) return false;
      const witness = this.onlyWitnessFor(store, x);
      if (witness === NONE) continue;
      if (!store.setMin(witness, store.min(x), hint + WITNESS_RAISED)) return false;
      if (!store.setMax(witness, store.max(x), hint + WITNESS_LOWERED)) return false;
    }
    return true;
  }

  private findWitnesses(domains: Readable): void {
    const { vars, taken, byMax, maxima } = this;
    taken.collect(domains);
    for (let i = 0; i < vars.length; i++) maxima[i] = domains.max(vars[i]);
    sortByKey(byMax, maxima);
    this.witnessCount = 0;
    let k = 0;
    // Always taking the stranger that ends first gives the most.
    for (let at = 0, reach = -FAR; at < vars.length; at++) {
      const x = vars[byMax[at]];
      const min = domains.min(x);
      if (min <= reach || min === domains.max(x) || taken.sharedWith(domains, x, 1) > 0) continue;
      while (k < taken.count && taken.values[k] < min) this.addWitness(domains, taken.holders[k++]);
      this.addWitness(domains, x);
      reach = domains.max(x);
    }
    while (k < taken.count) this.addWitness(domains, taken.holders[k++]);
    this.engine.fuel -= 8 * vars.length;
  }

  private addWitness(domains: Readable, x: Variable): void {
    this.witnesses[this.witnessCount] = x;
    this.lows[this.witnessCount] = domains.min(x);
    this.highs[this.witnessCount++] = domains.max(x);
  }

  private keepToWitnesses(x: Variable, hint: number): boolean {
    const { store, lows, highs } = this;
    let from = store.min(x);
    for (let k = 0; k < this.witnessCount; k++) {
      if (lows[k] > from && !store.removeRange(x, from, lows[k] - 1, hint)) return false;
      if (highs[k] >= store.max(x)) return true;
      from = Math.max(from, highs[k] + 1);
    }
    return store.removeRange(x, from, store.max(x), hint);
  }

  /** The one witness whose bounds meet those of x, or NONE. */
  private onlyWitnessFor(domains: Readable, x: Variable): Variable {
    const min = domains.min(x);
    const max = domains.max(x);
    let only = NONE;
    for (let k = 0; k < this.witnessCount && this.lows[k] <= max; k++) {
      if (this.highs[k] < min) continue;
      if (only !== NONE) return NONE;
      only = this.witnesses[k];
    }
    return only;
  }

  override explain(reason: Reason, hint: number): void {
    const { time, subject } = reason;
    const rule = hint & 3;
    // The witnesses are found again as the run found them.
    reason.time = ENTRY * (hint >> 2);
    this.findWitnesses(reason);
    this.explainWitnesses(reason, rule === COUNT_RAISED ? reason.high + 1 + this.offset : this.witnessCount);
    reason.time = time;
    if (rule === COUNT_RAISED) return;
    reason.atMost(this.count, this.witnessCount - this.offset);
    if (rule === KEPT_TO_WITNESSES) return;
    for (const x of this.vars) {
      const isEnough = rule === WITNESS_RAISED ? reason.min(x) > reason.high : reason.max(x) < reason.low;
      if (!isEnough || this.onlyWitnessFor(reason, x) !== subject) continue;
      reason.bounds(x);
      return;
    }
  }

  /** Why the first so many witnesses all differ. */
  private explainWitnesses(reason: Reason, needed: number): void {
    const { witnesses, lows, highs } = this;
    for (let k = 0; k < needed; k++) {
      reason.bounds(witnesses[k]);
      for (let inner = k + 1; inner < needed && lows[inner] <= highs[k]; inner++) {
        reason.lacks(witnesses[k], lows[inner], 1);
      }
    }
  }

  /** The subject equals some witness, or is itself the only witness for the variable that narrows it most. */
  override linearise(move: BoundMove, hint: number): void {
    if ((hint & 3) === COUNT_RAISED) return;
    const { store, vars, count, offset } = this;
    const { subject, facts } = move;
    this.findWitnesses(facts);
    if (this.witnessCount < store.max(count) + offset) return;
    this.explainWitnesses(facts, this.witnessCount);
    facts.atMost(count, this.witnessCount - offset);
    const witnesses = this.witnesses.subarray(0, this.witnessCount);
    const reach = (x: Variable): number => (move.rises ? store.min(x) : -store.max(x));
    const followers = vars.filter((x) => x !== subject && this.onlyWitnessFor(store, x) === subject);
    const x = witnesses.includes(subject) ? followers.sort((a, b) => reach(b) - reach(a))[0] : subject;
    if (x !== undefined) for (const witness of witnesses) addEquality(move, x, witness);
  }
}
