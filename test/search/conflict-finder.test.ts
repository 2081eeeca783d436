import { expect, test } from "vitest";
import type { Model } from "../../src/ir/model.js";
import { ConflictFinder } from "../../src/search/conflict-finder.js";
import { allAssignments } from "../support/enumerate.js";
import { Generator } from "../support/random-model.js";
import { finish } from "../support/solve.js";

const hasSolution = (model: Model, indices: number[]) =>
  allAssignments({ ...model, constraints: indices.map((i) => model.constraints[i]) }).length > 0;

test("the set found has no solution, and gains one without any member", () => {
  let jointConflicts = 0;
  let solvable = 0;
  for (let seed = 0; seed < 300; seed++) {
    const generator = new Generator(seed, { maxAssignments: 150 });
    for (let count = generator.between(3, 12); count > 0; count--) {
      generator.add({ name: "watched-or", args: [[generator.constraint(1), generator.constraint(1)]] });
    }
    generator.addSearch();
    const model = generator.model();
    const finder = new ConflictFinder(model);
    const conflicts = finish(finder.run());
    expect(conflicts, `seed ${seed}`).toBe(!hasSolution(model, [...model.constraints.keys()]));
    if (!conflicts) solvable++;
    const set = finder.smallest ?? [];
    expect(hasSolution(model, set), `seed ${seed}`).toBe(!conflicts);
    for (const member of set)
      expect(
        hasSolution(
          model,
          set.filter((i) => i !== member),
        ),
        `seed ${seed}`,
      ).toBe(true);
    if (set.length > 1) jointConflicts++;
  }
  expect(jointConflicts).toBeGreaterThan(30);
  expect(solvable).toBeGreaterThan(10);
});
