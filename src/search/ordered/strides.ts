import type { Real } from "../../core/integer.js";

// For each variable: the last stretch that was tried, and how many stretches in a row have led on to another.
const LOW = 0;
const HIGH = 1;
const STREAK = 2;
const FIELDS = 3;

/**
 * Goes up through large domains. It begins a value at a time, since the first few often do. After that each stretch
 * that is got past is followed by one twice as long, and a stretch that survives propagation is halved.
 * Values are still met in order, and a barren billion of them takes some thirty branches.
 */
export class Strides {
  private readonly notes: Int32Array;

  constructor(
    variableCount: number,
    private readonly singleSteps: Real,
  ) {
    this.notes = new Int32Array(FIELDS * variableCount);
  }

  /** The top of the stretch to try first, which is below `max`. */
  next(variable: number, min: number, max: number): number {
    const { notes } = this;
    const at = FIELDS * variable;
    const [low, high] = [notes[at + LOW], notes[at + HIGH]];
    const isPast = min > high;
    const isInside = !isPast && min >= low && high > low;
    notes[at + STREAK] = isPast || isInside ? Math.min(notes[at + STREAK], 2 ** 30) + 1 : 0;
    const half = Math.ceil((Math.min(max, isInside ? high : max) - min) / 2);
    const stride = isInside ? half : Math.min(half, 2 * (high - low + 1));
    notes[at + LOW] = min;
    notes[at + HIGH] = notes[at + STREAK] > this.singleSteps && stride > 1 ? min + stride - 1 : min;
    return notes[at + HIGH];
  }
}
