import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_BOUNDS, ON_MAX, ON_MIN, Propagator, type Subscriber } from "../../engine/propagator.js";
import { indices } from "../common/sorting.js";
import { Profile } from "./profile.js";

export interface Resource {
  readonly starts: readonly Variable[];
  readonly lengths: readonly Variable[];
  readonly uses: readonly Variable[];
  readonly capacity: Variable;
}

export function subscribeToResource(on: Subscriber, { starts, lengths, uses, capacity }: Resource): void {
  for (const x of starts) on.wake(x, ON_BOUNDS);
  for (const x of lengths.concat(uses)) on.wake(x, ON_MIN);
  on.wake(capacity, ON_MAX);
}

// A hint is eight times the task, plus the rule.
const PEAK = 0;
const LATER = 1;
const EARLIER = 2;
const LIGHTER = 3;
const EMPTY = 4;
const WITHIN_CAPACITY = 5;

/** A task passes a step by at most this many moves of its own length, each with one point in time as its reason. */
const MAX_MOVES = 8;

/**
 * Time-tabling for `cumulative`. A task must run from its latest start to its earliest end. Those compulsory parts add
 * up to a profile, and each task is kept off the steps that leave it no room. Lengths and uses count at their least.
 */
export class Timetable extends Propagator {
  private readonly profile: Profile;
  /** While explaining: the tasks that may be to blame, and their compulsory parts as they were. */
  private readonly suspects: Int32Array;
  private suspectCount = 0;
  private readonly past: Profile;

  constructor(
    engine: Engine,
    private readonly resource: Resource,
  ) {
    super(engine);
    const count = resource.starts.length;
    this.profile = new Profile(count);
    this.suspects = indices(count);
    this.past = new Profile(count);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    subscribeToResource(on, this.resource);
  }

  propagate(): boolean {
    const { store, profile } = this;
    const { starts, lengths, uses, capacity } = this.resource;
    for (let task = 0; task < starts.length; task++) {
      profile.starts[task] = store.max(starts[task]);
      profile.ends[task] = store.min(starts[task]) + store.min(lengths[task]);
      profile.heights[task] = profile.starts[task] < profile.ends[task] ? Math.max(store.min(uses[task]), 0) : 0;
    }
    this.engine.fuel -= profile.build() + 3 * starts.length;
    if (!store.setMin(capacity, profile.peak, 8 * profile.peakBlock + PEAK)) return false;
    const limit = store.max(capacity);
    for (let task = 0; task < starts.length; task++) {
      if (profile.peak + store.max(uses[task]) > limit && !this.prune(task, limit)) return false;
    }
    return true;
  }

  private prune(task: number, limit: number): boolean {
    const { store } = this;
    const { starts, lengths, uses } = this.resource;
    const length = store.min(lengths[task]);
    const room = limit - store.min(uses[task]);
    if (length <= 0) return room >= 0 || store.setMax(lengths[task], 0, 8 * task + EMPTY);
    if (!store.setMax(uses[task], limit, 8 * task + WITHIN_CAPACITY)) return false;
    if (!store.isFixed(uses[task]) && !this.lighten(task, limit)) return false;
    if (store.isFixed(starts[task]) || room >= this.profile.peak) return true;
    return this.postpone(task, length, room) && this.advance(task, length, room);
  }

  /** Keeps a task's use to what the others leave during its compulsory part. */
  private lighten(task: number, limit: number): boolean {
    const { profile } = this;
    const { starts, ends, times } = profile;
    if (starts[task] >= ends[task]) return true;
    let load = 0;
    for (let step = profile.stepReaching(starts[task]); step < profile.stepCount && times[step] < ends[task]; step++) {
      load = Math.max(load, profile.loadWithout(step, task));
      this.engine.fuel--;
    }
    return this.store.setMax(this.resource.uses[task], limit - load, 8 * task + LIGHTER);
  }

  /** Raises a task's start past each step on which the others use more than `room`. */
  private postpone(task: number, length: number, room: number): boolean {
    const { store, profile } = this;
    const { times } = profile;
    const x = this.resource.starts[task];
    let start = store.min(x);
    for (let step = profile.stepReaching(start); step < profile.stepCount && times[step] < start + length; step++) {
      this.engine.fuel--;
      if (profile.loadWithout(step, task) <= room) continue;
      for (const end = times[step + 1]; start < end; start = store.min(x)) {
        const next = end - start > MAX_MOVES * length ? end : Math.min(end, start + length);
        if (!store.setMin(x, next, 8 * task + LATER)) return false;
      }
    }
    return true;
  }

  private advance(task: number, length: number, room: number): boolean {
    const { store, profile } = this;
    const { times } = profile;
    const x = this.resource.starts[task];
    let start = store.max(x);
    let step = Math.min(profile.stepReaching(start + length - 1), profile.stepCount - 1);
    for (; step >= 0 && times[step + 1] > start; step--) {
      this.engine.fuel--;
      if (profile.loadWithout(step, task) <= room) continue;
      for (const last = times[step] - length; start > last; start = store.max(x)) {
        const next = start - last > MAX_MOVES * length ? last : Math.max(last, start - length);
        if (!store.setMax(x, next, 8 * task + EARLIER)) return false;
      }
    }
    return true;
  }

