// Constraints that are too long, or too tight, for the plain generator to make.
import type { Claims } from "../support/harness.js";
import type { Generator } from "../support/random-model.js";

interface Shape {
  count: number;
  /** Whether this is the propagator, in the form, that the shape is for. */
  reaches(propagator, store): boolean;
  make(generator: Generator): Claims;
}

const is = (name) => (propagator) => propagator.constructor.name === name;
const interval = (low, length) => Array.from({ length }, (_, i) => low + i);
const some = (g, values, count) =>
  g.random
    .shuffled(values)
    .slice(0, count)
    .sort((a, b) => a - b);

const SCATTERED = [-(2 ** 31 - 1), -9000, 0, 33, 2 ** 31 - 1];

/** Adds the constraint, sometimes under a new control variable. `isFeasible` gets the domains before that one. */
function addMaybeImplied(g, constraint, isFeasible) {
  const control = g.variables.length;
  const isImplied = g.chance(40);
  g.add(isImplied ? { name: "reifyimply", args: [constraint, g.variable([0, 1])] } : constraint);
  return (domains) => (isImplied && domains[control].includes(0)) || isFeasible(domains.slice(0, control));
}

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

function twoValuedSum(g) {
  const vars = g.list(6, () => g.variable(some(g, interval(-1, 4), 2)));
  const weights = vars.map(() => g.pick([1, 1, 2, 5, -1, -3]));
  const total = g.variable(some(g, interval(-4, 12), 7).concat(g.pick([[], [40], [100000]])));
  return [weights, vars, total];
}

