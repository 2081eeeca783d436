import { countBits, reverseBits } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Reason } from "../../engine/learning/reason.js";
import type { Store } from "../../engine/store.js";

/** The domains as they are, or as they were. */
export interface Readable {
  min(x: Variable): number;
  max(x: Variable): number;
  window(x: Variable, from: number): number;
}

// These speak of the values of `sign * y + offset`, where the sign is 1 or -1.

export function minOf(domains: Readable, y: Variable, sign: number, offset: number): number {
  return sign > 0 ? offset + domains.min(y) : offset - domains.max(y);
}

export function maxOf(domains: Readable, y: Variable, sign: number, offset: number): number {
  return sign > 0 ? offset + domains.max(y) : offset - domains.min(y);
}

export function windowOf(domains: Readable, y: Variable, sign: number, offset: number, from: number): number {
  return sign > 0 ? domains.window(y, from - offset) : reverseBits(domains.window(y, offset - from - 31));
}

export function explainAtLeast(reason: Reason, y: Variable, sign: number, offset: number, value: number): void {
  if (sign > 0) reason.atLeast(y, value - offset);
  else reason.atMost(y, offset - value);
}

export function explainAtMost(reason: Reason, y: Variable, sign: number, offset: number, value: number): void {
  if (sign > 0) reason.atMost(y, value - offset);
  else reason.atLeast(y, offset - value);
}

export function explainLacks(
  reason: Reason,
  y: Variable,
  sign: number,
  offset: number,
  from: number,
  bits: number,
): void {
  if (sign > 0) reason.lacks(y, from - offset, bits);
  else reason.lacks(y, offset - from - 31, reverseBits(bits));
}

/** Whether x could equal `sign * y + offset`. */
export function overlap(store: Store, x: Variable, y: Variable, sign = 1, offset = 0): boolean {
  // Stepping through a wide variable's windows could take long to cross a gap in the other's.
  if (store.isWide(x) && !store.isWide(y)) return overlap(store, y, x, sign, sign > 0 ? 0 - offset : offset);
  const first = Math.max(store.min(x), minOf(store, y, sign, offset));
  const last = Math.min(store.max(x), maxOf(store, y, sign, offset));
  for (let from = first; from <= last; from = store.nextWindow(x, from)) {
    if ((store.window(x, from) & windowOf(store, y, sign, offset, from)) !== 0) return true;
  }
  return false;
}

/** Gives the reason why x could not equal `sign * y + offset`: one kept to some values, and the other lacked them. */
export function explainNoOverlap(reason: Reason, x: Variable, y: Variable, sign = 1, offset = 0): void {
  const min = reason.min(x);
  const max = reason.max(x);
  const span = reason.max(y) - reason.min(y);
  const fewer =
    span < 32 && max - min < 32 && countBits(reason.window(y, reason.min(y))) < countBits(reason.window(x, min));
  if (fewer || (max - min >= 32 && span < max - min)) {
    explainNoOverlap(reason, y, x, sign, sign > 0 ? 0 - offset : offset);
  } else if (max - min >= 32 && max < minOf(reason, y, sign, offset)) {
    reason.atMost(x, max);
    explainAtLeast(reason, y, sign, offset, max + 1);
  } else if (max - min >= 32 && min > maxOf(reason, y, sign, offset)) {
    reason.atLeast(x, min);
    explainAtMost(reason, y, sign, offset, min - 1);
  } else if (reason.store.isWide(x)) {
    reason.bounds(x);
    reason.lacksRange(y, sign > 0 ? min - offset : offset - max, sign > 0 ? max - offset : offset - min);
  } else {
    reason.domain(x);
    for (let from = min; from <= max; from = reason.store.nextWindow(x, from)) {
      explainLacks(reason, y, sign, offset, from, reason.window(x, from));
    }
  }
}
