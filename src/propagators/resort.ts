/** Insertion sort gives way to the built-in one after this many moves for each item. */
const MAX_MOVES = 8;

/**
 * Sorts indices by their keys, and then by themselves. Takes linear time if they are nearly in order, as from the last
 * run.
 */
export function resort(order: Int32Array, keys: Float64Array): void {
  let movesLeft = MAX_MOVES * order.length;
  for (let k = 1; k < order.length && movesLeft > 0; k++) {
    const i = order[k];
    let at = k;
    for (; at > 0 && (keys[order[at - 1]] - keys[i] || order[at - 1] - i) > 0; at--) order[at] = order[at - 1];
    order[at] = i;
    movesLeft -= k - at;
  }
  if (movesLeft <= 0) order.sort((a, b) => keys[a] - keys[b] || a - b);
}
