import type { Model } from "../../src/ir/model.js";
import { Generator } from "./random-model.js";

/**
 * A model small enough to enumerate, whose constraints propagate so weakly that search has a real tree, with many
 * conflicts and improving solutions. The cost is tied to the rest by sums, which a new bound can fail by propagation.
 */
export function tangledModel(seed: number): Model {
  const g = new Generator(seed, { spread: "small" });
  const scale = g.pick([1, 1, 1, 20, 9000]);
  const names = g.list(g.between(4, 6), () =>
    g.chance(45) ? g.variable() : g.variable(g.list(g.pick([3, 3, 4]), (i) => i * (g.chance(10) ? scale : 1) + i)),
  );
  const some = (count: number) => g.random.shuffled(names).slice(0, count);
  const fact = (x: string) => ({
    name: g.pick(["w-literal", "w-notliteral"] as const),
    args: [x, g.pick([0, 1, 2, 4])],
  });
  for (let count = g.between(6, 20); count > 0; count--) {
    const [x, y, z] = some(3);
    const constraint = g.pick([
      { name: "watched-or", args: [[fact(x), fact(y), fact(z)]] },
      { name: "watched-or", args: [[fact(x), { name: "ineq", args: [y, z, g.between(-1, 0)] }]] },
      {
        name: "watched-or",
        args: [
          [
            { name: "eq", args: [x, y] },
            { name: "diseq", args: [y, z] },
          ],
        ],
      },
      { name: "diseq", args: [x, y] },
      { name: "sumgeq", args: [some(4), g.between(1, 4)] },
    ] as const);
    g.add(constraint);
  }
  const costs = g.list(g.pick([0, 0, 1, 1, 1, 1, 2]), (i) => {
    const cost = g.variable(g.list(g.between(4, 7), (value) => (value === 6 ? 40 : value)));
    const hasTrap = i === 0 && g.chance(60);
    g.add({ name: hasTrap ? "sumleq" : "sumeq", args: [some(g.between(2, 4)), cost] });
    if (!hasTrap) return cost;
    // A low cost leaves nothing bought, and only the last sum shows that that is too little.
    const bought = g.list(2, () => g.variable([0, 1, 2]));
    const least = g.between(1, 3);
    for (const x of bought)
      g.add({
        name: "watched-or",
        args: [
          [
            { name: "w-literal", args: [x, 0] },
            { name: "ineq", args: [least, cost, 0] },
          ],
        ],
      });
    g.add({ name: "sumgeq", args: [bought, 2] });
    return cost;
  });
  const vars = g.random.shuffled(names);
  const auxiliary = vars.splice(0, g.pick([0, 0, 2]));
  g.records.push({ type: "search", vars, valOrder: vars.map(() => g.pick(["ascend", "descend"] as const)) });
  if (auxiliary.length > 0) g.records.push({ type: "search", vars: auxiliary, aux: true });
  if (costs.length > 0)
    g.records.push({ type: "objective", direction: g.pick(["minimise", "minimise", "maximise"]), value: costs });
  return g.model();
}
