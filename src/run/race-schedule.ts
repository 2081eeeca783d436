/** The work between reviews grows by this factor. */
const SPACING = 1.25;
/** At the pace of the last stretch, the model's order is moving if it needs at most this many more, or else near its end. */
const MOVING_STRETCHES = 2000;
const LAST_STRETCHES = 10;
/** The share of the time that rivals keep while it is moving. */
const RIVALS_SHARE = 1 / 8;

/**
 * Under `free`, every thread but the first is a rival, with a free search of its own. Where learning does not pay and
 * the model's order is getting through its tree, they do better to help with that. They go back whenever it stalls.
 */
export class RaceSchedule {
  /** The first task has been opened to thieves. */
  isSplit = false;
  wantsRivals = true;
  private lastWork = 0;
  private rivalsWork = 0;

  constructor(
    private nextReview: number,
    private lastProgress: number,
  ) {}

  /** `work` is that of one worker since the run began. */
  review(work: number, progress: number, isLearning: boolean): void {
    if (work < this.nextReview) return;
    if (this.wantsRivals) this.rivalsWork += work - this.lastWork;
    const endsWithin = (stretches: number): boolean => stretches * (progress - this.lastProgress) >= 1 - progress;
    const isMoving = !isLearning && this.lastWork > 0 && endsWithin(MOVING_STRETCHES);
    this.isSplit ||= isMoving;
    this.wantsRivals = !isMoving || (!endsWithin(LAST_STRETCHES) && this.rivalsWork < RIVALS_SHARE * work);
    this.lastWork = work;
    this.lastProgress = progress;
    this.nextReview = SPACING * work;
  }
}
