/** The relaxation's work over that of the rest of the search, at least and at most. */
const MIN_RATIO = 1 / 128;
const MAX_RATIO = 16;
/** An experiment watches search for as long as this many runs would take. */
const RUNS_WATCHED = 10;
/** A turn may overrun by this share of all the work so far, which the next rest makes up for. */
const MAX_DEBT = 1 / 32;

/**
 * Finds out by experiment how much a search in the model's order should use the relaxation. It rests and runs in turns. If
 * the first runs after a rest refute a subtree that search has long been in, the next turn is longer.
 */
export class Pace {
  /** How long before the end of a rest search must have entered the subtree. */
  window = 0;
  /** The relaxation's work in this turn, what it may come to, and its runs. */
  private spent = 0;
  private allowance = 0;
  private runs = 0;
  /** The level of that subtree, until the experiment is over. */
  private mark: number | undefined;

  constructor(private ratio: number) {}

  /** Charges a step of a run, and tells whether the run may go on. */
  charge(work: number, totalWork: number): boolean {
    this.spent += work;
    this.allowance = this.ratio * (this.window || totalWork - this.spent);
    return this.spent < this.allowance + MAX_DEBT * totalWork;
  }

  /** Hears of a run that has ended or been broken off, and returns how long to rest. */
  afterRun(isRefuted: boolean, isFinished: boolean, level: number, shallowest: number): number {
    const isFirst = this.runs++ === 0;
    if (isFirst) this.mark = isFinished && this.window > 0 ? shallowest : undefined;
    const hasPaid = !isFirst && this.mark !== undefined && level <= this.mark;
    if (hasPaid || (this.mark !== undefined && !isRefuted)) {
      this.ratio = hasPaid ? Math.min(4 * this.ratio, MAX_RATIO) : Math.max(this.ratio / 1.5, MIN_RATIO);
      this.mark = undefined;
    }
    if (isRefuted || (isFinished && this.spent < this.allowance)) return 0;
    this.window = (RUNS_WATCHED * this.spent) / this.runs;
    const rest = Math.max(this.spent / this.ratio, this.window);
    this.spent = this.runs = 0;
    return rest;
  }
}
