import { expect, test } from "vitest";
import { compile } from "../../src/compile/compile.js";
import { AFTER, CAUSE, CELL, DECISION, ENTRY, isBound } from "../../src/engine/cells.js";
import { CONFLICT } from "../../src/engine/engine.js";
import { Explainer } from "../../src/engine/learning/explainer.js";
import { isFalseAt } from "../../src/engine/literal.js";
import { seeds } from "../support/harness.js";
import { settle, variablesOf } from "../support/oracle.js";
import { Generator } from "../support/random-model.js";
import { finish } from "../support/solve.js";

/** Says that y is about x plus a little, in one of the ways that can make bounds creep. */
function link(g, x, y, small) {
  const gap = g.between(-1, 2);
  const weight = g.between(2, 12);
  return g.pick([
    () => ({ name: "ineq", args: [x, y, -gap] }),
    () => ({ name: "sumleq", args: [[x, small], y] }),
    () => ({ name: "weightedsumleq", args: [[weight + g.between(-1, 1), -weight], [x, y], g.between(-9, 3)] }),
    () => ({ name: "weightedsumeq", args: [[2, -2, 1], [x, y, small], gap] }),
    () => ({ name: g.pick(["max", "min"]), args: [[x, g.pick([small, 20])], y] }),
    () => ({ name: "difference", args: [x, y, small] }),
    () => ({ name: "abs", args: [y, x] }),
    () => ({ name: g.pick(["product", "div"]), args: [x, small, y] }),
    () => ({ name: "element", args: [[x, 7, x], small, y] }),
    () => ({
      name: "lexless",
      args: [
        [x, small],
        [y, 1],
      ],
    }),
    () => ({ name: "eq", args: [x, y] }),
    () => ({ name: "nvalueleq", args: [[x, y, -9], 2] }),
  ])();
}

function addCycle(g, vars) {
  const small = g.variable([0, 1, 2]);
  const guard = g.variable();
  vars.forEach((x, i) => {
    const constraint = link(g, x, vars[(i + 1) % vars.length], small);
    g.add({ name: g.pick(["reifyimply", "reify"]), args: [constraint, g.chance(70) ? guard : g.variable()] });
  });
}

function engineFor(model, patience) {
  const { engine } = finish(compile(model));
  Object.assign(engine.creep, { minPatience: patience, patience }).rest();
  engine.seal();
  engine.refuted ||= settle(engine) === CONFLICT;
  return engine;
}

/** Whether a short search by halves finds a solution after a change. */
function findsSolution(engine, change, budget = { nodes: 60 }) {
  const { store, level } = engine;
  engine.pushLevel();
  store.cause = DECISION;
  let found = budget.nodes-- > 0 && change() && settle(engine) !== CONFLICT;
  const open = variablesOf(engine).filter((x) => !store.isFixed(x));
  const x = open.find((it) => store.isSmall(it)) ?? open[0];
  if (found && x !== undefined) {
    const middle = (store.min(x) + store.max(x)) >> 1;
    const halves = [() => store.setMax(x, middle, 0), () => store.setMin(x, middle + 1, 0)];
    found = halves.some((half) => findsSolution(engine, half, budget));
  }
  engine.backtrack(level);
  return found;
}

/** Makes a literal false. */
function deny(store, cell, operand) {
  if (isBound(cell)) return store.enforce(cell ^ 3, -operand, 0);
  return (cell & 3) === 0
    ? store.enforce(cell, ~operand, 0)
    : store.removeWindow(store.cells[cell - 3], store.cells[cell - 2], operand, 0);
}

test("an engine that lets bounds creep finds no solution that a conclusion from a creep rules out", () => {
  const checked = { jumps: 0, conflicts: 0 };
  for (const seed of seeds(400)) {
    const g = new Generator(seed);
    const vars = g.list(g.between(2, 4), () => g.variable([[g.pick([-150, 0]), 150]]));
    addCycle(g, vars);
    if (g.chance(50)) addCycle(g, g.random.shuffled(vars).slice(0, 2));
    const engine = engineFor(g.model(), 24);
    const patient = engineFor(g.model(), 2 ** 29);
    const { store } = engine;
    const explainer = new Explainer(engine);
    const { literals } = explainer.reason;
    const check = (kind, denial) => {
      const facts = g.list(literals.length / 2, (i) => [literals.items[2 * i], literals.items[2 * i + 1]]);
      literals.length = 0;
      expect(facts.filter(([cell, operand]) => !isFalseAt(cell, operand, store.cells[cell]))).toEqual([]);
      const impose = () => denial() && facts.every(([cell, operand]) => deny(patient.store, cell, operand));
      expect(findsSolution(patient, impose), `seed ${seed}`).toBe(false);
      checked[kind]++;
    };
    if (engine.refuted) expect(!patient.refuted && findsSolution(patient, () => true), `seed ${seed}`).toBe(false);
    for (let step = 0; !engine.refuted && step < 20; step++) {
      const x = g.pick(variablesOf(engine).filter((it) => store.isSmall(it) && !store.isFixed(it)));
      if (x === undefined) break;
      const start = store.top;
      engine.pushLevel();
      store.cause = DECISION;
      store.assign(x, g.chance(70) ? store.max(x) : store.min(x), 0);
      const fails = settle(engine) === CONFLICT;
      explainer.history.update();
      for (let entry = start; entry < store.top; entry += ENTRY) {
        if (store.trail[entry + CAUSE] !== engine.creep.id) continue;
        explainer.explainEntry(entry, store.trail[entry + AFTER]);
        check("jumps", () => patient.store.enforce(store.trail[entry + CELL], store.trail[entry + AFTER], 0));
      }
      if (fails && store.cause === engine.creep.id) {
        explainer.explainConflict();
        check("conflicts", () => true);
      }
      if (fails || g.chance(20)) engine.backtrack(g.random.below(engine.level));
    }
  }
  expect(checked.jumps).toBeGreaterThan(10);
  expect(checked.conflicts).toBeGreaterThan(50);
});
