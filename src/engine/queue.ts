import { NONE } from "./cells.js";
import { IntList } from "./int-list.js";
import { COSTLY, type Propagator } from "./propagator.js";

export const IDLE = 0;
const QUEUED = 1;
export const RETIRED = 2;
const PRIORITIES = COSTLY + 1;

/** The propagators waiting to run: first in, first out within each priority. */
export class Queue {
  states = new Uint8Array(0);
  /** The ids of the retired propagators, oldest first. */
  readonly retired = new IntList();
  private priorities = new Uint8Array(0);
  /** Linked lists. After the propagators comes a head for each priority. */
  private next = new Int32Array(0);
  private readonly tails = new Int32Array(PRIORITIES);
  private heads = 0;
  /** A bit for each priority that has somebody waiting. */
  private waiting = 0;

  seal(propagators: readonly Propagator[]): void {
    this.heads = propagators.length;
    this.states = new Uint8Array(this.heads);
    this.priorities = new Uint8Array(this.heads);
    this.next = new Int32Array(this.heads + PRIORITIES);
    for (const { id, priority } of propagators) this.priorities[id] = priority;
    for (let priority = 0; priority < PRIORITIES; priority++) this.tails[priority] = this.heads + priority;
  }

  schedule(id: number): void {
    if (this.states[id] !== IDLE) return;
    this.states[id] = QUEUED;
    const priority = this.priorities[id];
    this.next[this.tails[priority]] = id;
    this.tails[priority] = id;
    this.waiting |= 1 << priority;
  }

  /** The next propagator to run, or NONE. */
  take(): number {
    const { next, states, tails } = this;
    while (this.waiting !== 0) {
      const priority = 31 - Math.clz32(this.waiting & -this.waiting);
      const head = this.heads + priority;
      const id = next[head];
      next[head] = next[id];
      if (tails[priority] === id) {
        tails[priority] = head;
        this.waiting ^= 1 << priority;
      }
      if (states[id] === RETIRED) continue;
      states[id] = IDLE;
      return id;
    }
    return NONE;
  }

  retire(id: number): void {
    this.states[id] = RETIRED;
    this.retired.push(id);
  }

  /** Recalls the propagators that retired after the first `mark`. None of them may be waiting. */
  recall(mark: number): void {
    const { retired, states } = this;
    while (retired.length > mark) states[retired.pop()] = IDLE;
  }

  clear(): void {
    while (this.take() !== NONE);
  }
}
