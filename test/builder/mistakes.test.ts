import { expect, test } from "vitest";
import {
  allDifferent,
  CpModel,
  constraint,
  cumulative,
  element,
  explain,
  findBest,
  max,
  noOverlap,
  sum,
  table,
  task,
  UsageError,
} from "../../src/index.js";

const model = new CpModel();
const [x, y] = [model.intVar("x", 0, 9), model.intVar("y", -100_000, 100_000)];
const grid = model.intVar("grid", 0, 1, [2, 3]);
const b = model.boolVar("b");
const stranger = new CpModel().intVar("stranger", 0, 9);
const { solution } = await findBest(model);
const later = model.boolVar("later");
const before = [...model.records()];

test.each(
  [
    [() => x.times(0.5), "found 0.5; count in smaller units"],
    [() => x.le(Number.NaN), "found NaN"],
    [() => x.eq("3"), 'found "3"'],
    [() => x.eq(3n), "found 3n, a BigInt"],
    [() => x.eq(grid[0][3]), "found undefined; is an index out of range?"],
    [() => x.div(0), "division by 0"],
    [() => x.times(2 ** 31), "a weight of 2,147,483,648 is too large"],
    [() => x.plus(1e16), "out of range"],
    [() => y.times(y), "can reach -10,000,000,000"],
    [() => model.minimize(y.times(100_000)), "can reach -10,000,000,000"],
    [() => x.plus(stranger), "stranger belongs to another model"],
    [() => sum([[x], [stranger.neg()]]), "an expression belongs to another model"],
    [() => noOverlap([task(x, 1), task(stranger, 1)]), "another model"],
    [() => model.add(stranger.ge(0)), "another model"],
    [() => model.minimize(stranger), "another model"],
    [() => model.hint(stranger, 1), "another model"],
    [() => solution.value(stranger), "another model"],
    [() => solution.value(later), 'lacks "later"'],
    [() => solution.value(new Map()), "arrays and plain objects"],
    [() => model.add(x === y), "expected a condition, found false; JavaScript's own operators"],
    [() => model.add([b, true]), "found true"],
    [() => b.or(true), "found true"],
    [() => model.add(x < y), "operators do not work on x"],
    [() => x + 1, "operators do not work on x"],
    [() => model.add(x), "x is an integer"],
    [() => model.add(b, b), "put them in one list"],
    [() => max(x, y), "expected a list"],
    [() => max([]), "not empty"],
    [() => sum(new Array(2)), "found undefined"],
    [
      () =>
        sum(grid, [
          [1, 2],
          [3, 4],
          [5, 6],
        ]),
      "differ in shape",
    ],
    [() => element([1, 2], 2), "index 2 is out of range: it runs from 0 to 1"],
    [() => element([[1, 2], [3]], x, x), "rows of one length"],
    [() => element(grid, x), "found a list"],
    [() => allDifferent([x, null]), "found null"],
    [() => table([x, y], [[1]]), "table has 2 variables, but its tuples have 1 value"],
    [() => table([x], [[1], [1.5]]), "tuples.1.0: expected an integer, found 1.5"],
    [() => task(x, -1), "a duration cannot be -1"],
    [() => noOverlap([{ start: x, duration: 1 }]), "expected a task"],
    [() => cumulative([task(x, 1)], [1, 2], 3), "differ in shape"],
    [() => constraint("lexlesss", [x], [y]), 'did you mean "lexless"'],
    [() => constraint("eq", x), "eq(x, y) takes 2 arguments, not 1"],
    [() => constraint("or", [x]), "needs entries within 0..1"],
    [() => constraint("reify", b, b), "use the methods"],
    [() => model.intVar("x", 0, 1), '"x" is already declared'],
    [() => model.intVar("x[0]", 0, 1), "cannot be a name"],
    [() => model.intVar("_1", 0, 1), "kept for added variables"],
    [() => model.intVar(0, 9), "expected an integer"],
    [() => model.intVar("z", 1, 0), "the range 1..0 is empty"],
    [() => model.intVar("z", 0, 2 ** 31), "out of range"],
    [() => model.boolVar("z", 3), "expected a list"],
    [() => model.boolVar("z", [-1]), "negative length"],
    [() => model.boolVar("z", [1e5, 1e5]), "too many variables"],
    [() => model.boolVar("z", [1e9, 0]), "too many matrix rows"],
    [() => model.minimize([]), "empty list"],
    [() => model.hint(grid, [1, 2]), "differ in shape"],
    [() => model.hint(x.plus(1), 1), "expected a variable"],
    [() => model.searchOrder(x, { varOrder: "best" }), "options.varOrder: expected one of"],
  ].map(([make, message]) => [message, make]),
)("%s (%#)", (message, make) => {
  let error: Error;
  try {
    make();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(message);
  expect(error.stack).toContain("mistakes.test.ts");
  expect([...model.records()]).toEqual(before);
});

test("findBest and explain refuse options that are not theirs", async () => {
  await expect(findBest(model, { onprogress() {} })).rejects.toThrow('did you mean "onProgress"');
  await expect(findBest(model, { all: true })).rejects.toThrow(UsageError);
  await expect(explain(model, { threads: 2 })).rejects.toThrow(UsageError);
});