function longSum(g, domainOf, most = 26) {
  const domains = g.list(g.between(21, most), domainOf);
  const weights = domains.map(() => g.pick([1, 1, 1, 2, 3, 7, -1, -2, -5]));
  const relation = g.pick(["leq", "geq", "eq"]);
  const terms = domains.map((values, i) => values.map((value) => weights[i] * value));
  const extreme = relation === "geq" ? Math.max : Math.min;
  const total = terms.reduce((sum, it) => sum + (g.chance(80) ? extreme(...it) : g.pick(it)), 0);
  const constraint = { name: `weightedsum${relation}`, args: [weights, domains.map((it) => g.variable(it)), total] };
  const isFeasible = addMaybeImplied(g, constraint, (left) => {
    const parts = left.map((values, i) => values.map((value) => weights[i] * value));
    const least = parts.reduce((sum, it) => sum + Math.min(...it), 0);
    if (relation === "leq" || least > total) return relation === "geq" || least <= total;
    if (relation === "geq") return parts.reduce((sum, it) => sum + Math.max(...it), 0) >= total;
    // Bit i says that the sum can be `least + i`.
    const sums = parts.reduce(
      (bits, it) => it.reduce((next, part) => next | (bits << BigInt(part - Math.min(...it))), 0n),
      1n,
    );
    return ((sums >> BigInt(total - least)) & 1n) === 1n;
  });
  return { isFeasible, strength: relation === "eq" ? "partial" : "domain", steps: 25 };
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

function addInAnyForm(g, constraint) {
  const name = g.pick([undefined, undefined, "reifyimply", "reify"]);
  g.add(name ? { name, args: [constraint, g.variable([0, 1])] } : constraint);
  return { strength: name ? "partial" : "domain" };
}

function lookup(g, length, indices, values) {
  const entries = g.list(length, () => g.pick(values));
  for (const at of some(g, indices, 2)) if (at >= 0 && at < length) entries[at] = g.variable(some(g, values, 3));
  const name = g.pick(["watchelement", "watchelement_one", "watchelement_undefzero", "watchelement_one_undefzero"]);
  return addInAnyForm(g, { name, args: [entries, g.variable(indices), g.variable(some(g, values, 4))] });
}

/** Four products in any spelling, whose factors may repeat, with or without sums that count each row. */
function scalarProduct(g) {
  const pool = g.list(g.between(5, 8), () => g.variable());
  const isNegated = g.pick([() => false, () => false, () => true, () => g.chance(40)]);
  const rows = [pool.slice(0, 4), pool.slice(-4)].map((row) => row.map((name) => (isNegated() ? `!${name}` : name)));
  const products = rows[0].map((x, i) => {
    const [y, product] = [rows[1][i], g.variable()];
    const both = { name: "watched-and", args: [[x, y].map((it) => ({ name: "w-literal", args: [it, 1] }))] };
    g.add(
      g.pick([
        { name: "product", args: [x, y, product] },
        { name: "min", args: [[x, y], product] },
        { name: "reify", args: [both, product] },
      ]),
    );
    return product;
  });
  const compare = () => g.pick(["sumeq", "sumleq", "sumgeq"]);
  for (const row of rows) {
    // A factor whose partner is constant.
    const loose = g.chance(30) ? [g.variable()] : [];
    if (g.chance(50)) products.push(...loose);
    if (g.chance(75)) g.add({ name: compare(), args: [(g.chance(25) ? pool : row).concat(loose), g.between(2, 3)] });
  }
  g.add({ name: compare(), args: [products, g.chance(70) ? g.between(1, 2) : g.variable([0, 2])] });
  return { steps: 200 };
}

export const SHAPES: Record<string, Shape> = {
  "a long sum": {
    count: 25,
    reaches: is("LongLinear"),
    make: (g) => longSum(g, (i) => (i === 0 ? interval(-4, g.pick([9, 50])) : some(g, interval(-2, 6), 3))),
  },
  "a long sum of two-valued variables": {
    count: 15,
    reaches: is("WeightLimit"),
    make: (g) => longSum(g, () => some(g, interval(-1, 4), 2), 45),
  },
  "a sum of two-valued variables that equals another": {
    count: 30,
    reaches: is("WeightTotal"),
    make(g) {
      g.add({ name: "weightedsumeq", args: twoValuedSum(g) });
      return {};
    },
  },
  "a sum of two-valued variables that another bounds": {
    count: 30,
    reaches: is("WeightTotal"),
    make(g) {
      const args = twoValuedSum(g);
      g.add({ name: g.pick(["weightedsumleq", "weightedsumgeq"]), args });
      return { strength: "domain" };
    },
  },
  "sets of the values of a variable of several words": {
    count: 25,
    reaches: is("SetConditions"),
    make(g) {
      const values = some(g, interval(-5, 90), 14);
      const x = g.variable(values);
      for (const name of g.list(3, () => g.pick(["reify", "reifyimply"])))
        g.add({ name, args: [{ name: "w-inset", args: [x, some(g, values, g.between(2, 9))] }, g.term(true)] });
      return {};
    },
  },
  "an inequality or a table on two small variables": {
    count: 30,
    reaches: is("BinaryTable"),
    make(g) {
      const vars = g.list(2, () => g.variable(some(g, interval(-3, 9), g.between(3, 5))));
      g.records.push({
        type: "tuples",
        name: "t",
        arity: 2,
        tuples: g.list(9, () => g.list(2, () => g.between(-3, 5))),
      });
      const weights = vars.map(() => g.pick([1, 2, -1, -3]));
      const inequality = {
        name: g.pick(["weightedsumleq", "weightedsumgeq"]),
        args: [weights, vars, g.between(-3, 6)],
      };
      return addInAnyForm(g, g.pick([inequality, { name: "negativetable", args: [vars, "t"] }]));
    },
  },
  "two lookups with one index and one result": {
    count: 40,
    reaches: is("TwinElement"),
    make(g) {
      const small = () => g.variable(some(g, interval(g.between(-1, 1), 4), g.between(2, 3)));
      const [index, result] = [g.variable(some(g, interval(0, 4), 3)), small()];
      const repeats = g.chance(30);
      const entry = () =>
        repeats && g.chance(30) ? g.pick([index, result]) : g.chance(25) ? g.between(0, 2) : small();
      for (const name of g.list(2, () => g.pick(["watchelement", "watchelement_one"])))
        g.add({ name, args: [g.list(3, entry), index, result] });
      return { strength: repeats ? "partial" : "domain" };
    },
  },
  "a product": {
    count: 30,
    reaches: is("Product"),
    make(g) {
      const factors = g.list(2, () => g.variable(interval(g.between(-8, 2), g.between(3, 9))));
      g.add({ name: "product", args: [...factors, g.variable(some(g, interval(-40, 80), 8))] });
      return { steps: 100 };
    },
  },
  "a table on two variables": {
    count: 40,
    reaches: (it) => is("BinaryTable")(it) && it.first.domain.length > 1,
    make(g) {
      const domains = g.list(2, () => some(g, interval(g.between(-40, 5), g.pick([12, 70])), 12));
      const tuples = g.list(g.pick([10, 40, 150]), () => domains.map((it) => g.pick(it) + g.pick([0, 0, 0, 0, 1])));
      g.records.push({ type: "tuples", name: "t", arity: 2, tuples });
      const vars = domains.map((it) => g.variable(it));
      return addInAnyForm(g, { name: g.pick(["table", "table", "negativetable"]), args: [vars, "t"] });
    },
  },
  "an element in a long vector of variables": {
    count: 15,
    reaches: is("WatchedElement"),
    make(g) {
      const domains = g.list(40, () => some(g, interval(-3, 50), g.between(1, 3)));
      const entries = domains.map((it) => g.variable(it));
      const [index, result] = [some(g, interval(1, 40), 36), some(g, interval(-5, 54), 30)].map((it) => g.variable(it));
      g.add({ name: "watchelement_one", args: [entries, index, result] });
      const isFeasible = (left) => left[40].some((i) => left[i - 1].some((value) => left[41].includes(value)));
      return { isFeasible, strength: "domain", steps: 40 };
    },
  },
  "two elements in one long vector, which is cut short for one with a constant result": {
    count: 15,
    reaches: is("WatchedElement"),
    make(g) {
      const entries = g.list(40, () => g.variable(some(g, interval(0, 4), g.between(1, 3))));
      const indices = [some(g, interval(0, 37), 35), some(g, interval(0, 40), 36)].map((it) => g.variable(it));
      const result = g.variable([1, 2, 3]);
      g.add({ name: "watchelement", args: [entries.slice(0, 37), indices[0], 2] });
      g.add({ name: "watchelement", args: [entries, indices[1], result] });
      const fits = (left, i, j, value) => left[i].includes(2) && left[j].includes(value) && (i !== j || value === 2);
      const isFeasible = (left) =>
        left[40].some((i) => left[41].some((j) => left[42].some((v) => fits(left, i, j, v))));
      return { isFeasible, steps: 40 };
    },
  },
  "an element of a matrix": {
    count: 40,
    reaches: is("FlatIndex"),
    make(g) {
      const [stride, low] = [g.pick([2, 5, 9, 31, -6]), g.between(-2, 1)];
      const [rows, columns] = [some(g, interval(low, 5), 4), some(g, interval(low, g.pick([6, 6, 32])), 4)];
      const cells = rows.flatMap((row) => columns.map((column) => stride * row + column));
      const offset = g.between(-1, 2) - Math.min(...cells);
      const length = Math.max(...cells) + offset + g.between(0, 2);
      const [row, column, index, result] = [rows, columns, interval(0, length), interval(0, 5)].map((it) =>
        g.variable(it),
      );
      const entries = g.list(length, () => g.between(0, 5));
      g.add({ name: "weightedsumeq", args: [[stride, 1, 1], [row, column, offset], index] });
      g.add({ name: "watchelement", args: [entries, index, result] });
      const allows = (left, at) => left[2].includes(at) && left[3].includes(entries[at]);
      const isFeasible = (left) => left[0].some((r) => left[1].some((c) => allows(left, stride * r + c + offset)));
      return { isFeasible, strength: "domain" };
    },
  },
  "differences between a few variables, under guards": {
    count: 60,
    reaches: is("Differences"),
    make(g) {
      const domain = () => some(g, interval(g.between(-3, 3), 6), 3).concat(g.pick([[], [45], [100000]]));
      const vars = g.list(3, () => g.variable(domain()));
      const control = g.variable();
      for (let i = 0; i < 4; i++) {
        const [x, y] = g.random.shuffled(vars);
        const constraint = { name: "ineq", args: [x, y, g.between(-3, 3)] };
        const guard = g.pick([control, `!${control}`]);
        const ownGuard = {
          name: "watched-or",
          args: [[constraint, { name: "w-literal", args: [x, g.between(0, 3)] }]],
        };
        g.add(
          g.pick([
            constraint,
            ownGuard,
            ...["reify", "reifyimply"].map((name) => ({ name, args: [constraint, guard] })),
          ]),
        );
      }
      return {};
    },
  },
  "an addition": {
    count: 12,
    reaches: is("Linear"),
    make(g) {
      const [x, y, z] = g.list(3, () => g.variable(some(g, interval(-2, 8), 5).concat(g.pick([[], [40]]))));
      g.add({ name: "sumeq", args: [[x, y], z] });
      return {};
    },
  },
  "a sum of products": { count: 16, reaches: is("DotProduct"), make: scalarProduct },
  "a sum beyond 2^53": {
    count: 40,
    reaches: is("HugeLinear"),
    make(g) {
      const top = 2 ** 31 - 1;
      const vars = g.list(4, () => g.variable(interval(top - 3, 3)));
      const weights = [top, g.between(0, 1) - top, top - 2, g.between(1, 2) - top];
      const name = g.pick(["weightedsumleq", "weightedsumgeq", "weightedsumeq"]);
      addInAnyForm(g, { name, args: [weights, vars, g.variable(interval(-2, 5))] });
      return {};
    },
  },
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
  "a negated calculation on many values": {
    count: 20,
    reaches: is("DifferentFrom"),
    make(g) {
      const name = g.pick(["div", "div_undefzero", "modulo", "modulo_undefzero", "pow", "product", "difference"]);
      const args = g.random.shuffled([interval(-17, 35), interval(g.between(-2, 1), 4), some(g, interval(-3, 7), 3)]);
      g.add({ name: "reify", args: [{ name, args: args.map((it) => g.variable(it)) }, g.variable()] });
      return {};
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
  "a table of many rows": {
    count: 25,
    reaches: (it) => is("CompactTable")(it) && it.table.rowCount > 64 && it.table.bases.length > 4,
    make(g) {
      const domains = g.list(4, () => some(g, g.pick([interval(-1, 6), [-33, 0, 1, 31, 32, 70]]), 5));
      const tuples = g.list(g.pick([40, 100, 200]), () => domains.map(g.pick));
      g.records.push({ type: "tuples", name: "t", arity: 4, tuples });
      const vars = domains.map((it) => g.variable(it));
      if (g.chance(20)) vars[3] = vars[1];
      const claims = addInAnyForm(g, { name: g.pick(["table", "table", "negativetable"]), args: [vars, "t"] });
      return vars[3] === vars[1] ? {} : claims;
    },
  },
  "a lexleq[rv] whose variables repeat": {
    count: 150,
    reaches: is("RepeatedLex"),
    make(g) {
      const vars = g.list(4, () => g.variable(interval(g.between(0, 1), 3)));
      const length = g.between(2, 5);
      g.add({ name: "lexleq[rv]", args: g.list(2, () => g.list(length, () => g.pick(vars))) });
      return { strength: "domain" };
    },
  },
  "an element with a dense index": {
    count: 20,
    reaches: (it, store) => is("Element")(it) && !store.isSmall(it.index) && !store.isWide(it.index),
    make: (g) => lookup(g, 70, some(g, interval(-2, 75), 25), g.pick([interval(0, 6), [-40, 0, 1, 33, 9000]])),
  },
  "an element whose entries stand in for each other": {
    count: 30,
    reaches: is("Element"),
    make(g) {
      const entries = g.list(g.between(2, 3), () => g.variable([0, 5, 6, 40]));
      g.add({ name: "watchelement", args: [entries, g.variable([...entries.keys()]), g.variable([5, 6])] });
      return { strength: "domain", steps: 10 };
    },
  },
  "an element whose index strays far": {
    count: 40,
    reaches: (it) => it.constructor.name.endsWith("Element"),
    make: (g) => lookup(g, 4, [g.pick([-100, -1e6]), ...interval(0, 5), 90], interval(0, 5)),
  },
  "a remainder of many values": {
    count: 6,
    reaches: is("Remainder"),
    make(g) {
      const operands = [g.variable(interval(g.pick([-600, -3]), 900)), g.variable([-7, -2, 0, 3, 50])];
      g.add({ name: g.pick(["modulo", "modulo_undefzero"]), args: [...operands, g.variable([-1, 0, 2])] });
      return { steps: 60 };
    },
  },
  "arithmetic on intervals": {
    count: 20,
    reaches: is("Arithmetic"),
    make(g) {
      const name = g.pick(["div", "div_undefzero", "modulo", "modulo_undefzero", "pow", "product", "difference"]);
      const operands = g.list(2, () => g.variable(interval(g.pick([-60, -32, -3]), 65)));
      g.add({ name, args: [...operands, g.variable(some(g, interval(-4, 13), 2))] });
      return { steps: 100 };
    },
  },
};
