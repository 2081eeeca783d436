import { addInAnyForm, interval, is, type Shape, some } from "./shape.js";

function lookup(g, length, indices, values) {
  const entries = g.list(length, () => g.pick(values));
  for (const at of some(g, indices, 2)) if (at >= 0 && at < length) entries[at] = g.variable(some(g, values, 3));
  const name = g.pick(["watchelement", "watchelement_one", "watchelement_undefzero", "watchelement_one_undefzero"]);
  return addInAnyForm(g, { name, args: [entries, g.variable(indices), g.variable(some(g, values, 4))] });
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

export const ELEMENT: Record<string, Shape> = {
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
  "a lookup among constants": { count: 20, reaches: is("ConstantElement"), make: costs },
};
