import { bitsBetween, wordsFor } from "./bits.js";

// How a set of ascending ranges `[low, high, ...]` is cut into words of 32 values, counted from its least value.

/** Finding a word among those of a sparse variable takes a search, which pays only if it saves this many. */
const MIN_SAVED_WORDS = 8;

const spannedWords = (ranges: readonly number[]): number => wordsFor(ranges[ranges.length - 1] - ranges[0] + 1);
const wordAt = (ranges: readonly number[], at: number): number => Math.floor((ranges[at] - ranges[0]) / 32);

/** How many words hold the set: all that it spans, or if most of those would be empty, only the others. */
export function wordsToHold(ranges: readonly number[]): number {
  let occupied = 0;
  for (let at = 0; at < ranges.length; at += 2) {
    const isShared = at > 0 && wordAt(ranges, at) === wordAt(ranges, at - 1);
    occupied += wordAt(ranges, at + 1) - wordAt(ranges, at) + (isShared ? 0 : 1);
  }
  const spanned = spannedWords(ranges);
  return spanned - occupied >= Math.max(occupied, MIN_SAVED_WORDS) ? occupied : spanned;
}

export interface Words {
  /** For each word, the value of its bit 0. */
  readonly bases: number[];
  readonly bits: number[];
  readonly skipsGaps: boolean;
}

export function wordsOf(ranges: readonly number[]): Words {
  const skipsGaps = wordsToHold(ranges) < spannedWords(ranges);
  const bases = [ranges[0]];
  const bits = [0];
  for (let at = 0; at < ranges.length; at += 2) {
    for (let base = bases[bases.length - 1]; ; ) {
      bits[bits.length - 1] |= bitsBetween(ranges[at] - base, ranges[at + 1] - base);
      if (base + 32 > ranges[at + 1]) break;
      base = skipsGaps ? Math.max(base + 32, ranges[0] + 32 * wordAt(ranges, at)) : base + 32;
      bases.push(base);
      bits.push(0);
    }
  }
  return { bases, bits, skipsGaps };
}
