// The checker's normal form and rules are what a certificate asks one to trust, so brute force judges them alone.
import { ok } from "node:assert";
import { expect, test } from "vitest";
import { NormalForm } from "../../src/checker/normal-form/normal-form.js";
import { Propagation } from "../../src/checker/propagation.js";
import { HULLS } from "../../src/checker/rules/hulls.js";
import { holds } from "../../src/constraints/holds.js";
import { fromValues, valuesOf } from "../../src/core/domain.js";
import { SHAPES } from "../propagators/shapes/all.js";
import { allAssignments } from "../support/enumerate.js";
import { cases, IS_LONG } from "../support/length.js";
import { Generator, NAMES } from "../support/random-model.js";
import { runAll } from "../support/runs.js";

function propagationOf(model) {
  const form = new NormalForm(model.domains);
  for (const constraint of model.constraints) form.add(constraint);
  return new Propagation(form);
}

/** Whether a solution outlives propagation, while the domains close in on it a step at a time. */
function survives(propagation: Propagation, solution: number[], g: Generator): boolean {
  const { domains } = propagation;
  const order = g.random.shuffled([...solution.keys()]);
  return !propagation.refutes(() => {
    for (const isLast of [false, true]) {
      for (const x of order) {
        const near = () => solution[x] + g.between(-3, 3);
        domains.keep(x, fromValues(isLast ? [solution[x]] : [solution[x], near(), near(), domains.low[x]]));
        propagation.run();
      }
    }
  });
}

test("every constraint, plain, implied and reified, keeps each solution and refutes all else", () => {
  for (const [place, name] of NAMES.entries()) {
    for (let round = 0; round < (IS_LONG ? 90 : 3); round++) {
      const g = new Generator(1000 * place + round, { maxAssignments: 100, long: round % 10 === 9 });
      const constraint = g.constraint(1, name);
      const wrapper = [undefined, "reifyimply", "reify"][round % 3];
      g.add(wrapper ? { name: wrapper, args: [constraint, g.term(true)] } : constraint);
      const model = g.model();
      const propagation = propagationOf(model);
      const assignments = allAssignments({ ...model, constraints: [] });
      for (const values of g.random.shuffled(assignments).slice(0, cases(200))) {
        const isRight = survives(propagation, values, g) === holds(model.constraints[0], values);
        ok(isRight, `${JSON.stringify(g.records)} with ${values}`);
      }
    }
  }
});

test("a disequality as MiniZinc writes it removes an inner value", () => {
  const g = new Generator(0);
  const [x, y] = [g.variable([1, 2, 3]), g.variable([2, 3])];
  g.add({ name: "reify", args: [{ name: "weightedsumeq", args: [[1, -1], [x, y], 0] }, 0] });
  g.add({ name: "w-literal", args: [y, 2] });
  expect(propagationOf(g.model()).domains.valuesOf(0)).toEqual([1, 3]);
});

test.runIf(IS_LONG).each(SHAPES)("no solution is lost from %s", async (_, { make }) => {
  for (let seed = 0; seed < 4; seed++) {
    const g = new Generator(seed, { spread: "small" });
    make(g);
    const model = g.model();
    const { found } = await runAll(model, { limit: 4, nodeLimit: 2000, varOrder: "random", seed });
    const propagation = propagationOf(model);
    expect(found.filter((solution) => !survives(propagation, solution, g))).toEqual([]);
  }
});

test.each(Object.entries(HULLS))("the hull of %s has every result, and of two points no more", (name, hull) => {
  const g = new Generator(1);
  const someRange = () => {
    const low = g.pick([0, 0, 0, 30, -(2 ** 31) + 7, 2 ** 31 - 12, 46338]) + g.between(-6, 4);
    return [low, low + g.between(0, 6)];
  };
  const isResult = (values) => holds({ name, args: [0, 2, 4] }, values);
  for (let round = 0; round < cases(1600); round++) {
    const [xs, ys] = [someRange(), someRange()];
    const [least, most] = hull(...xs, ...ys);
    for (const x of valuesOf(xs)) {
      for (const y of valuesOf(ys)) {
        const [z, same] = hull(x, x, y, y);
        if (Math.abs(z) < 2 ** 31) ok(z === same && least <= z && z <= most && isResult([x, y, z]), `${x} ${y}`);
        else ok(![-1, 0, 1].some((other) => isResult([x, y, other])), `${x} ${y}`);
      }
    }
  }
});
