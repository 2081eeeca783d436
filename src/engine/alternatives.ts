import { IntList } from "./int-list.js";
import type { Queue } from "./queue.js";

/**
 * Two groups of propagators that say the same: one that is fast, and one that gives better clauses. Only one is awake.
 * It has missed all that happened before it woke, so it runs in full whenever search has undone its catching up.
 * @single
 */
export class Alternatives {
  private readonly plain = new IntList();
  private readonly forLearning = new IntList();
  private learns = false;
  /** Those that are awake have caught up by the level after this. */
  private wokenAt = -1;

  add(id: number, isForLearning: boolean): void {
    (isForLearning ? this.forLearning : this.plain).push(id);
  }

  start(queue: Queue): void {
    queue.setDormant(this.forLearning, true);
  }

  choose(learns: boolean, level: number, queue: Queue): void {
    if (learns === this.learns || this.forLearning.length === 0) return;
    this.learns = learns;
    queue.setDormant(this.plain, learns);
    queue.setDormant(this.forLearning, !learns);
    this.catchUp(level, queue);
  }

  onBacktrack(level: number, queue: Queue): void {
    if (level <= this.wokenAt) this.catchUp(level, queue);
  }

  private catchUp(level: number, queue: Queue): void {
    const { items, length } = this.learns ? this.forLearning : this.plain;
    for (let i = 0; i < length; i++) queue.schedule(items[i]);
    this.wokenAt = level;
  }
}
