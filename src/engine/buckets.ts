// A long watch list is split into buckets, so that a change visits only those in which it may have made a literal false.

import type { Int } from "../core/integer.js";
import { countBits, highestBit, lowestBit } from "./bits.js";

// The buckets of a small variable: one for each `x = v`, one for each `x != v`, and then for the other literals, by the
// logarithm of how many values they leave out. None of those is false while the domain is larger than that.
export const IS_VALUE = 0;
export const IS_NOT_VALUE = 32;
const LEAVES_OUT = 64;
export const VALUE_BUCKETS = LEAVES_OUT + 5;

/** The variable never has more values than `domain`. */
export function bucketOfValues(operand: Int, domain: Int): Int {
  const [kept, left] = [domain & operand, domain & ~operand];
  if (countBits(kept) === 1) return IS_VALUE + lowestBit(kept);
  return countBits(left) === 1 ? IS_NOT_VALUE + lowestBit(left) : firstBucketWithin(left === 0 ? 1 : left);
}

/** The first of the buckets at the end that can hold a literal which leaves out all these values. */
export function firstBucketWithin(values: Int): Int {
  return LEAVES_OUT + Math.min(highestBit(countBits(values)), VALUE_BUCKETS - LEAVES_OUT - 1);
}
