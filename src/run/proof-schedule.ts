/** The work between reviews grows by this factor. */
const SPACING = 1.5;
/** The ordered search is promising if, at the pace of the last stretch, it needs at most this many more. */
const PROMISING_STRETCHES = 10;
/** Past this many times the work of the first review, the proof gets only a share of a worker. */
const LONG_RUN = 200;
const LONG_RUN_SHARE = 1 / 4;

/**
 * Decides whether a worker is better spent on free search for a proof that no wanted solution is left, than on a part
 * of the ordered search. It is, while the ordered search is not visibly getting to its end.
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
  review(work: number, progress: number): void {
    if (work < this.nextReview) return;
    if (this.isWanted) this.proofWork += work - this.lastWork;
    const isPromising = PROMISING_STRETCHES * (progress - this.lastProgress) >= 1 - progress;
    this.isWanted = !isPromising && this.proofWork < Math.max(LONG_RUN * this.firstProof, LONG_RUN_SHARE * work);
    this.lastWork = work;
    this.lastProgress = progress;
    this.nextReview = Math.max(SPACING * work, this.firstProof / 2);
  }
}
