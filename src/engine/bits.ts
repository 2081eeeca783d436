// Sets of up to 32 small numbers, held as the bits of one signed 32-bit integer.
import type { Int } from "../core/integer.js";

export const ALL_BITS = -1;

/** Unlike `-bits`, this can give neither -0 nor 2^31, which would make V8 discard its integer code. */
function negative(bits: Int): Int {
  return Math.imul(bits, -1);
}

export function onlyLowest(bits: Int): Int {
  return bits & negative(bits);
}

/** The position of the lowest set bit. There must be one. @builtin */
export function lowestBit(bits: Int): Int {
  return 31 - Math.clz32(onlyLowest(bits));
}

/** The position of the highest set bit. There must be one. */
export function highestBit(bits: Int): Int {
  return 31 - Math.clz32(bits);
}

export function withoutLowest(bits: Int): Int {
  return bits & ((bits - 1) | 0);
}

/** 1 if any bit is set, else 0, without a branch. */
export function nonZero(bits: Int): Int {
  return Number(bits !== 0);
}

/** @builtin */
export function countBits(bits: Int): Int {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The bits at positions below `limit`, which may be any number. */
export function bitsBelow(limit: number): Int {
  return limit >= 32 ? ALL_BITS : limit <= 0 ? 0 : ~(ALL_BITS << limit);
}

/** The bits from `low` to `high`, which may be any numbers. */
export function bitsBetween(low: number, high: number): Int {
  return bitsBelow(high + 1) & ~bitsBelow(low);
}

/** Moves the bits up by any distance, or down if it is negative. */
export function shiftBits(bits: Int, distance: number): Int {
  if (distance >= 0) return distance < 32 ? bits << distance : 0;
  return distance > -32 ? (bits >>> -distance) | 0 : 0;
}

/** How many words hold this many bits. */
export function wordsFor(bitCount: number): number {
  return Math.ceil(bitCount / 32);
}

/** Bit i goes to position 31 - i. */
export function reverseBits(bits: Int): Int {
  let reversed = ((bits >>> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  reversed = ((reversed >>> 2) & 0x33333333) | ((reversed & 0x33333333) << 2);
  reversed = ((reversed >>> 4) & 0x0f0f0f0f) | ((reversed & 0x0f0f0f0f) << 4);
  reversed = ((reversed >>> 8) & 0x00ff00ff) | ((reversed & 0x00ff00ff) << 8);
  return (reversed >>> 16) | (reversed << 16);
}

/** Sets the bits for ascending ranges `[low, high, ...]` in words whose first bit stands for `base`. */
export function rangesToWords(ranges: readonly number[], base: number, wordCount: number): Int32Array {
  const words = new Int32Array(wordCount);
  for (let i = 0; i < ranges.length; i += 2) {
    const from = Math.max(ranges[i] - base, 0);
    const to = Math.min(ranges[i + 1] - base, 32 * wordCount - 1);
    if (from > to) continue;
    for (let word = from >> 5; word <= to >> 5; word++) words[word] |= bitsBetween(from - 32 * word, to - 32 * word);
  }
  return words;
}
