// Values from inside a domain. A sign of -1 reads it from the top down.
import { tidy } from "../../core/integer.js";
import { ALL_BITS, bitsBelow, countBits, highestBit, lowestBit, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Store } from "../../engine/store.js";

/** The value that has `rank` others before it. */
export function valueAt(store: Store, x: Variable, sign: number, rank: number): number {
  let below = sign > 0 ? rank : store.size(x) - 1 - rank;
  if (store.isWide(x)) return store.min(x) + below;
  for (let from = store.min(x); ; from = store.nextWindow(x, from)) {
    let bits = store.window(x, from);
    if (below >= countBits(bits)) below -= countBits(bits);
    else {
      for (; below > 0; below--) bits = withoutLowest(bits);
      return from + lowestBit(bits);
    }
  }
}

/** The value closest to the mean of the bounds, and of two such the first. */
export function middleValue(store: Store, x: Variable, sign: number): number {
  const mean = (store.min(x) + store.max(x)) / 2;
  const [floor, ceiling] = [tidy(Math.floor(mean)), tidy(Math.ceil(mean))];
  let [below, above] = [floor, ceiling];
  if (!store.isWide(x)) {
    for (let from = store.min(x); ; from = store.nextWindow(x, from)) {
      const lower = store.window(x, from) & bitsBelow(floor - from + 1);
      if (lower !== 0) below = from + highestBit(lower);
      const upper = store.window(x, from) & ~bitsBelow(ceiling - from);
      if (upper === 0) continue;
      above = from + lowestBit(upper);
      break;
    }
  }
  const lead = above - mean - (mean - below);
  return (lead > 0 || (lead === 0 && sign > 0) ? below : above) | 0;
}

/** The last of the consecutive values from the minimum on. */
export function endOfFirstRun(store: Store, x: Variable): number {
  if (store.isWide(x)) return store.max(x);
  let from = store.min(x);
  while (store.window(x, from) === ALL_BITS) from += 32;
  return from + lowestBit(~store.window(x, from)) - 1;
}
