import { interval, is, type Shape, some } from "./shape.js";

export const ARITHMETIC: Record<string, Shape> = {
  "a product": {
    count: 30,
    reaches: is("Product"),
    make(g) {
      const factors = g.list(2, () => g.variable(interval(g.between(-8, 2), g.between(3, 9))));
      g.add({ name: "product", args: [...factors, g.variable(some(g, interval(-40, 80), 8))] });
      return { steps: 100 };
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
