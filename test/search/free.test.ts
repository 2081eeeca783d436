import { expect, test } from "vitest";
import { holds } from "../../src/constraints/holds.js";
import { Walker } from "../../src/search/free/walker.js";
import { Random } from "../../src/search/random.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { modelOf } from "../support/random-model.js";
import { pigeons } from "../support/sized-models.js";
import { collect, preparedSolver } from "../support/solve.js";

const constraint = (name, ...args) => ({ type: "constraint", name, args }) as const;
const BILLION = 1e9;

test.each([
  ["ordered", ["x"], [BILLION, BILLION / 2]],
  ["free", ["x"], [BILLION, BILLION / 2]],
  ["ordered", "total", [1.5 * BILLION]],
  ["free", "total", [1.5 * BILLION]],
] as const)("the %s search reaches the top of a wide objective %j in few nodes", (plan, value, best) => {
  const model = modelOf([
    { type: "var", name: "x", shape: [2], domain: [[0, BILLION]] },
    { type: "var", name: "total", domain: [[0, 1.5 * BILLION]] },
    constraint("sumeq", "x", "total"),
    { type: "objective", direction: "maximise", value },
  ]);
  const solver = preparedSolver(model, { free: true });
  solver.load({ path: [], plan });
  collect(solver, 20_000);
  expect(solver.run(20_000)).toBe("finished");
  expect(solver.best).toEqual(best.map((cost) => -cost));
});

test.each([0, 1, 2, 3, 4])("local search satisfies the tallies and clauses of a planted model (seed %i)", (seed) => {
  const random = new Random(seed);
  const planted = Array.from({ length: 40 }, () => random.below(5));
  const constraints = Array.from({ length: 120 }, (_, i) => {
    const scope = random.shuffled([...planted.keys()]).slice(0, 8);
    const value = random.below(5);
    const count = scope.filter((at) => planted[at] === value).length;
    const terms = scope.map((at) => `x[${at}]`);
    return i % 2 === 0
      ? constraint("occurrenceleq", terms, value, count + 1)
      : constraint("occurrencegeq", terms, value, Math.min(count, 1));
  });
  const model = modelOf([{ type: "var", name: "x", shape: [40], domain: [[0, 4]] }, ...constraints]);
  const { problem } = preparedSolver(model);
  const walker = new Walker(problem.engine, random);
  expect(walker.walk(0)).toBe(false);
  expect(walker.walk(1e7)).toBe(true);
  const assignment = model.domains.map((domain, variable) =>
    variable < 40 ? (walker.suggestionFor(problem.choiceOf(variable).x) ?? domain[0]) : domain[0],
  );
  expect(model.constraints.filter((it) => !holds(it, assignment))).toEqual([]);
});

test("where learning does not pay, the model's own order gets most of the work", () => {
  const thresholds = { ...THRESHOLDS, slice: 2e3, firstTurn: 1e4, firstTrial: 1.2e4 };
  const workOf = (options) => {
    const solver = preparedSolver(modelOf(pigeons(8)), { thresholds, ...options });
    solver.load();
    expect(collect(solver)).toEqual([]);
    return solver.work;
  };
  expect(workOf({ free: true })).toBeLessThan(2.5 * workOf({ learn: "off" }));
});
