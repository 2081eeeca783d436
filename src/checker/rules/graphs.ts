/** For each node, those that it leads to. */
export type Arcs = readonly (readonly number[])[];

const UNSEEN = -1;

/** A label for each node, shared by exactly those that lead to each other (Gabow's path-based search). */
export function componentsOf(arcs: Arcs): number[] {
  const labels = arcs.map(() => UNSEEN);
  // The nodes that have no label yet, in the order found, with the place of each and where their groups begin.
  const pending: number[] = [];
  const places = arcs.map(() => UNSEEN);
  const starts: number[] = [];
  const nextArcs = arcs.map(() => 0);
  for (let root = 0; root < arcs.length; root++) {
    for (const path = places[root] === UNSEEN ? [root] : []; path.length > 0; ) {
      const node = path[path.length - 1];
      if (places[node] === UNSEEN) {
        places[node] = pending.push(node) - 1;
        starts.push(places[node]);
      }
      if (nextArcs[node] < arcs[node].length) {
        const next = arcs[node][nextArcs[node]++];
        if (places[next] === UNSEEN) path.push(next);
        else if (labels[next] === UNSEEN) while (starts[starts.length - 1] > places[next]) starts.pop();
        continue;
      }
      path.pop();
      if (starts[starts.length - 1] !== places[node]) continue;
      for (const start = starts.pop() as number; pending.length > start; ) labels[pending.pop() as number] = node;
    }
  }
  return labels;
}
