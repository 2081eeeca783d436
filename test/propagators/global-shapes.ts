// Schedules and graphs that are tight enough to prune, and still few enough to enumerate.
import { product } from "../support/oracle.js";

const is = (name) => (propagator) => propagator.constructor.name === name;
const interval = (low, length) => Array.from({ length }, (_, i) => low + i);

/** Adds the constraint, sometimes under a control variable. */
function add(g, name, ...args) {
  const control = g.pick([undefined, undefined, undefined, "reifyimply", "reify"]);
  g.add(control ? { name: control, args: [{ name, args }, g.variable([0, 1])] } : { name, args });
  return {};
}

/** Times are spread by a scale, so that each way to store a variable is met, and short tasks face long steps. */
function tasks(g, count) {
  const scale = g.pick([1, 1, 1, 12, 5000]);
  const origin = g.pick([0, -3, 2 ** 31 - 1 - 8 * scale]);
  const starts = g.list(count, () =>
    g.variable(interval(g.between(0, 3), g.between(2, 4)).map((t) => origin + scale * t)),
  );
  const lengths = g.list(count, () => (g.chance(20) ? 1 : scale * g.between(1, 4)));
  lengths[0] = g.chance(50) ? g.variable([0, 1, 3].map((length) => scale * length)) : lengths[0];
  return [starts, lengths];
}

function cumulative(g) {
  const uses = g.list(4, (i) => (i === 1 && g.chance(50) ? g.variable([0, 2, 3]) : g.between(1, 2)));
  return add(g, "cumulative", ...tasks(g, 4), uses, g.chance(30) ? g.variable([1, 3, 4]) : g.between(2, 4));
}

/** More tasks than get a Boolean for each pair. All but a few are fixed, with gaps between them. */
function manyTasks(g) {
  const fixed = g.list(125, (i) => 10 + 3 * i);
  const starts = g.list(3, () => g.variable([...interval(4, 4), ...g.list(3, (i) => 30 * i + g.between(9, 14))]));
  g.add({ name: "disjunctive", args: [[...starts, ...fixed], g.list(128, (i) => (i < 3 ? g.between(1, 3) : 1))] });
  return {};
}

function rectangles(g) {
  const places = () => g.list(3, () => g.variable(interval(0, g.between(2, 3))));
  const sizes = () => g.list(3, () => (g.chance(10) ? g.variable([0, 2]) : g.between(1, 2)));
  return add(g, "diffn", places(), places(), sizes(), sizes());
}

/** Two rectangles are to be placed at the end of a row of more than get Booleans for each pair. */
function manyRectangles(g) {
  const side = (open, fixed) => [...g.list(2, open), ...g.list(120, fixed)];
  const place = () => g.variable(interval(g.between(-2, 0), 3));
  const size = (i) => (i === 0 && g.chance(50) ? g.variable([-1, 1, 3]) : g.between(1, 2));
  return add(
    g,
    "diffn",
    side(place, (i) => 1 + i),
    side(place, (i) => i % 3),
    side(size, () => 1),
    side(size, () => 1),
  );
}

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
  return add(g, name, terms);
}

/** Three positions on each side are open, among others that map to themselves. */
function inverse(g) {
  const size = g.pick([3, 4, 40]);
  const open = g.random
    .shuffled(interval(0, size))
    .slice(0, 3)
    .sort((a, b) => a - b);
  const side = () => g.list(size, (i) => (open.includes(i) ? g.variable(open) : i));
  return add(g, "inverse", side(), side());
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

function unequalSum(g) {
  const scale = g.pick([1, 1, 20, 9000]);
  const terms = g.list(g.between(2, 3), () => g.variable([-1, 0, 1, 2 * scale]));
  const sum = { name: "weightedsumeq", args: [terms.map(() => g.pick([1, -1, 1, 2, -3])), terms, g.between(-2, 2)] };
  add(g, "reify", sum, g.chance(50) ? 0 : g.variable([0, 1]));
  return {};
}

/** So many rows that a reason reads only those of its own values, or with two values in a column gives up. */
function largeTable(g) {
  const domains = [2, 13, 14, 15].map((size) => interval(0, size));
  const tuples = [...product(domains)].filter(([a, b, c, d]) => (a > 0 ? b + c !== d : (b * c + d) % 5 > 0));
  const vars = domains.map((values) => g.variable(values));
  g.add({ name: "table", args: [vars, tuples] });
  const isFeasible = (left) => tuples.some((tuple) => tuple.every((value, i) => left[i].includes(value)));
  return { isFeasible, steps: 100 };
}

function costs(g) {
  const values = g.pick([
    [-40, 0, 1, 31, 33, 70],
    [-9000, 3, 4, 50000, 2 ** 31 - 1],
  ]);
  const entries = g.list(g.pick([6, 45]), () => g.pick(values));
  const result = g.variable([2, ...values.filter(() => g.chance(80))].sort((a, b) => a - b));
  g.add({ name: "watchelement_one", args: [entries, g.variable(interval(0, entries.length + 2)), result] });
  return { strength: "domain" };
}

export const GLOBAL_SHAPES = {
  "a lookup among constants": { count: 20, reaches: is("ConstantElement"), make: costs },
  "a table too large to read for each reason": {
    count: 4,
    reaches: (it) => it.table?.rowCount > 4000,
    make: largeTable,
  },
  "a sum that must miss a value": { count: 40, reaches: is("UnequalSum"), make: unequalSum },
  "a tight resource": { count: 30, reaches: is("Timetable"), make: cumulative },
  "tasks on one machine": {
    count: 25,
    reaches: is("DetectablePrecedences"),
    make: (g) => add(g, "disjunctive", ...tasks(g, 4)),
  },
  "too many tasks to order in pairs": { count: 2, reaches: is("Timetable"), make: manyTasks },
  "crowded rectangles": { count: 4, reaches: is("Linear"), make: rectangles },
  "too many rectangles to separate in pairs": { count: 2, reaches: is("SeparateRectangles"), make: manyRectangles },
  "a sparse graph": { count: 25, reaches: is("Circuit"), make: (g) => cycle(g, g.between(5, 7), 7) },
  "a graph of more nodes than a word": {
    count: 6,
    reaches: is("Circuit"),
    make: (g) => cycle(g, g.pick([40, 40, 130]), 6),
  },
  "inverse permutations": { count: 4, reaches: is("Inverse"), make: inverse },
  "an automaton": { count: 6, reaches: is("RowTable"), make: regular },
};
