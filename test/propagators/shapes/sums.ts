import { addInAnyForm, addMaybeControlled, addMaybeImplied, interval, is, type Shape, some } from "./shape.js";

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

function unequalSum(g) {
  const scale = g.pick([1, 1, 20, 9000]);
  const terms = g.list(g.between(2, 3), () => g.variable([-1, 0, 1, 2 * scale]));
  const sum = { name: "weightedsumeq", args: [terms.map(() => g.pick([1, -1, 1, 2, -3])), terms, g.between(-2, 2)] };
  addMaybeControlled(g, "reify", sum, g.chance(50) ? 0 : g.variable([0, 1]));
  return {};
}

export const SUMS: Record<string, Shape> = {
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
  "a sum that must miss a value": { count: 40, reaches: is("UnequalSum"), make: unequalSum },
};
