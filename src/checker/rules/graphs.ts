/** For each node, those that it leads to. */
export type Arcs = readonly (readonly number[])[];

export function reversed(arcs: Arcs): Arcs {
  const back: number[][] = arcs.map(() => []);
  for (let from = 0; from < arcs.length; from++) for (const to of arcs[from]) back[to].push(from);
  return back;
}

/** By node, whether some start leads to it, or is it. */
export function reached(starts: readonly number[], arcs: Arcs): boolean[] {
  const isReached = arcs.map(() => false);
  const pending = starts.slice();
  for (const start of starts) isReached[start] = true;
  while (pending.length > 0) {
    for (const next of arcs[pending.pop() as number]) {
      if (!isReached[next]) pending.push(next);
      isReached[next] = true;
    }
  }
  return isReached;
}

/** By node, whether it lies on a closed walk through one node. */
export function componentOf(node: number, arcs: Arcs, back: Arcs): boolean[] {
  const leadsBack = reached([node], back);
  return reached([node], arcs).map((isReached, other) => isReached && leadsBack[other]);
}
