import { ok } from "node:assert";
import { expect, test } from "vitest";
import { BadStep } from "../../src/checker/bad-step.js";
import { ProofChecker } from "../../src/checker/check-proof.js";
import { fingerprintOf } from "../../src/ir/fingerprint.js";
import { check } from "../support/certify.js";
import { allAssignments } from "../support/enumerate.js";
import { cases } from "../support/length.js";
import { Generator, modelOf } from "../support/random-model.js";

const headerOf = (model) => ({ type: "proof", version: 1, model: fingerprintOf(model) });
const constraint = (name, ...args) => ({ type: "constraint", name, args });
const variables = (domain, ...names) => names.map((name) => ({ type: "var", name, domain: [domain] }));
const equals = (id, name, value) => ({ type: "fact", id, var: name, in: [[value, value]] });
const inequality = (id, terms, atMost, rest) => ({ type: "inequality", id, terms, atMost, ...rest });
const times = (weight, ...operands) => operands.map((operand) => [weight, operand]);
const NO_SOLUTION = { type: "claim", status: "unsatisfiable", solutions: 0 };

test("a rounded sum refutes an odd cycle, which propagation does not", () => {
  const pairs = ["xy", "yz", "zx"].map(([a, b]) => constraint("sumleq", [a, b], 1));
  const model = modelOf([...variables([0, 1], ..."xyz"), ...pairs, constraint("sumgeq", [..."xyz"], 2)]);
  const cut = (atMost) =>
    inequality(1, times(1, ..."xyz"), atMost, { from: [...times(1, "#1.1.1", "#2.1.1", "#3.1.1"), [2, "opposite"]] });
  const conflict = { type: "combination", id: 2, from: times(1, 1, "#4.1.1") };
  expect(check(model, [headerOf(model), cut(1), conflict, NO_SOLUTION]).status).toBe("unsatisfiable");
  expect(() => check(model, [headerOf(model), NO_SOLUTION])).toThrow("the steps show stopped");
  expect(() => check(model, [headerOf(model), cut(1), { type: "delete", ids: [1] }, conflict])).toThrow(
    "no inequality 1",
  );
  const loose = modelOf([...variables([0, 1], ..."xyz"), ...pairs]);
  expect(() => check(loose, [headerOf(loose), cut(0)])).toThrow("does not follow");
});

test("rows over facts, each shown by cases, refute an alldiff", () => {
  const names = [..."wxyz"];
  const model = modelOf([...variables([1, 3], ...names), constraint("alldiff", names)]);
  const idOf = (i, value) => 3 * i + value;
  const facts = names.flatMap((name, i) => [1, 2, 3].map((value) => equals(idOf(i, value), name, value)));
  const takers = [1, 2, 3].map((value) => names.map((_, i) => idOf(i, value)));
  const rows = [
    ...takers.map((ids, i) => inequality(1 + i, times(1, ...ids), 1, { cases: ids })),
    ...names.map((_, i) => inequality(4 + i, times(-1, ...[1, 2, 3].map((value) => idOf(i, value))), -1)),
  ];
  const total = { type: "combination", id: 8, from: times(1, 1, 2, 3, 4, 5, 6, 7) };
  expect(check(model, [headerOf(model), ...facts, ...rows, total, NO_SOLUTION]).status).toBe("unsatisfiable");
});

test("a row under a guard counts only in the case that the guard holds, and large multipliers are exact", () => {
  const large = 2 ** 31 - 1;
  const row = { name: "weightedsumleq", args: [[large, large, large], [..."xyz"], 0] };
  const model = modelOf([
    ...variables([-1e6, 1e6], ..."xyz"),
    ...variables([0, 1], "b"),
    constraint("reifyimply", row, "b"),
  ]);
  const by = {
    from: [
      [`${10n ** 30n}`, "#1.1.1"],
      [`${10n ** 30n * BigInt(large)}`, "opposite"],
    ],
    cases: [1],
  };
  const take = (step) =>
    check(model, [headerOf(model), equals(1, "b", 1), step, { ...NO_SOLUTION, status: "stopped" }]);
  expect(take(inequality(1, [...times(1, ..."xyz"), [3e6, 1]], 3e6, by)).status).toBe("stopped");
  expect(() => take(inequality(1, [...times(1, ..."xyz"), [3e6 + 1, 1]], 3e6, by))).toThrow("does not follow");
  expect(() => take(inequality(1, times(1, ..."xyz"), 0, by))).toThrow("does not follow");
});

