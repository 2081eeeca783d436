/** Rounds end after this many, or after a few in a row that each close less than a share of the gap. */
const MAX_ROUNDS = 40;
const MAX_POOR_ROUNDS = 2;
const POOR_SHARE = 0.01;
/** They start, and start again, when the work has grown by this factor. */
const SPACING = 4;

/** Decides when the root gets another round of cuts. Many models need none, and a large one needs a solution first. */
export class Rounds {
  /** The first rounds are over. */
  hasEnded = false;
  private dueAt: number | undefined;
  private count = 0;
  private poorCount = 0;
  private firstObjective = 0;
  private lastObjective = 0;

  /** `earliest` is the least work before any. */
  constructor(private readonly earliest: number) {}

  /** Call at each solution at the root. `gap` is what lies between that and the best solution. */
  isDue(work: number, objective: number, gap: number): boolean {
    this.dueAt ??= this.earliest && Math.max(this.earliest, 2 * work);
    if (work < this.dueAt) return false;
    if (this.count++ === 0) this.firstObjective = objective;
    else {
      // The best solution may still be far off, so a round is also measured against those before it.
      const scale = Math.min(gap, 10 * (objective - this.firstObjective));
      this.poorCount = objective - this.lastObjective > POOR_SHARE * scale + 1e-6 ? 0 : this.poorCount + 1;
    }
    this.lastObjective = objective;
    const goesOn = this.count <= MAX_ROUNDS && this.poorCount < MAX_POOR_ROUNDS;
    if (!goesOn) this.end(work);
    return goesOn;
  }

  end(work: number): void {
    this.hasEnded = true;
    this.count = this.poorCount = 0;
    this.dueAt = SPACING * work;
  }
}
