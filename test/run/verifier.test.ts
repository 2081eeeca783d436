import { afterEach, expect, test, vi } from "vitest";
import { SolutionChecker } from "../../src/ir/check-solution.js";
import { Run } from "../../src/run/run.js";
import { Solver } from "../../src/search/solver.js";
import { countCalls } from "../support/count-calls.js";
import { modelOf } from "../support/random-model.js";
import { rowsOf } from "../support/runs.js";

afterEach(() => vi.restoreAllMocks());

const x = { type: "var", name: "x", domain: [[0, 999]] } as const;
const maximise = { type: "objective", direction: "maximise", value: "x" } as const;

/** Runs an engine that has lost the constraint `x ≠ wrong`, under a clock by which every check is costly. */
async function runWithBug(wrong: number, records, options = {}) {
  const model = modelOf([...records, { type: "constraint", name: "w-notliteral", args: ["x", wrong], line: 7 }]);
  const { create } = Solver;
  vi.spyOn(Solver, "create").mockImplementation((_, ...rest) => create({ ...model, constraints: [] }, ...rest));
  const { propagate } = Solver.prototype;
  vi.spyOn(Solver.prototype, "propagate").mockImplementation(function () {
    this.problem.model = model;
    return propagate.call(this);
  });
  const checks = countCalls(SolutionChecker, "checkAssignment");
  const host = { now: () => 1000 * checks.count, startWorkers: undefined };
  const run = new Run(model, { terms: [0], limit: Infinity, threads: 1, ...options }, host);
  const written = [];
  let error: Error | undefined;
  try {
    for await (const batch of run.batches()) written.push(...rowsOf(batch, 1).flat());
  } catch (thrown) {
    error = thrown;
  }
  return { written, message: error?.message, checks: checks.count };
}

test.each([
  ["the first solution", 0, [x], {}],
  ["the optimum", 999, [x, maximise], {}],
  ["any solution when all are checked", 500, [x], { check: true }],
])("a wrong answer is not written if it is %s", async (_, wrong, records, options) => {
  const { written, message } = await runWithBug(wrong, records, options);
  expect(message).toBe(`search found a wrong solution: line 7: w-notliteral does not hold with x = ${wrong}`);
  expect(written).not.toContain(wrong);
});

test.each([
  ["enumerating", [x], 1],
  ["optimising", [x, maximise], 2],
])("costly checks are left out of a flood of solutions when %s", async (_, records, expected) => {
  const { written, checks } = await runWithBug(5000, records);
  expect([written.length, checks]).toEqual([1000, expected]);
});

test("cheap checks are spread over a flood of solutions", async () => {
  const checks = countCalls(SolutionChecker, "checkAssignment");
  const model = modelOf([{ ...x, domain: [[0, 99_999]] }]);
  const run = new Run(model, { terms: [0], limit: Infinity, threads: 1 }, { now: () => 0, startWorkers: undefined });
  let batches = 0;
  for await (const _ of run.batches()) batches++;
  expect([batches > 5, checks.count]).toEqual([true, batches]);
});
