import { addInAnyForm, addMaybeImplied, interval, is, type Shape, some } from "./shape.js";

const SCATTERED = [-(2 ** 31 - 1), -9000, 0, 33, 2 ** 31 - 1];

/** How many variables can be given a value, if each value has room for so many. */
function placeable(domains, roomAt) {
  const holders = new Map();
  const place = (i, seen) =>
    domains[i].some((value) => {
      if (seen.has(value)) return false;
      seen.add(value);
      const there = holders.get(value) ?? [];
      const slot = there.length < roomAt(value) ? there.length : there.findIndex((other) => place(other, seen));
      if (slot >= 0) there[slot] = i;
      holders.set(value, there);
      return slot >= 0;
    });
  return domains.filter((_, i) => place(i, new Set())).length;
}

/** Domains of a few neighbouring values each, around a hidden solution. */
const around = (g, solution) =>
  solution.map((value) => [...new Set([value, ...some(g, interval(value - 3, 7), 2)])].sort((a, b) => a - b));

function allDifferent(g, size) {
  const domains = around(g, some(g, interval(-5, size + 1), size));
  const vars = domains.map((it) => g.variable(it));
  const constraint = { name: "gacalldiff", args: [g.random.shuffled(vars)] };
  const isFeasible = addMaybeImplied(g, constraint, (left) => placeable(left, () => 1) === size);
  return { isFeasible, strength: "domain", steps: 25 };
}

function fixedCounts(g, size, span) {
  const solution = g.list(size, (i) => (i < 2 ? i * span : g.pick([0, span - 3]) + g.between(0, 3)));
  const vars = around(g, solution).map((it) => g.variable(it));
  const values = [...new Set(solution)].filter((_, i) => i < 2 || g.chance(80));
  const counts = values.map((value) => solution.filter((it) => it === value).length);
  const countOf = (value) => counts[values.indexOf(value)];
  g.add({ name: g.pick(["gcc", "gccweak"]), args: [vars, values, counts] });
  // Some placing fills every count, and some placing takes every variable, only if one does both.
  const isFeasible = (domains) =>
    placeable(domains.slice(0, size), (value) => countOf(value) ?? size) === size &&
    placeable(domains.slice(0, size), (value) => countOf(value) ?? 0) === counts.reduce((a, b) => a + b);
  return { isFeasible, strength: "domain", steps: 25 };
}

export const COUNTING: Record<string, Shape> = {
  "a tight gacalldiff": { count: 40, reaches: is("SmallMatching"), make: (g) => allDifferent(g, g.between(5, 9)) },
  "a gacalldiff over several words": {
    count: 6,
    reaches: (it) => is("Matching")(it) && it.words > 1,
    make: (g) => allDifferent(g, 36),
  },
  "a plain alldiff of large variables": {
    count: 30,
    reaches: is("Matching"),
    make(g) {
      const values = some(g, interval(-5, 80), 6);
      const vars = g.list(5, () => g.variable(some(g, values, g.between(2, 4))));
      g.add({ name: "alldiff", args: [vars] });
      return {};
    },
  },
  "an alldiff of wide variables": {
    count: 60,
    reaches: (it, store) => is("AllDifferent")(it) && it.vars.some((x) => store.isWide(x)),
    make(g) {
      const domain = () => some(g, interval(0, 5), 3).concat(g.chance(60) ? [100000] : []);
      g.add({ name: g.pick(["alldiff", "gacalldiff"]), args: [g.list(4, () => g.variable(domain()))] });
      return {};
    },
  },
  "a gacalldiff of wide variables": {
    count: 40,
    reaches: is("DistinctBounds"),
    make(g) {
      const domain = () => [
        ...g.pick([[], [-40]]),
        ...interval(g.between(0, 3), g.between(2, 3)),
        ...g.pick([[], [40]]),
      ];
      const vars = g.list(4, () => g.variable(domain())).concat(g.variable([-40, 1, 2, 40]));
      g.add({ name: "gacalldiff", args: [vars] });
      return { maxSpanWithHoles: 32, strength: "bounds", steps: 100 };
    },
  },
  "a gacalldiff of scattered values": {
    count: 12,
    reaches: is("Segments"),
    make(g) {
      const vars = g.list(4, () => g.variable(some(g, SCATTERED, g.between(2, 4))));
      addInAnyForm(g, { name: "gacalldiff", args: [vars] });
      return { maxSpanWithHoles: Infinity, strength: g.variables.length > 4 ? "partial" : "domain" };
    },
  },
  "a gcc of scattered values": {
    count: 20,
    reaches: (it) => is("Cardinality")(it) && it.counters.length < 10,
    make(g) {
      const vars = g.list(4, () => g.variable(some(g, SCATTERED, 3)));
      const values = some(g, SCATTERED, 3);
      g.add({ name: g.pick(["gcc", "gccweak"]), args: [vars, values, values.map(() => g.between(1, 2))] });
      return { strength: "domain" };
    },
  },
  "an nvalueleq with strangers": {
    count: 30,
    reaches: (it) => is("FewValues")(it) && it.witnessCount > it.taken.count + 1,
    make(g) {
      const scale = g.pick([1, 20, 5000]);
      const vars = g.list(5, () => g.variable(some(g, interval(g.between(0, 4), 3), 2).map((value) => scale * value)));
      addInAnyForm(g, { name: "nvalueleq", args: [vars, g.variable([2, 3])] });
      return {};
    },
  },
  "an nvalueleq of terms that are kept apart": {
    count: 40,
    reaches: is("FewValues"),
    make(g) {
      const vars = g.list(3, () => g.variable(some(g, [-40, -1, 0, 1, 2, 40], 4)));
      const guards = [1, g.variable(), "!b3", g.variable()];
      for (const [x, y] of g.list(3, () => g.random.shuffled(vars))) {
        const constraint = g.pick([
          { name: "ineq", args: [x, y, g.between(-2, 1)] },
          { name: "weightedsumleq", args: [[2, g.pick([2, -2]), 3], [x, y, "b3"], g.between(-2, 1)] },
          { name: "diseq", args: [x, y] },
        ]);
        g.add({ name: g.pick(["reify", "reifyimply"]), args: [constraint, g.pick(guards)] });
      }
      addInAnyForm(g, { name: "nvalueleq", args: [vars, g.between(1, 2)] });
      return { steps: 10 };
    },
  },
  "a gcc with fixed counts": { count: 30, reaches: is("Cardinality"), make: (g) => fixedCounts(g, 9, 5) },
  "a gcc over several words": {
    count: 15,
    reaches: (it) => is("Cardinality")(it) && it.flow.words > 1,
    make: (g) => fixedCounts(g, 14, g.pick([26, 29, 31, 61])),
  },
  "a gcc with variable counts": {
    count: 25,
    reaches: is("Cardinality"),
    make(g) {
      const values = g.pick([
        [0, 1, 2],
        [-1, 30, 31],
        [0, 33, 70],
      ]);
      const vars = g.list(4, () => g.variable(some(g, [...values, 5], g.between(2, 3))));
      const counts = values.map(() => g.variable(some(g, [0, 1, 2, 3], g.between(2, 3))));
      addInAnyForm(g, { name: g.pick(["gcc", "gccweak"]), args: [vars, values, counts] });
      return {};
    },
  },
};
