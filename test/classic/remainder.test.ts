import { expect, test } from "vitest";
import { remainderOf } from "../../src/classic/remainder.js";
import { holds } from "../../src/constraints/holds.js";
import { termsOf } from "../../src/constraints/scope.js";
import { cases } from "../support/length.js";
import { list, vector } from "../support/long-models.js";
import { modelOf } from "../support/random-model.js";

const SIZE = 1000;
const bits = vector("v", SIZE, [[0, 1]]);
const allows = ({ constraints }, values) => constraints.every((it) => holds(it, values));
const sizeOf = ({ constraints }) => constraints.flatMap(termsOf).length;
/** Pairs of places, near each other and far apart, across every cut between halves. */
const PAIRS = list(cases(40), (i) => (i * 499) % SIZE).flatMap((i) => [1, 2, 333].map((gap) => [i, (i + gap) % SIZE]));

test("what remains of a long path is said in few words", () => {
  const path = list(SIZE, (variable) => ({ variable, relation: "<=", value: 0, open: variable % 3 === 0 }));
  const remainder = remainderOf(modelOf([bits]), [path], undefined);
  expect(sizeOf(remainder)).toBeLessThan(20 * SIZE);
  // The first step that is broken must be an open one.
  for (const pair of PAIRS)
    expect(
      allows(
        remainder,
        list(SIZE, (i) => Number(pair.includes(i))),
      ),
    ).toBe(path[Math.min(...pair)].open);
});

test("so is that a long objective must improve", () => {
  const model = modelOf([bits, { type: "objective", direction: "minimise", value: "v" }]);
  const best = list(SIZE, (i) => Number(i % 3 === 0));
  const remainder = remainderOf(model, [[]], best);
  expect(sizeOf(remainder)).toBeLessThan(40 * SIZE);
  expect(allows(remainder, best)).toBe(false);
  for (const pair of PAIRS) {
    const values = best.map((value, i) => (pair.includes(i) ? 1 - value : value));
    expect(allows(remainder, values)).toBe(best[Math.min(...pair)] === 1);
  }
});
