import type { Integers } from "../../core/integer.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_BOUNDS, ON_MIN, Propagator, type Subscriber } from "../../engine/propagator.js";
import { indices, sortByKey, sortFirstByKey } from "../common/sorting.js";
import { CompletionTree } from "./completion-tree.js";

// A hint is twice the task, plus the rule.
const PRECEDED = 0;
const OVERLOADED = 1;

/**
 * Detectable precedences and overload checking, for tasks that may not overlap. A task that cannot end by another's
 * latest start comes after it, and so starts no sooner than all such tasks can be done.
 *
 * Each task counts at its least length, and not at all while that is 0. With a sign of -1 time runs backwards, so that
 * the same rule lowers the latest starts.
 */
export class DetectablePrecedences extends Propagator {
  private readonly tree: CompletionTree;
  // By task, in this propagator's direction of time.
  private readonly length: Integers;
  private readonly earliestStart: Integers;
  private readonly earliestEnd: Integers;
  private readonly latestStart: Integers;
  private readonly latestEnd: Integers;
  private readonly leaf: Int32Array;
  // The tasks, in the order of each of those times.
  private readonly byEarliestStart: Int32Array;
  private readonly byEarliestEnd: Int32Array;
  private readonly byLatestStart: Int32Array;
  private readonly byLatestEnd: Int32Array;
  private readonly culprits: Int32Array;

  constructor(
    engine: Engine,
    private readonly starts: readonly Variable[],
    private readonly lengths: readonly Variable[],
    private readonly sign: number,
  ) {
    super(engine);
    const times = (): Integers => new Float64Array(starts.length);
    const list = (): Int32Array => indices(starts.length);
    this.tree = new CompletionTree(starts.length);
    [this.length, this.leaf, this.culprits] = [times(), list(), list()];
    [this.earliestStart, this.earliestEnd, this.latestStart, this.latestEnd] = [times(), times(), times(), times()];
    [this.byEarliestStart, this.byEarliestEnd, this.byLatestStart, this.byLatestEnd] = [list(), list(), list(), list()];
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.starts) on.wake(x, ON_BOUNDS);
    for (const x of this.lengths) on.wake(x, ON_MIN);
  }

  propagate(): boolean {
    const { store, starts, byEarliestStart } = this;
    for (let task = 0; task < starts.length; task++) {
      this.note(task, store.min(starts[task]), store.max(starts[task]), store.min(this.lengths[task]));
    }
    this.engine.fuel -= sortByKey(byEarliestStart, this.earliestStart) + 12 * starts.length;
    for (let rank = 0; rank < starts.length; rank++) this.leaf[byEarliestStart[rank]] = rank;
    // An overload is the same in both directions.
    return (this.sign < 0 || this.checkOverload()) && this.pushStarts();
  }

  private note(task: number, min: number, max: number, length: number): void {
    this.length[task] = length;
    this.earliestStart[task] = this.sign > 0 ? min : 0 - max - length;
    this.latestStart[task] = this.sign > 0 ? max : 0 - min - length;
    this.earliestEnd[task] = this.earliestStart[task] + length;
    this.latestEnd[task] = this.latestStart[task] + length;
  }

  private include(task: number): void {
    if (this.length[task] > 0) this.tree.add(this.leaf[task], this.earliestStart[task], this.length[task]);
  }

  private checkOverload(): boolean {
    const { tree, byLatestEnd, latestEnd } = this;
    this.engine.fuel -= sortByKey(byLatestEnd, latestEnd);
    tree.clear();
    for (const task of byLatestEnd) {
      this.include(task);
      if (tree.completion > latestEnd[task]) return this.store.fail(2 * task + OVERLOADED);
    }
    return true;
  }

  private pushStarts(): boolean {
    const { store, tree, byEarliestEnd, byLatestStart, earliestEnd, latestStart, length } = this;
    this.engine.fuel -= sortByKey(byEarliestEnd, earliestEnd) + sortByKey(byLatestStart, latestStart);
    tree.clear();
    let next = 0;
    for (const task of byEarliestEnd) {
      while (next < length.length && latestStart[byLatestStart[next]] < earliestEnd[task]) {
        this.include(byLatestStart[next++]);
      }
      if (length[task] <= 0 || tree.completion <= this.earliestStart[task]) continue;
      const time = tree.completionWithout(this.leaf[task]);
      if (time <= this.earliestStart[task]) continue;
      const x = this.starts[task];
      const hint = 2 * task + PRECEDED;
      if (!(this.sign > 0 ? store.setMin(x, time, hint) : store.setMax(x, 0 - time - length[task], hint))) {
        return false;
      }
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { starts, culprits, length, latestStart } = this;
    const subject = hint >> 1;
    for (let task = 0; task < starts.length; task++) {
      this.note(task, reason.min(starts[task]), reason.max(starts[task]), reason.min(this.lengths[task]));
    }
    const isOverload = (hint & 1) === OVERLOADED;
    const deadline = this.latestEnd[subject];
    let count = 0;
    for (const task of this.byEarliestStart) {
      const isCause = isOverload
        ? this.latestEnd[task] <= deadline
        : task !== subject && latestStart[task] < this.earliestEnd[subject];
      if (isCause && length[task] > 0) culprits[count++] = task;
    }
    this.engine.fuel -= sortFirstByKey(culprits, this.earliestStart, count) + 4 * starts.length;
    const ruledOut = this.sign > 0 ? reason.high : 0 - reason.low - length[subject];
    const first = this.explainBusy(reason, count, isOverload ? deadline : ruledOut);
    if (isOverload) {
      for (let i = first; i < count; i++) this.startsBy(reason, culprits[i], deadline - length[culprits[i]]);
      return;
    }
    let latest = latestStart[culprits[first]];
    for (let i = first; i < count; i++) latest = Math.max(latest, latestStart[culprits[i]]);
    for (let i = first; i < count; i++) this.startsBy(reason, culprits[i], latest);
    this.startsFrom(reason, subject, latest + 1 - length[subject]);
  }

  /** Shows that the culprits from some place on cannot all be done by a time, and returns that place. */
  private explainBusy(reason: Reason, count: number, time: number): number {
    const { culprits } = this;
    let first = count - 1;
    let total = this.length[culprits[first]];
    while (first > 0 && this.earliestStart[culprits[first]] + total <= time) total += this.length[culprits[--first]];
    for (let i = first; i < count; i++) this.startsFrom(reason, culprits[i], time + 1 - total);
    return first;
  }

  /** Gives the task's length too. */
  private startsFrom(reason: Reason, task: number, time: number): void {
    reason.atLeast(this.lengths[task], this.length[task]);
    if (this.sign > 0) reason.atLeast(this.starts[task], time);
    else reason.atMost(this.starts[task], 0 - time - this.length[task]);
  }

  private startsBy(reason: Reason, task: number, time: number): void {
    if (this.sign > 0) reason.atMost(this.starts[task], time);
    else reason.atLeast(this.starts[task], 0 - time - this.length[task]);
  }
}
