/** A bound must grow by this factor to count. */
const RISE = 1.01;

/** How much work a tactic has done, and how much of that came before it last paid. */
export class TrackRecord {
  work = 0;
  paidWork = 0;
  private mark = 0;

  get idleWork(): number {
    return this.work - this.paidWork;
  }

  /** Falls from 1 to about a half once the idle work is a fifth of that which paid, and to a sixteenth once it is as much. */
  get freshness(): number {
    const share = this.paidWork / (this.work || 1);
    return share * share * share * share;
  }

  notePayment(): void {
    this.paidWork = this.work;
  }

  /** Sets the bound to beat. Both this and the next count from propagation's first bound. */
  setMark(height: number): void {
    this.mark = RISE * height;
  }

  /** Beating the mark pays, and sets a new one. */
  noteBound(height: number): void {
    if (!(height > this.mark)) return;
    this.notePayment();
    this.setMark(height);
  }
}
