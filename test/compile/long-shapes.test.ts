// Long models pass from the reader to the writers, and are propagated, with work in proportion to their length.
import { expect, test } from "vitest";
import { Aliases } from "../../src/compile/aliases.js";
import { fingerprintOf } from "../../src/ir/fingerprint.js";
import { recordsOf } from "../../src/ir/records-of.js";
import { Solver } from "../../src/search/solver.js";
import { minion3Lines } from "../../src/syntax/write.js";
import { countCalls } from "../support/count-calls.js";
import { IS_LONG } from "../support/length.js";
import { LINKED, LINKS, LONG_CONSTRAINTS, linked, SHAPES, single } from "../support/long-models.js";
import { modelOf } from "../support/random-model.js";
import { finish } from "../support/solve.js";
import { modelOf as parse } from "../syntax/samples.js";

function propagateWithinBounds(records, size: number): void {
  countCalls(Aliases, "view", 1000 * size);
  const solver = finish(Solver.create(modelOf(records), {}));
  const task = solver.propagate();
  while (!task.next().done) expect(solver.work).toBeLessThan(5000 * size);
}

test.runIf(IS_LONG).each(LINKED)("%s, 10,000 long", (_, make) => propagateWithinBounds(make(10_000), 10_000));

// The two that are left out come down to several counts each, and would take a third of the time.
const SAMPLES = Object.keys(LINKS)
  .map((link, i) => [Object.keys(SHAPES).at(i % 5), link])
  .filter(([, link]) => link !== "occurrences" && link !== "permutation");

test.runIf(IS_LONG).each(SAMPLES)("a %s of %s, 100,000 long", (shape, link) =>
  propagateWithinBounds(linked(link, shape, "small", false, 100_000), 100_000),
);

/** Minion lacks these, so they are written in other terms. */
const SPELT_OUT = ["product", "cumulative", "disjunctive", "rectangles", "packing", "cycle", "inversion", "word"];
const WRITTEN = Object.keys(LONG_CONSTRAINTS).filter((kind) => !SPELT_OUT.includes(kind));

test.runIf(IS_LONG).each(WRITTEN)("one %s of 140,000 is written and read again", async (kind) => {
  const model = modelOf(single(kind, "small", false, 140_000));
  expect(fingerprintOf(modelOf([...recordsOf(model)]))).toBe(fingerprintOf(model));
  const read = await parse([...minion3Lines(model)].join("\n"));
  expect(read.declarations.map(({ shape }) => shape)).toEqual(model.declarations.map(({ shape }) => shape));
});
