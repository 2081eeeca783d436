import { expect, test } from "vitest";
import { BinLoads } from "../../src/propagators/packing/bin-loads.js";
import { enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { call } from "../support/long-models.js";
import { Generator } from "../support/random-model.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { preparedSolver, solveAll } from "../support/solve.js";

/** A sum for each of three bins, now and then with something that a packing would not have. */
function spelledOut(seed: number) {
  const g = new Generator(seed);
  const mostly = (usual, odd) => (g.chance(98) ? usual : odd);
  const first = mostly(g.between(0, 1), 2);
  const bins = g.list(3, (i) => first + i);
  const items = g.list(4, () => g.variable(mostly(bins, g.pick([bins.slice(1), [...bins, first + 3]]))));
  const sizes = g.list(4, () => mostly(g.between(1, 3), -1));
  const sign = g.pick([1, -1]);
  for (const bin of bins) {
    const areInside = items.map((item) => {
      const isInside = g.variable();
      g.add(call("reify", call(mostly("eq", "diseq"), item, mostly(bin, first)), mostly(isInside, `!${isInside}`)));
      return isInside;
    });
    const limit = g.chance(40)
      ? sign * g.between(2, 5)
      : g.variable(
          g.pick([
            [0, 1, 2],
            [0, 2, 3, 5],
          ]),
        );
    const weights = sizes.map((size) => sign * mostly(size, 4));
    const name = g.pick(["weightedsumeq", "weightedsumleq", "weightedsumgeq"]);
    if (typeof limit === "number") g.add(call(name, weights, areInside, limit));
    else g.add(call(name, [...weights, -sign * g.between(1, 2)], [...areInside, limit], 0));
    // Arithmetic on a limit is there to be tabulated.
    if (g.chance(20)) g.add(call("difference", limit, g.pick(items), g.variable([0, 1, 2, 3])));
  }
  if (g.chance(50)) g.records.push({ type: "objective", direction: "maximise", value: g.variables.at(-1).name });
  return g.model();
}

test("sums that make up a packing, or nearly do, keep their solutions", () => {
  const gathered = seeds(cases(240)).filter((seed) => {
    const model = spelledOut(seed);
    const [expected, shortcuts] = [enumerate(model), drawnShortcuts(seed)];
    expect(solveAll(model, { shortcuts }), `seed ${seed}`).toEqual(expected);
    const freely = solveAll(model, { shortcuts, free: true, standsAlone: true });
    expect(essenceOf(model, freely), `seed ${seed}`).toEqual(essenceOf(model, expected));
    return preparedSolver(model).problem.engine.propagators.some((it) => it instanceof BinLoads);
  });
  expect(gathered.length).toBeGreaterThan(cases(30));
});
