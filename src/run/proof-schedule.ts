/** The work between reviews grows by this factor. */
const SPACING = 1.5;
/** The ordered search is promising if, at the pace of the last stretch, it needs at most this many more. */
const PROMISING_STRETCHES = 10;
/** A run is long past this many times `firstProof`. */
const LONG_RUN = 5;
/** The proof gets about this share of one worker, and more of one that would add little to a search that learns. */
const SHARE = 1 / 6;
const SHARE_WHEN_LEARNING = 1 / 2;

/**
 * Decides whether a worker is better spent on free search for a proof that no wanted solution is left, than on a part
 * of the ordered search. For a share of the time it is, while the ordered search is not visibly getting to its end.
 * Where learning does not pay, the tree shares out well, and the proof waits until the run is long.
 */
export class ProofSchedule {
  isWanted = false;
  private nextReview = 0;
  private lastWork = 0;
  private proofWork = 0;

  constructor(
    private readonly firstProof: number,
    private lastProgress: number,
  ) {}

  /** The proof has given all that it can. */
  end(): void {
    this.isWanted = false;
    this.nextReview = Infinity;
  }

  /** `work` is that of one worker since the run began. */
  review(work: number, progress: number, isLearning: boolean): void {
    if (work < this.nextReview) return;
    if (this.isWanted) this.proofWork += work - this.lastWork;
    const isPromising = PROMISING_STRETCHES * (progress - this.lastProgress) >= 1 - progress;
    const isWorthTrying = isLearning || work > LONG_RUN * this.firstProof;
    this.isWanted = !isPromising && isWorthTrying && this.proofWork < (isLearning ? SHARE_WHEN_LEARNING : SHARE) * work;
    this.lastWork = work;
    this.lastProgress = progress;
    this.nextReview = Math.max(SPACING * work, this.firstProof / 2);
  }
}
