/** The indices from 0 up to a count. */
export const indices = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/**
 * Sorts the first `count` indices by their keys, in place, and returns the work done. By insertion, since bounds move
 * little between two runs of a propagator.
 */
export function sortByKey(order: number[], keys: ArrayLike<number>, count = order.length): number {
  let work = count;
  for (let next = 1; next < count; next++) {
    const index = order[next];
    let place = next;
    for (; place > 0 && keys[order[place - 1]] > keys[index]; place--) order[place] = order[place - 1];
    order[place] = index;
    work += next - place;
  }
  return work;
}
