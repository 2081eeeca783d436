import { expect, test } from "vitest";
import { bestRounding } from "../../src/compile/lower/packing/rounded-sizes.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { constraint, list, vector } from "../support/long-models.js";
import { Generator, modelOf } from "../support/random-model.js";
import { preparedSolver } from "../support/solve.js";

test("whatever fits into a bin still does when rounded", () => {
  const rounded = seeds(cases(2000)).filter((seed) => {
    const g = new Generator(seed);
    const capacity = g.between(1, 40);
    const round = bestRounding(
      g.list(g.between(1, 8), () => g.between(0, capacity)),
      capacity,
    );
    if (!round) return false;
    // For each room, the most that the rounded sizes of any items within it come to.
    const most = [0];
    for (let room = 1; room <= capacity; room++)
      most.push(Math.max(...most.map((rest, used) => rest + round(room - used))));
    expect([round(0), most[capacity]], `seed ${seed}`).toEqual([0, round(capacity)]);
    return true;
  });
  expect(rounded.length).toBeGreaterThan(cases(1000));
});

function isRefutedAtRoot(sizes: number[], count: number, capacity: number): boolean {
  const variables = [vector("bin", sizes.length, [[0, count - 1]]), vector("load", count, [[0, capacity]])];
  return preparedSolver(modelOf([...variables, constraint("binpacking", "bin", sizes, "load")])).problem.engine.refuted;
}

test.each([
  ["their total", list(21, (i) => 1 + (i % 5)), 6, 10],
  ["the room that no sum of them fills", list(20, (i) => 2 + 2 * (i % 4)), 4, 25],
  [
    "the small ones that fit beside no large one",
    [...list(4, () => 700_000), ...list(7, (i) => 310_000 + 30_000 * i)],
    6,
    1e6,
  ],
  ["no three fitting together", list(13, (i) => 340_000 + i), 6, 1e6],
])("too few bins for some items are refuted at the root by %s", (_, sizes, count, capacity) => {
  expect([count, count + 2].map((bins) => isRefutedAtRoot(sizes, bins, capacity))).toEqual([true, false]);
});
