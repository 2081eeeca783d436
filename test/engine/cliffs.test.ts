// Small models that are easy in principle, but take for ever if a cost follows the width of a domain.

import { expect, test } from "vitest";
import { Aliases } from "../../src/compile/aliases.js";
import { domainLeft, readerOf } from "../../src/compile/read-back.js";
import { Creep } from "../../src/engine/creep/creep.js";
import { ConflictFinder } from "../../src/search/conflict-finder.js";
import { countCalls } from "../support/count-calls.js";
import { finish, preparedSolver } from "../support/solve.js";
import { modelOf } from "../syntax/samples.js";

const list = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));
const read = (variables, constraints) =>
  modelOf(`MINION 3\n**VARIABLES**\n${variables}\n**CONSTRAINTS**\n${constraints.join("\n")}\n**EOF**\n`);

/** The first solution, or undefined if there is none. Fails the test if finding out takes more work than this. */
function firstWithin(model, maxWork, learn = "off") {
  const solver = preparedSolver(model, { learn, enumerates: false });
  const { engine } = solver.problem;
  solver.load();
  let outcome = solver.run();
  while (outcome === "paused" && engine.work < maxWork) outcome = solver.run();
  expect(engine.work).toBeLessThan(maxWork);
  if (outcome !== "solution") return undefined;
  const values = new Int32Array(model.declarations.at(-1).first + 1);
  readerOf(
    solver.problem,
    values.map((_, variable) => 2 * variable),
  )(values);
  return [...values];
}

const WIDE = ["x", "y", "z"].map((name) => `BOUND ${name} {0..1000000000}`).join("\n");

/** None has a solution, and each has one without its first constraint. */
const CONTRADICTIONS = {
  "a sum": ["sumleq([x,g],y)", "sumleq([y,g],x)"],
  weights: ["weightedsumleq([3,-5],[x,y],-1)", "weightedsumleq([7,-3],[y,z],0)", "weightedsumleq([5,-7],[z,x],0)"],
  "weights beyond 2^53": ["weightedsumleq([2000000000,-2000000000,1],[x,y,g],0)", "ineq(y,x,0)"],
  "an average": ["weightedsumleq([1,1,-2],[x,y,z],-1)", "ineq(z,x,0)", "ineq(z,y,0)"],
  rounding: ["weightedsumeq([2,1],[z,1],x)", "weightedsumeq([2],[y],x)"],
  "an equation": ["eq(x,y)", "sumleq([x,g],y)"],
  "a maximum": ["max([x,y],z)", "ineq(x,z,-1)", "ineq(y,z,-1)"],
  "a minimum": ["min([x,y],z)", "ineq(z,x,-1)", "ineq(z,y,-3)"],
  "an absolute value": ["abs(y,x)", "ineq(y,x,-1)"],
  distances: ["difference(x,y,3)", "difference(y,z,3)", "ineq(x,z,-7)"],
  "a product": ["product(x,g,y)", "ineq(y,x,-1)"],
  "a quotient": ["div(x,y,1)", "ineq(x,y,-1)"],
  remainders: ["modulo(x,6,1)", "modulo(x,4,2)"],
  "an element": ["element([7,x,y],g,z)", "ineq(x,z,-1)", "ineq(y,z,-1)"],
  "an ordering": ["lexless([x,1],[y,1])", "ineq(y,x,0)"],
  frames: ["frameupdate([x,y],[z,y],[2],[2],1)", "ineq(x,z,-1)"],
  "an nvalue of a chain": ["nvalueleq([x,y,z],2)", "sumleq([x,g],y)", "ineq(y,z,-1)"],
  "an nvalue of an alldiff": ["nvalueleq([x,y,z],2)", "alldiff([x,y,z])"],
};

test.each(Object.keys(CONTRADICTIONS))("a contradiction through %s is found, guarded or not", async (title) => {
  const [first, ...rest] = CONTRADICTIONS[title];
  const variables = `BOOL b\nDISCRETE g {1..3}\n${WIDE}`;
  expect(firstWithin(await read(variables, [first, ...rest]), 1e6)).toBeUndefined();
  const guarded = await read(variables, [`reifyimply(${first},!b)`, ...rest]);
  for (const learn of ["off", "on"]) expect(firstWithin(guarded, 1e6, learn)[0]).toBe(1);
});

test("the constraints of a cycle are named as the conflict", async () => {
  const model = await read(WIDE, ["ineq(x,y,-1)", "ineq(z,5,0)", "max([y,z],x)", "ineq(z,y,0)"]);
  const finder = new ConflictFinder(model);
  expect([finish(finder.run()), finder.smallest]).toEqual([true, [0, 2]]);
});

test("a creep that comes to an end is followed there in one jump", async () => {
  const model = await read(WIDE, ["weightedsumgeq([1000000,-999999],[x,y],900000000)", "ineq(x,y,0)"]);
  expect(firstWithin(model, 1e6)).toEqual([9e8, 9e8, 0]);
});

