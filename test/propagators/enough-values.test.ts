import { expect, test } from "vitest";
import { Random } from "../../src/search/random.js";
import { cases } from "../support/length.js";
import { modelOf } from "../support/random-model.js";
import { collect, preparedSolver } from "../support/solve.js";

const variable = (name, domain, more = {}) => ({ type: "var", name, domain, ...more });
const constraint = (name, ...args) => ({ type: "constraint", name, args });
const isRefuted = (records) => preparedSolver(modelOf(records)).problem.engine.refuted;

/** The most different values that can be picked, one from each domain. */
function mostDifferent([domain, ...rest], used = []) {
  if (!domain) return used.length;
  const unused = domain.filter((value) => !used.includes(value));
  return Math.max(mostDifferent(rest, used), ...unused.map((value) => mostDifferent(rest, [...used, value])));
}

test("a count is refuted at the root exactly when it cannot be met", () => {
  const outcomes = new Set();
  for (let seed = 0; seed < cases(1200); seed++) {
    const random = new Random(seed);
    const spacing = [1, 9, 100_000][seed % 3];
    const pick = () => spacing * (random.below(7) - 3);
    const domains = Array.from({ length: 4 + random.below(4) }, () => [...new Set([pick(), pick(), pick()])]);
    const names = domains.map((_, i) => `x${i}`);
    const wanted = domains.length - (seed % 2 ? 0 : random.below(2));
    const refuted = isRefuted([
      ...domains.map((domain, i) => variable(names[i], domain)),
      seed % 2 ? constraint("alldiff", names) : constraint("nvaluegeq", names, wanted),
    ]);
    expect(refuted, `seed ${seed}`).toBe(mostDifferent(domains) < wanted);
    outcomes.add(refuted);
  }
  expect(outcomes.size).toBe(2);
});

const crowd = (count, values, more) => [
  variable("x", [[1, values]], { shape: [count], ...more }),
  variable("y", [[1, values + 7]], { shape: [3] }),
  constraint("alldiff", ["x", "y"]),
];

test.each([
  [15, {}],
  [700, {}],
  [2000, { kind: "bound" }],
])("%i variables need as many values", (count, more) => {
  expect(isRefuted(crowd(count, count - 1, more))).toBe(true);
  expect(isRefuted(crowd(count, count, more))).toBe(false);
});

test("the count is made after other constraints have narrowed the domains", () => {
  const sums = Array.from({ length: 15 }, (_, i) => constraint("sumleq", [`x[${i}]`, "y[0]", "y[1]"], 16));
  expect(isRefuted([...crowd(15, 20), ...sums])).toBe(true);
});

test("an inverse needs a value for each position", () => {
  const few = Array.from({ length: 15 }, (_, i) => constraint("w-inrange", `f[${i}]`, [0, 13]));
  const sides = ["f", "g"].map((name) => variable(name, [[0, 19]], { shape: [20] }));
  expect(isRefuted([...sides, ...few, constraint("inverse", "f", "g")])).toBe(true);
});

test("the count is made again under a better bound", () => {
  const objective = { type: "objective", direction: "minimise", value: "top" };
  const model = modelOf([...crowd(15, 25), variable("top", [[1, 25]]), constraint("max", "x", "top"), objective]);
  const solver = preparedSolver(model, { free: true, enumerates: false });
  solver.load({ path: [], plan: "both" });
  expect(collect(solver, 50_000).at(-1).at(-1)).toBe(15);
  expect(solver.nodes).toBeLessThan(50_000);
});
