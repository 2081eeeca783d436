/** The roots and the values of labels that a relation mentions, or the part of one that is for a single value. */
export interface Mentions {
  readonly roots: readonly number[];
  readonly values: readonly number[];
}

/** A root's value, if it was reached from several at once. */
const SHARED = Infinity;

/**
 * Guesses which roots belong to which value, as a bin's load does, and the Boolean for its use. Each value spreads to the
 * roots that are mentioned with it alone, and from them to others, all values in step. Each layer ascends.
 */
export function layersOf(all: readonly Mentions[]): Map<number, number[]> {
  const mentionsOf = new Map<number, Mentions[]>();
  for (const it of all) for (const root of it.roots) if (!mentionsOf.get(root)?.push(it)) mentionsOf.set(root, [it]);
  const owners = new Map<number, number>();
  const met = new Set(all.filter(({ values }) => values.length > 0));
  for (let round = [...met]; round.length > 0; ) {
    const reached = new Map<number, number>();
    for (const { roots, values } of round) {
      const known = new Set(values.concat(roots.map((root) => owners.get(root) ?? SHARED)));
      known.delete(SHARED);
      if (known.size !== 1) continue;
      const [value] = known;
      for (const root of roots)
        if (!owners.has(root)) reached.set(root, (reached.get(root) ?? value) === value ? value : SHARED);
    }
    round = [];
    for (const [root, value] of reached) {
      owners.set(root, value);
      if (value === SHARED) continue;
      for (const it of mentionsOf.get(root) ?? []) if (!met.has(it) && met.add(it)) round.push(it);
    }
  }
  const layers = new Map<number, number[]>();
  for (const [root, value] of [...owners].sort(([a], [b]) => a - b))
    if (value !== SHARED && !layers.get(value)?.push(root)) layers.set(value, [root]);
  return layers;
}
