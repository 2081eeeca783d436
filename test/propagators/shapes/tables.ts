import { product } from "../../support/oracle.js";
import { addInAnyForm, interval, is, type Shape, some } from "./shape.js";

/** So many rows that a reason reads only those of its own values, or with two values in a column gives up. */
function largeTable(g) {
  const domains = [2, 13, 14, 15].map((size) => interval(0, size));
  const tuples = [...product(domains)].filter(([a, b, c, d]) => (a > 0 ? b + c !== d : (b * c + d) % 5 > 0));
  const vars = domains.map((values) => g.variable(values));
  g.add({ name: "table", args: [vars, tuples] });
  const isFeasible = (left) => tuples.some((tuple) => tuple.every((value, i) => left[i].includes(value)));
  return { isFeasible, steps: 100 };
}

export const TABLES: Record<string, Shape> = {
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
  "a table too large to read for each reason": {
    count: 4,
    reaches: (it) => it.table?.rowCount > 4000,
    make: largeTable,
  },
};
