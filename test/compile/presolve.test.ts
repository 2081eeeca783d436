import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { domainLeft } from "../../src/compile/read-back.js";
import { Queue } from "../../src/engine/queue.js";
import { Random } from "../../src/search/random.js";
import { countCalls } from "../support/count-calls.js";
import { enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { Generator, modelOf } from "../support/random-model.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { drawnShortcuts } from "../support/shortcuts.js";
import { collect, preparedSolver, solveAll } from "../support/solve.js";

const interval = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
const kindsIn = (solver) => solver.problem.engine.propagators.map((it) => it.constructor.name);

/** Expressions on a few variables, flattened as a model's writer would, in any order. */
function flattened(seed) {
  const g = new Generator(seed, { spread: "small" });
  const numbers = g.list(g.between(2, 3), () => g.variable(interval(g.between(-2, 1), 3)));
  const constraints = [];
  const operand = () => (g.chance(15) ? g.between(-1, 3) : g.pick(numbers.slice(g.chance(50) ? -2 : 0)));
  for (let left = g.between(2, 4); left > 0; left--) {
    const [x, y] = [g.pick(numbers), operand()];
    const z = g.variable(interval(g.between(-3, 0), g.between(1, 4)).filter((it) => it === 1 || g.chance(90)));
    const calculation = g.pick(["div", "modulo", "div_undefzero", "modulo_undefzero", "product", "difference", "pow"]);
    constraints.push(
      g.pick([
        { name: calculation, args: [x, y, z] },
        { name: calculation, args: [x, y, z] },
        { name: "abs", args: [z, x] },
        { name: "weightedsumeq", args: [[1, g.pick([-1, 2])], [x, y], z] },
        { name: g.pick(["min", "max"]), args: [[x, y], z] },
        { name: g.pick(["watchelement", "watchelement_one"]), args: [g.values(3), x, z] },
        { name: "reify", args: [{ name: "ineq", args: [x, y, 0] }, g.variable()] },
      ]),
    );
    numbers.push(z);
  }
  const comparison = () =>
    g.pick([
      { name: g.pick(["diseq", "watchless", "eq"]), args: [g.pick(numbers), operand()] },
      { name: "w-inset", args: [g.pick(numbers), [0, 2]] },
      { name: g.pick(["modulo", "div", "modulo_undefzero"]), args: [g.pick(numbers), operand(), g.between(0, 1)] },
    ]);
  constraints.push({ name: "watched-or", args: [g.list(2, comparison)] });
  if (g.chance(25)) constraints.push({ name: "lexleq", args: g.list(2, () => g.list(2, operand)) });
  for (const constraint of g.random.shuffled(constraints)) g.add(constraint);
  if (g.chance(50))
    g.records.push({
      type: "search",
      vars: (g.chance(50) ? numbers : g.random.shuffled(numbers)).slice(0, g.between(1, 4)),
    });
  if (g.chance(20)) g.records.push({ type: "objective", direction: "maximise", value: g.pick(numbers) });
  return g.model();
}

test("tabulation changes no solution, nor their order", () => {
  const models = seeds(cases(1000)).map(flattened);
  let tabulated = 0;
  models.forEach((model, seed) => {
    const expected = enumerate(model);
    if (preparedSolver(model).problem.eliminated.size > 0) tabulated++;
    for (const learn of ["off", "on"])
      deepStrictEqual([seed, solveAll(model, { learn, shortcuts: drawnShortcuts(seed) })], [seed, expected]);
    for (const options of [{ varOrder: "sdf" }, { free: true }])
      deepStrictEqual([seed, essenceOf(model, solveAll(model, options))], [seed, essenceOf(model, expected)]);
  });
  expect(tabulated).toBeGreaterThan(models.length / 5);
});

/** Each of `length` squares of a board is a knight's move from the last. */
function knightsWalk(size, length) {
  const g = new Generator(0);
  const squares = g.list(length, () => g.variable(interval(0, size * size - 1)));
  const define = (name, args, domain) => {
    const result = g.variable(domain);
    g.add({ name, args: [...args, result] });
    return result;
  };
  const places = squares.map((it) => ["div", "modulo"].map((name) => define(name, [it, size], interval(0, size - 1))));
  for (let i = 1; i < length; i++) {
    const steps = [0, 1].map((axis) => define("difference", [places[i - 1][axis], places[i][axis]], [1, 2]));
    g.add({ name: "diseq", args: steps });
  }
  return g.model();
}

test("a knight's moves become tables on the squares, unless that would cost too much", () => {
  const solver = preparedSolver(knightsWalk(8, 2));
  expect(kindsIn(solver)).toEqual(["BinaryTable", "Creep"]);
  solver.load();
  expect(collect(solver)).toHaveLength(336);
  expect(kindsIn(preparedSolver(knightsWalk(20, 2)))).toContain("Arithmetic");
  expect(kindsIn(preparedSolver(knightsWalk(20, 100)))).not.toContain("Arithmetic");
});

test("that one of two numbers divides the other becomes one table", () => {
  const g = new Generator(0);
  const pair = g.list(2, () => g.variable(interval(1, 70)));
  g.add({ name: "watched-or", args: [[pair, pair.toReversed()].map((it) => ({ name: "modulo", args: [...it, 0] }))] });
  expect(kindsIn(preparedSolver(g.model()))).toEqual(["BinaryTable", "Creep"]);
  expect(solveAll(g.model())).toEqual(enumerate(g.model()));
});

test("a disjunction with arithmetic on constants alone needs no table", () => {
  const g = new Generator(0);
  g.variable();
  g.add({ name: "watched-or", args: [[1, 2].map((rest) => ({ name: "modulo", args: [7, 5, rest] }))] });
  expect(solveAll(g.model())).toHaveLength(2);
});

test("a variable that a stored path bounds, or whose domain is shown, is kept", () => {
  const model = knightsWalk(5, 2);
  const isEliminated = (setup) => preparedSolver(model, {}, setup).problem.eliminated.has(2);
  expect([{}, { pinned: [2] }, { showsDomains: true }].map(isEliminated)).toEqual([true, false, false]);
});

test("sums within sums change no solution", () => {
  for (const seed of seeds(cases(300))) {
    const g = new Generator(seed);
    const vars = g.list(7, () => g.variable(g.chance(70) ? [0, 1] : [-1, 0, 2]));
    const weights = vars.map(() => g.pick([1, 1, 2, -1]));
    for (const length of [7, g.between(3, 6), g.between(3, 6)]) {
      const chosen = g.random.shuffled([...vars.keys()]).slice(0, length);
      const sign = g.pick([1, -1]);
      const factors = chosen.map((i) => (g.chance(95) ? sign * weights[i] : 3));
      g.add({ name: "weightedsumeq", args: [factors, chosen.map((i) => vars[i]), sign * g.between(1, 3)] });
    }
    deepStrictEqual([seed, solveAll(g.model())], [seed, enumerate(g.model())]);
  }
});

test("what a sum leaves of a longer one is known without search", () => {
  const cells = interval(0, 19).map((i) => `b[${i}]`);
  const solver = preparedSolver(
    modelOf([
      { type: "var", name: "b", kind: "bool", shape: [20] },
      { type: "constraint", name: "sumeq", args: [cells, 5] },
      { type: "constraint", name: "sumeq", args: [cells.slice(0, 10), 5] },
    ]),
  );
  expect(domainLeft(solver.problem, 15)).toEqual([0, 0]);
});

/** The best choice among more Booleans than a sum needs to be split, some of which exclude each other. */
function packing(seed) {
  const g = new Generator(seed);
  const items = g.list(13, (i) => g.variable(i % 6 === 0 ? [0, 1, 3] : [0, 1]));
  const total = g.variable(interval(-10, 90));
  g.add({ name: g.pick(["weightedsumeq", "weightedsumgeq"]), args: [items.map(() => g.between(-1, 9)), items, total] });
  for (let i = 0; i < 12; i++) g.add({ name: "sumleq", args: [g.list(3, () => g.pick(items)), g.between(1, 3)] });
  g.records.push({ type: "objective", direction: "maximise", value: total });
  return g.model();
}

test("partial sums change no solution, however often learning is turned on and off", () => {
  const switches = countCalls(Queue, "setDormant");
  const models = seeds(cases(300)).map(packing);
  models.forEach((model, seed) => {
    const expected = solveAll(model, { learn: "off" });
    const thresholds = tinyThresholds(new Random(seed));
    for (const learn of ["on", "auto"])
      deepStrictEqual([seed, solveAll(model, { learn, thresholds })], [seed, expected]);
    deepStrictEqual([seed, solveAll(model, { free: true, thresholds }).at(-1)?.[13]], [seed, expected.at(-1)?.[13]]);
  });
  expect(switches.count).toBeGreaterThan(20 * models.length);
});

test("with partial sums, the best of many independent choices is proved without trying their combinations", () => {
  const g = new Generator(0);
  const groups = g.list(30, () => g.list(3, () => g.variable()));
  for (const group of groups) g.add({ name: "sumleq", args: [group, 1] });
  const total = g.variable(interval(0, 90));
  g.add({ name: "sumeq", args: [groups.flat(), total] });
  g.records.push({ type: "objective", direction: "maximise", value: total });
  const solver = preparedSolver(g.model(), { learn: "on" });
  solver.load();
  collect(solver, 1e5);
  expect([solver.best, solver.run(1e5)]).toEqual([[-30], "finished"]);
});
