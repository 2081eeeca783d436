import { countOf, type Entry, type Family, sameLength } from "../entry.js";
import type { TupleList } from "../signatures.js";

/** Whether the nodes that are not their own successors form one cycle, or there are none. */
function isOneCycle(successors: readonly number[]): boolean {
  const isMoved = (next: number, node: number): boolean => next !== node;
  const start = successors.findIndex(isMoved);
  const size = countOf(successors, isMoved);
  let node = start;
  for (let steps = 1; steps <= size; steps++) {
    node = successors[node];
    if (node === start) return steps === size;
  }
  return size === 0;
}

const circuit = (first: number): Entry<"circuit"> => ({
  parameters: "V",
  meaning: `going from each i to V[i], counting from ${first}, makes one cycle through every position; V[i] != i`,
  strength: "partial",
  holds: ([values]) => values.every((value, i) => value !== first + i) && subcircuit(first).holds([values]),
});

const subcircuit = (first: number): Entry<"subcircuit"> => ({
  parameters: "V",
  meaning: `the positions with V[i] != i, counting from ${first}, make one such cycle, or there are none`,
  strength: "partial",
  holds: ([values]) => isOneCycle(values.map((value) => value - first)),
});

const inverse = (first: number): Entry<"inverse"> => ({
  parameters: "V, W",
  meaning: `V and W are permutations of their positions, counting from ${first}, and V[i] = j exactly when W[j] = i`,
  strength: "partial",
  check: ([left, right]) => sameLength(left, right, 1),
  holds: ([left, right]) => left.every((value, i) => right[value - first] === first + i),
});

/** For each state of an automaton, the offsets of the tuples that leave it. */
export function transitionsByState({ values }: TupleList): Map<number, number[]> {
  const leaving = new Map<number, number[]>();
  for (let at = 0; at < values.length; at += 3) if (!leaving.get(values[at])?.push(at)) leaving.set(values[at], [at]);
  return leaving;
}

/** The states that a word can lead to. */
function endsOf(word: readonly number[], transitions: TupleList, start: number): Set<number> {
  const { values } = transitions;
  const leaving = transitionsByState(transitions);
  let states = new Set([start]);
  for (const symbol of word) {
    const next = new Set<number>();
    for (const state of states)
      for (const at of leaving.get(state) ?? []) if (values[at + 1] === symbol) next.add(values[at + 2]);
    states = next;
  }
  return states;
}

export const PATHS = {
  circuit: circuit(0),
  circuit_one: circuit(1),
  subcircuit: subcircuit(0),
  subcircuit_one: subcircuit(1),
  inverse: inverse(0),
  inverse_one: inverse(1),
  regular: {
    parameters: "V, T, k, K",
    meaning:
      "an automaton can read V, starting in state k and ending in a state of K; " +
      "each tuple of T is a state, a value and a state to which that value may lead",
    strength: "partial",
    check: ([, { arity, count }]) =>
      arity === 3 || count === 0 ? undefined : { argument: 1, reason: `needs tuples of 3 values, not ${arity}` },
    holds: ([values, transitions, start, accepting]) => {
      const ends = endsOf(values, transitions, start);
      return accepting.some((state) => ends.has(state));
    },
  },
} satisfies Family;
