import type { Integers } from "../../core/integer.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, Propagator, type Subscriber } from "../../engine/propagator.js";
import { indices, sortByKey } from "../common/sorting.js";
import { CompletionTree } from "./completion-tree.js";
import { Profile } from "./profile.js";
import { type Resource, subscribeToResource } from "./timetable.js";

/**
 * Overload checking for `cumulative`: no window of time holds more energy, which is length times use, than the capacity
 * gives it. A window is charged for the compulsory parts that it meets, and for the rest of each task that lies within it.
 *
 * Let the supply at a time be the energy that the compulsory parts leave unused until then. With supply for a clock, the
 * rests of the tasks are jobs on one machine, so a `CompletionTree` checks all windows at once.
 */
export class Overload extends Propagator {
  private readonly profile: Profile;
  private readonly tree: CompletionTree;
  /** No task starts sooner. Supply counts from here, to keep it small. */
  private readonly origin: number;
  // By task.
  private readonly earliestStart: Integers;
  private readonly latestEnd: Integers;
  private readonly rest: Integers;
  private readonly supplyAtStart: Integers;
  private readonly supplyAtEnd: Integers;
  private readonly leaf: Int32Array;
  private readonly byEarliestStart: Int32Array;
  private readonly byLatestEnd: Int32Array;
  /** The window that was overloaded. A failure is explained before the next run. */
  private from = 0;
  private to = 0;

  constructor(
    engine: Engine,
    private readonly resource: Resource,
  ) {
    super(engine);
    const count = resource.starts.length;
    const numbers = (): Integers => new Float64Array(count);
    this.profile = new Profile(count);
    this.tree = new CompletionTree(count);
    this.origin = resource.starts.reduce((min, x) => Math.min(min, engine.store.min(x)), Infinity);
    [this.earliestStart, this.latestEnd, this.rest] = [numbers(), numbers(), numbers()];
    [this.supplyAtStart, this.supplyAtEnd] = [numbers(), numbers()];
    [this.leaf, this.byEarliestStart, this.byLatestEnd] = [indices(count), indices(count), indices(count)];
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    subscribeToResource(on, this.resource);
  }

  propagate(): boolean {
    const { tree, rest, leaf, byEarliestStart, byLatestEnd } = this;
    this.readTasks();
    this.measureSupply(byEarliestStart, this.earliestStart, this.supplyAtStart);
    this.measureSupply(byLatestEnd, this.latestEnd, this.supplyAtEnd);
    for (let rank = 0; rank < leaf.length; rank++) leaf[byEarliestStart[rank]] = rank;
    tree.clear();
    for (const task of byLatestEnd) {
      if (rest[task] === 0) continue;
      tree.add(leaf[task], this.supplyAtStart[task], rest[task]);
      if (tree.completion > this.supplyAtEnd[task]) return this.failBefore(task);
    }
    return true;
  }

  private readTasks(): void {
    const { store, profile } = this;
    const { starts, lengths, uses } = this.resource;
    for (let task = 0; task < starts.length; task++) {
      const length = Math.max(store.min(lengths[task]), 0);
      const use = Math.max(store.min(uses[task]), 0);
      const earliest = store.min(starts[task]);
      const latest = store.max(starts[task]);
      this.earliestStart[task] = earliest;
      this.latestEnd[task] = latest + length;
      this.rest[task] = use * Math.min(length, latest - earliest);
      profile.starts[task] = latest;
      profile.ends[task] = earliest + length;
      profile.heights[task] = latest < earliest + length ? use : 0;
    }
    this.engine.fuel -= profile.build() + 12 * starts.length;
  }

  /** Sorts the tasks by one of their times, and finds the supply at each. */
  private measureSupply(order: Int32Array, times: Integers, supplies: Integers): void {
    const { profile } = this;
    const capacity = this.store.max(this.resource.capacity);
    this.engine.fuel -= sortByKey(order, times);
    let step = 0;
    let used = 0;
    for (const task of order) {
      const time = times[task];
      for (; step < profile.stepCount && profile.times[step + 1] <= time; step++) {
        used += profile.loads[step] * (profile.times[step + 1] - profile.times[step]);
      }
      const partly = step < profile.stepCount ? profile.loads[step] * Math.max(time - profile.times[step], 0) : 0;
      supplies[task] = capacity * (time - this.origin) - used - partly;
    }
  }

  /** Finds the shortest overloaded window that ends with a task. */
  private failBefore(last: number): false {
    this.to = this.latestEnd[last];
    let energy = 0;
    for (let rank = this.leaf.length - 1; rank >= 0; rank--) {
      const task = this.byEarliestStart[rank];
      if (this.rest[task] === 0 || this.latestEnd[task] > this.to) continue;
      energy += this.rest[task];
      this.from = this.earliestStart[task];
      if (this.supplyAtStart[task] + energy > this.supplyAtEnd[last]) break;
    }
    return this.store.fail(0);
  }

  /** For how long a task must run within the window, wherever it starts. */
  private overlap(reason: Reason, task: number): number {
    const x = this.resource.starts[task];
    const length = reason.min(this.resource.lengths[task]);
    const atEnds = Math.min(reason.min(x) + length - this.from, this.to - reason.max(x));
    return Math.max(Math.min(Math.min(length, this.to - this.from), atEnds), 0);
  }

  /** The energy that the overload can spare leaves out tasks, and then lengthens the window. */
  override explain(reason: Reason): void {
    const { starts, lengths, uses, capacity } = this.resource;
    const { from, to, rest: blamed } = this;
    const limit = reason.max(capacity);
    let spare = 0 - limit * (to - from) - 1;
    for (let task = 0; task < starts.length; task++) {
      blamed[task] = this.overlap(reason, task) * Math.max(reason.min(uses[task]), 0);
      spare += blamed[task];
    }
    for (let task = 0; task < starts.length; task++) {
      if (blamed[task] > spare) continue;
      spare -= blamed[task];
      blamed[task] = 0;
    }
    const end = limit > 0 ? to + Math.floor(spare / limit) : to;
    for (let task = 0; task < starts.length; task++) {
      if (blamed[task] === 0) continue;
      const overlap = this.overlap(reason, task);
      const length = reason.min(lengths[task]);
      reason.atLeast(starts[task], from + overlap - length);
      reason.atMost(starts[task], end - overlap);
      reason.atLeast(lengths[task], length);
      reason.atLeast(uses[task], reason.min(uses[task]));
    }
    reason.atMost(capacity, limit);
    this.engine.fuel -= 8 * starts.length;
  }
}
