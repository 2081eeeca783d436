import type { Integers } from "../../core/integer.js";

/** Insertion gives way to Shell's method after this many moves for each item. */
const MAX_MOVES = 8;

/** The indices from 0 up to a count. */
export const indices = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);

/**
 * Sorts the first `count` indices by their keys, and then by themselves, and returns the work done. Takes linear time
 * if they are nearly in order, as from the last run of a propagator.
 */
export function sortFirstByKey(order: Int32Array, keys: Integers, count: number): number {
  let work = count + insert(order, keys, count, 1, MAX_MOVES * count);
  if (work <= count + MAX_MOVES * count) return work;
  for (let gap = count; gap > 1; ) {
    gap = Math.max(1, Math.floor((4 * gap) / 9));
    work += count + insert(order, keys, count, gap, count * count);
  }
  return work;
}

export const sortByKey = (order: Int32Array, keys: Integers): number => sortFirstByKey(order, keys, order.length);

/** Sorts the indices that lie a gap apart, unless that takes too many moves. Returns how many it made. */
function insert(order: Int32Array, keys: Integers, count: number, gap: number, maxMoves: number): number {
  let moves = 0;
  for (let next = gap; next < count && moves <= maxMoves; next++) {
    const index = order[next];
    const key = keys[index];
    let place = next;
    for (; place >= gap; place -= gap, moves++) {
      const other = order[place - gap];
      if (keys[other] < key || (keys[other] === key && other < index)) break;
      order[place] = other;
    }
    order[place] = index;
  }
  return moves;
}
