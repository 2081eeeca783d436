import { expect, test } from "vitest";
import { Aliases } from "../../src/compile/aliases.js";
import { relate } from "../../src/compile/relate.js";
import { Simplifier } from "../../src/compile/simplify.js";
import { findInterchangeable } from "../../src/compile/symmetry/interchangeable.js";
import { optionsOfThread } from "../../src/run/sharing.js";
import { BEGINNING } from "../../src/run/standing.js";
import { isCheaper } from "../../src/search/costs.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { allAssignments, costsOf, enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { constraint, list, vector } from "../support/long-models.js";
import { modelOf } from "../support/random-model.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { finish, preparedSolver, solveAll } from "../support/solve.js";
import { symmetricRecords } from "../support/symmetric-model.js";

const BREAKING = { free: true, standsAlone: true, enumerates: false };

function symmetryOf(model) {
  const aliases = new Aliases(model.domains);
  const simplifier = new Simplifier(aliases, SHORTCUTS);
  for (const it of model.constraints) simplifier.add(relate(it));
  simplifier.makeHoles();
  return aliases.contradiction
    ? undefined
    : finish(findInterchangeable(simplifier.relations, aliases, model.objective));
}

/** The labels of a solution that has no equal when two values swap, although the greatest does not rise. */
function counterexample(model, assignments, { roots, low, high }) {
  const best = new Map();
  for (const assignment of assignments) {
    const [key, costs] = [`${roots.map((root) => assignment[root])}`, costsOf(model, assignment)];
    if (isCheaper(costs, best.get(key))) best.set(key, costs);
  }
  const values = list(high - low + 1, (i) => low + i);
  const pairs = values.flatMap((a) => values.map((b) => [a, b]));
  return [...best].find(([key, costs]) => {
    const labels = key.split(",").map(Number);
    return pairs.some(([a, b]) => {
      const renamed = labels.map((value) => (value === a ? b : value === b ? a : value));
      return Math.max(...renamed) <= Math.max(...labels) && isCheaper(costs, best.get(`${renamed}`));
    });
  });
}

test("values that are found interchangeable are so, and search still finds a solution or the optimum", () => {
  const found = seeds(cases(1200)).filter((seed) => {
    const model = modelOf(symmetricRecords(seed));
    const symmetry = symmetryOf(model);
    if (!symmetry) return false;
    const assignments = allAssignments(model);
    expect(counterexample(model, assignments, symmetry), `seed ${seed}`).toBeUndefined();
    const solutions = solveAll(model, { ...BREAKING, shortcuts: drawnShortcuts(seed) });
    const essence = (all) => (model.objective ? essenceOf(model, all) : all.length > 0);
    expect(essence(solutions), `seed ${seed}`).toEqual(essence(enumerate(model, assignments)));
    return true;
  });
  expect(found.length).toBeGreaterThan(cases(250));
});

/** A clique, of which the first is also joined to a path that is longer than the list of roots that get an order. */
const colouring = (clique: number, colours: number) => [
  vector("v", 80, [[1, colours]]),
  ...list(clique, (i) => list(i, (j) => constraint("diseq", `v[${79 - i}]`, `v[${79 - j}]`))).flat(),
  ...list(70, (i) => constraint("diseq", `v[${i}]`, `v[${i === 0 ? 79 : i - 1}]`)),
];

test.each([8, 40, 1e9])("a clique is fixed at the root to the first of %d values", (colours) => {
  const solver = preparedSolver(modelOf(colouring(8, colours)), BREAKING);
  const { store } = solver.problem.engine;
  const highest = list(8, (i) => store.max(solver.problem.choiceOf(79 - i).x));
  expect(highest.sort()).toEqual(list(8, (i) => i + 1));
});

test("the symmetry stays when enumerating, in the model's order, with hints, and for a checkpoint", () => {
  const run = { terms: [], limit: 1, free: true };
  const isBroken = (options, records = []) => {
    const { problem } = preparedSolver(
      modelOf([...colouring(3, 4), ...records]),
      optionsOfThread({ ...run, ...options }, 0),
    );
    return list(80).some((variable) => problem.engine.store.isFixed(problem.choiceOf(variable).x));
  };
  expect(isBroken({})).toBe(true);
  for (const options of [{ limit: 2 }, { free: false }, { resumable: true }, { from: BEGINNING }, { checkpoints: {} }])
    expect(isBroken(options), JSON.stringify(options)).toBe(false);
  expect(isBroken({}, [{ type: "hint", vars: ["v[79]"], values: [3] }])).toBe(false);
});