test("a creep that will soon run out is left to do so", async () => {
  const looks = countCalls(Creep, "look");
  const firstUpTo = async (top) =>
    firstWithin(await read(`BOUND x[3] {0..${top}}`, ["ineq(x[0],x[1],-1) ineq(x[1],x[2],0) ineq(x[2],x[0],0)"]), 1e6);
  expect([await firstUpTo(250), looks.count]).toEqual([undefined, 0]);
  expect([await firstUpTo(2500), looks.count]).toEqual([undefined, 1]);
});

test("a cycle of 500 links in no order is refuted after a few laps", async () => {
  const links = list(500, (i) => `ineq(x[${(211 * i) % 500}],x[${(211 * i + 1) % 500}],-1)`);
  expect(firstWithin(await read("BOUND x[500] {0..1000000000}", links), 2e7)).toBeUndefined();
});

test.each([
  ["reify(div(x,900000000,0),0)", [9e8, 0, 0]],
  ["reify(product(y,x,0),0)", [1, 1, 0]],
  ["frameupdate([1,2],[2,3],[x],[y],1)", [1, 2, 0]],
  ["reify(frameupdate([x,2],[2,y],[1],[2],1),0)", undefined],
])("%s is solved without trying each value", async (constraint, expected) => {
  expect(firstWithin(await read(WIDE, [constraint]), 1e5)).toEqual(expected);
});

const CODES = list(14, (i) => 47 * i ** 3 - 30000);

test.each([
  ["a set", (i) => `w-inset(x[${i}],[${CODES}])`],
  ["an element", (i) => `watchelement([${CODES}],i[${i}],x[${i}])`],
  ["a bound", (i) => `ineq(x[${i}],i[0],-100000)`],
])("fifteen variables that %s keeps to fourteen values cannot differ", async (_, confine) => {
  const variables = "BOOL b\nDISCRETE i[15] {0..13}\nDISCRETE x[15] {-100000..100000}";
  expect(firstWithin(await read(variables, [...list(15, confine), "gacalldiff(x)"]), 1e5)).toBeUndefined();
  const guarded = list(15, (i) => `reifyimply(${confine(i)},!b)`);
  expect(firstWithin(await read(variables, [...guarded, "gacalldiff(x)"]), 3e7)[0]).toBe(1);
});

test("a guarded alldiff of more wide variables than are worth pairing still propagates", async () => {
  const model = await read("BOOL b\nBOUND x[120] {0..1000000}\nBOOL last", ["reifyimply(alldiff(x),!b)"]);
  expect(firstWithin(model, 1e7)).toEqual([0, ...list(120), 0]);
});

test.each(["DISCRETE", "BOUND"])("a gcc on %s variables costs by the values that it counts", async (kind) => {
  const values = CODES.slice(0, 9);
  const model = await read(`${kind} x[20] {-1000000000..1000000000}\nBOOL last`, [
    `gcc(x,[${values}],[${values.map(() => 2)}])`,
  ]);
  expect(firstWithin(model, 1e5)).toEqual([-1e9, -1e9, ...values.flatMap((value) => [value, value]), 0]);
});

test.each(["0..600", "1..600", "40..80"])("a gcc with counts of %s takes linear work a node", async (counts) => {
  const model = await read(`DISCRETE x[600] {0..9}\nDISCRETE c[10] {${counts}}`, [`gcc(x,[${list(10)}],c)`]);
  expect(firstWithin(model, 60 * 600 ** 2)).toBeDefined();
});

test("values that nobody mentions take no room", async () => {
  const model = await read("DISCRETE x[1000] {0..8000}", ["occurrencegeq(x,5,3)"]);
  expect(preparedSolver(model).problem.engine.store.cellCount).toBeLessThan(10 * 1000);
});

test("a domain is not rebuilt for each hole", async () => {
  const rebuilds = countCalls(Aliases, "restrict");
  const model = await read(
    "DISCRETE x {0..4000}",
    list(2000, (i) => `diseq(x,${2 * i})`),
  );
  expect(domainLeft(preparedSolver(model).problem, 0)).toEqual([
    ...list(1999).flatMap((i) => [2 * i + 1, 2 * i + 1]),
    3999,
    4000,
  ]);
  expect(rebuilds.count).toBeLessThan(30);
});

test("a bound reads only the implications that it passes", async () => {
  const ladder = list(3000, (i) => `reify(ineq(x,${1000 * i},0),b[${i}])`);
  const model = await read("BOOL b[3000]\nBOUND x {0..3000000}", ladder);
  expect(firstWithin(model, 100 * 3000).at(-1)).toBe(2999001);
});

test.each([70, 500])("a negative table of %i columns forbids its rows", async (arity) => {
  const rows = list(40, (row) => list(arity, (i) => (i < arity - 6 ? 0 : (row >> (arity - 1 - i)) & 1)));
  const model = await read(`BOOL x[${arity}]\nBOOL last`, [`negativetable(x,{${rows.map((row) => `<${row}>`)}})`]);
  expect(firstWithin(model, 1e7).slice(-8, -1)).toEqual([0, 1, 0, 1, 0, 0, 0]);
});
