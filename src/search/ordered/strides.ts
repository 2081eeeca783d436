/**
 * Goes up through one variable's large domain. It begins a value at a time, since the first few often do. After that
 * each stretch that is got past is followed by one twice as long, and a stretch that survives propagation is halved.
 * Values are still met in order, and a barren billion of them takes some thirty branches.
 */
export class Strides {
  /** The last stretch that was tried. */
  private low = 0;
  private high = 0;
  /** How many stretches in a row have led on to another. */
  private streak = 0;

  constructor(private readonly singleSteps: number) {}

  /** The top of the stretch to try first, which is below `max`. */
  next(min: number, max: number): number {
    const isPast = min > this.high;
    const isInside = !isPast && min >= this.low && this.high > this.low;
    this.streak = isPast || isInside ? this.streak + 1 : 0;
    const half = Math.ceil((Math.min(max, isInside ? this.high : max) - min) / 2);
    const stride = isInside ? half : Math.min(half, 2 * (this.high - this.low + 1));
    this.low = min;
    this.high = this.streak > this.singleSteps && stride > 1 ? (min + stride - 1) | 0 : min;
    return this.high;
  }
}
