import { expect, test } from "vitest";
import { enumerate } from "../support/enumerate.js";
import { checkPropagation, seeds, someSeeds } from "../support/harness.js";
import { Generator, randomRecords } from "../support/random-model.js";
import { solveAll } from "../support/solve.js";

const DEPTH = 490;
const WRAPPERS = {
  reify: (inner, g) => ({ name: "reify", args: [inner, g.term(true)] }),
  negation: (inner) => ({ name: "reify", args: [inner, 0] }),
  reifyimply: (inner, g) => ({ name: "reifyimply", args: [inner, g.term(true)] }),
  "watched-or": (inner, g) => ({ name: "watched-or", args: [[inner, g.constraint(0, "eq")]] }),
  "watched-and": (inner, g) => ({ name: "watched-and", args: [[g.constraint(0, "true"), inner]] }),
  forwardchecking: (inner) => ({ name: "forwardchecking", args: [inner] }),
};

test.each([...Object.keys(WRAPPERS), "a mixture"])(`%s nested ${DEPTH} deep agrees with enumeration`, (kind) => {
  for (const seed of seeds(2)) {
    const g = new Generator(seed, { spread: "small", maxAssignments: 0 });
    for (const domain of [undefined, undefined, [0, 1, 2], [-1, 0, 2]]) g.variable(domain);
    let constraint = g.constraint(0, "sumleq");
    for (let i = 0; i < DEPTH; i++) constraint = (WRAPPERS[kind] ?? g.pick(Object.values(WRAPPERS)))(constraint, g);
    g.add(constraint);
    const model = g.model();
    for (const learn of ["off", "on"]) expect(solveAll(model, { learn })).toEqual(enumerate(model));
  }
});

test("constraints that share variables, aliases and conditions propagate soundly together", { timeout: 0 }, () => {
  for (const seed of someSeeds(500)) checkPropagation(randomRecords(seed, { maxAssignments: 150 }), seed);
});