  override explain(reason: Reason, hint: number): void {
    const { starts, lengths, uses, capacity } = this.resource;
    const task = hint >> 3;
    const rule = hint & 7;
    if (rule === PEAK) {
      if (reason.high < 0) return;
      const time = reason.max(starts[task]);
      this.gather(reason, NONE, time, time);
      this.blame(reason, time, time, reason.high);
    } else if (rule === EMPTY) {
      reason.atMost(capacity, reason.max(capacity));
      reason.atLeast(uses[task], reason.max(capacity) + 1);
    } else if (rule === WITHIN_CAPACITY) {
      reason.atMost(capacity, reason.low - 1);
      reason.atLeast(lengths[task], 1);
    } else {
      const first = rule === EARLIER ? reason.low : reason.min(starts[task]);
      const last = rule === LATER ? reason.high : reason.max(starts[task]);
      this.explainMisfit(reason, task, rule, first, last);
    }
  }

  /** Why a task has no room at any start from `first` to `last`: at one point in time, if they all share one. */
  private explainMisfit(reason: Reason, task: number, rule: number, first: number, last: number): void {
    const { starts, lengths, uses, capacity } = this.resource;
    const length = reason.min(lengths[task]);
    const use = rule === LIGHTER ? reason.low : reason.min(uses[task]);
    const room = reason.max(capacity) - use;
    let from = first + length - 1;
    let to = last;
    this.gather(reason, task, Math.min(from, to), Math.max(from, to));
    if (to < from) from = to = this.crowdedTime(to, from, room, rule === EARLIER);
    const spare = this.blame(reason, from, to, room);
    reason.atMost(capacity, reason.max(capacity) + spare);
    reason.atLeast(lengths[task], length);
    if (rule !== LIGHTER) reason.atLeast(uses[task], use);
    if (rule !== EARLIER) reason.atLeast(starts[task], from + 1 - length);
    if (rule !== LATER) reason.atMost(starts[task], to);
  }

  /** Finds the other tasks whose compulsory parts met these times. */
  private gather(reason: Reason, except: number, from: number, to: number): void {
    const { store, past } = this;
    const { starts, lengths, uses } = this.resource;
    this.suspectCount = 0;
    this.engine.fuel -= 2 * starts.length;
    for (let task = 0; task < starts.length; task++) {
      const x = starts[task];
      // Compulsory parts only grow, and the present is cheaper to read than the past.
      if (task === except || store.max(x) > to || store.min(x) + store.min(lengths[task]) <= from) continue;
      past.starts[task] = reason.max(x);
      past.ends[task] = reason.min(x) + reason.min(lengths[task]);
      past.heights[task] = reason.min(uses[task]);
      if (past.starts[task] < past.ends[task] && past.heights[task] > 0) this.suspects[this.suspectCount++] = task;
    }
  }

  private covers(task: number, from: number, to: number): boolean {
    return this.past.starts[task] <= from && to < this.past.ends[task];
  }

  private loadThrough(from: number, to: number): number {
    let load = 0;
    for (let i = 0; i < this.suspectCount; i++) {
      if (this.covers(this.suspects[i], from, to)) load += this.past.heights[this.suspects[i]];
    }
    this.engine.fuel -= this.suspectCount;
    return load;
  }

  /** The first, or the last, of these times at which the suspects used more than `room`. There must be one. */
  private crowdedTime(from: number, to: number, room: number, wantsLast: boolean): number {
    const nearest = wantsLast ? to : from;
    if (this.loadThrough(nearest, nearest) > room) return nearest;
    let best = wantsLast ? from : to;
    for (let i = 0; i < this.suspectCount; i++) {
      const time = wantsLast ? this.past.ends[this.suspects[i]] - 1 : this.past.starts[this.suspects[i]];
      const isBetter = wantsLast ? time > best && time < to : time < best && time > from;
      if (isBetter && this.loadThrough(time, time) > room) best = time;
    }
    return best;
  }

  /** Names just enough suspects that used more than `room` all through these times. Returns what they have to spare. */
  private blame(reason: Reason, from: number, to: number, room: number): number {
    const { starts, lengths, uses } = this.resource;
    let spare = this.loadThrough(from, to) - room - 1;
    for (let i = 0; i < this.suspectCount; i++) {
      const task = this.suspects[i];
      if (!this.covers(task, from, to)) continue;
      const height = this.past.heights[task];
      if (height <= spare) {
        spare -= height;
        continue;
      }
      const length = reason.min(lengths[task]);
      reason.atMost(starts[task], from);
      reason.atLeast(starts[task], to + 1 - length);
      reason.atLeast(lengths[task], length);
      reason.atLeast(uses[task], height);
    }
    return spare;
  }
}
