import { nextTurn } from "../core/next-turn.js";

/** How long the event loop may be kept waiting, in milliseconds. */
const TURN = 4;

/** Minds the clock for a computation that pauses: gives the event loop its turns, and tells when to stop. */
export class Pacer {
  private lastTurn = Date.now();

  /** The deadline is on the clock of `Date.now()`. */
  constructor(
    private readonly deadline = Infinity,
    private readonly signal?: AbortSignal,
  ) {}

  get mustStop(): boolean {
    return this.signal?.aborted === true || Date.now() >= this.deadline;
  }

  /** Call at every pause. Resolves to false if it is time to stop. */
  async proceed(): Promise<boolean> {
    if (Math.abs(Date.now() - this.lastTurn) >= TURN) {
      await nextTurn();
      this.lastTurn = Date.now();
    }
    return !this.mustStop;
  }

  /** Runs a computation to its end. Resolves to undefined if it had to stop first. */
  async complete<Result>(task: Generator<void, Result>): Promise<Result | undefined> {
    while (await this.proceed()) {
      const progress = task.next();
      if (progress.done) return progress.value;
    }
    return undefined;
  }
}
