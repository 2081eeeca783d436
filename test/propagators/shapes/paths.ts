import { addMaybeControlled, interval, is, type Shape } from "./shape.js";

/** Each node has a few successors, one of them on a planted cycle. Past `open` nodes, only that one. */
function cycle(g, size, open) {
  const name = g.pick(["circuit", "circuit_one", "subcircuit", "subcircuit_one"]);
  const first = name.endsWith("_one") ? 1 : 0;
  const order = g.random.shuffled(interval(first, size));
  const free = g.random.shuffled(interval(0, size)).slice(0, open);
  const terms = [];
  order.forEach((node, i) => {
    const next = order[(i + 1) % size];
    const others = g.list(2, () => (g.chance(25) ? node : order[(g.pick(free) + 1) % size]));
    terms[node - first] = free.includes(i) ? g.variable([...new Set([next, ...others])].sort((a, b) => a - b)) : next;
  });
  return addMaybeControlled(g, name, terms);
}

/** Three positions on each side are open, among others that map to themselves. */
function inverse(g) {
  const size = g.pick([3, 4, 40]);
  const open = g.random
    .shuffled(interval(0, size))
    .slice(0, 3)
    .sort((a, b) => a - b);
  const side = () => g.list(size, (i) => (open.includes(i) ? g.variable(open) : i));
  return addMaybeControlled(g, "inverse", side(), side());
}

function regular(g) {
  const arcs = g.list(12, (i) => [i % 4, Math.floor(i / 4), g.between(0, 3)]).filter(() => g.chance(80));
  const terms = g.list(5, () => g.variable([0, 1, 2]));
  g.add({
    name: "regular",
    args: [terms, g.chance(50) ? arcs : [...arcs, [0, 0, 1], [0, 0, 2]], 0, [g.between(0, 3)]],
  });
  return { strength: "domain" };
}

export const PATHS: Record<string, Shape> = {
  "a sparse graph": { count: 25, reaches: is("Circuit"), make: (g) => cycle(g, g.between(5, 7), 7) },
  "a graph of more nodes than a word": {
    count: 6,
    reaches: is("Circuit"),
    make: (g) => cycle(g, g.pick([40, 40, 130]), 6),
  },
  "inverse permutations": { count: 4, reaches: is("Inverse"), make: inverse },
  "an automaton": { count: 6, reaches: is("RowTable"), make: regular },
};