test("a variable and the facts about it are taken together", () => {
  const model = modelOf(variables([1, 9], "x"));
  const facts = [{ ...equals(1, "x", 1), in: [[1, 4]] }, { ...equals(2, "x", 1), in: [[5, 9]] }, equals(3, "x", 7)];
  const take = (terms, atMost) => () =>
    check(model, [headerOf(model), ...facts, inequality(1, terms, atMost), { ...NO_SOLUTION, status: "stopped" }]);
  const terms = [
    [1, "x"],
    [-4, 1],
    [-9, 2],
    [3, 3],
  ];
  expect(take(terms, 1)).not.toThrow();
  expect(take(terms, 0)).toThrow("does not follow");
});

test.each([
  ["eq", ["x", "y"], "#1.1.1"],
  ["max", [["x", "z"], "y"], "#1.1.1"],
  ["min", [["z", "y"], "x"], "#1.1.2"],
])("%s has a row that shows x <= y at once, however wide the domains", (name, args, first) => {
  const model = modelOf([...variables([-2e9, 2e9], ..."xyz"), constraint(name, ...args)]);
  const take = (atMost, row) => () =>
    check(model, [
      headerOf(model),
      inequality(
        1,
        [
          [1, "x"],
          [-1, "y"],
        ],
        atMost,
        { from: times(1, row, "opposite") },
      ),
      { ...NO_SOLUTION, status: "stopped" },
    ]);
  expect(take(0, first)).not.toThrow();
  expect(take(-1, first)).toThrow("does not follow");
  for (const row of ["#1.1.3", "#1.2.1", "#1.0.1", "#0.1.1", "#2.1.1", "split"]) expect(take(0, row)).toThrow("no row");
});

test("whatever random combination is accepted is true of every solution", () => {
  const tally = { accepted: 0, refused: 0 };
  for (let seed = 0; seed < cases(800); seed++) {
    const g = new Generator(seed);
    const names = g.list(4, () =>
      g.variable(
        g.pick([
          [0, 1],
          [-1, 0, 1, 2],
          [0, 2, 5],
        ]),
      ),
    );
    const rows = g.list(3, () => g.list(4, () => g.between(-3, 3)));
    for (const weights of rows) {
      const row = { name: "weightedsumleq", args: [weights, names, g.between(0, 4)] };
      g.add(g.chance(25) ? { name: "watched-or", args: [[{ name: "w-literal", args: [names[0], 0] }, row]] } : row);
    }
    const model = g.model();
    const [multipliers, divisor] = [g.list(3, () => g.between(1, 3)), g.between(1, 3)];
    const weights = names.map((_, i) =>
      Math.floor(rows.reduce((sum, row, j) => sum + multipliers[j] * row[i], 0) / divisor),
    );
    const bonus = g.between(-2, 2);
    const totals = allAssignments(model).map((it) =>
      weights.reduce((sum, w, i) => sum + w * it[i], it[0] === 0 ? bonus : 0),
    );
    const atMost = Math.max(-99, ...totals) + g.between(-1, 2);
    const terms = [...names.map((name, i) => [weights[i], name]), [bonus, 1]];
    const from = [...multipliers.map((multiplier, j) => [multiplier, `#${j + 1}.1.1`]), [divisor, "opposite"]];
    const sideOf = () => [...from.filter(() => g.chance(70)), [g.between(1, 3), "split"]];
    const split = { terms: names.map((name) => [g.between(-1, 1), name]), atMost: g.between(-1, 2) };
    const evidence = g.chance(50) ? { from } : { split, from: sideOf(), otherwise: sideOf() };
    const checker = new ProofChecker(model);
    for (const record of [headerOf(model), equals(1, names[0], 0)]) checker.take(record);
    try {
      checker.take(inequality(1, terms, atMost, { ...evidence, cases: g.pick([[], [1]]) }));
    } catch (error) {
      if (!(error instanceof BadStep)) throw error;
      tally.refused++;
      continue;
    }
    ok(
      totals.every((total) => total <= atMost),
      `seed ${seed}`,
    );
    tally.accepted++;
  }
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(cases(800) / 8);
});
