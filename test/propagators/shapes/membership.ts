import { interval, is, type Shape, some } from "./shape.js";

export const MEMBERSHIP: Record<string, Shape> = {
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
};
