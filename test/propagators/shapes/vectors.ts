import { interval, is, type Shape } from "./shape.js";

export const VECTORS: Record<string, Shape> = {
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
};
