import { ok } from "node:assert";
import { describe, expect, onTestFinished, test } from "vitest";
import { BadStep } from "../../src/checker/bad-step.js";
import { Reason } from "../../src/engine/learning/reason.js";
import { fingerprintOf } from "../../src/ir/fingerprint.js";
import { RecordError } from "../../src/ir/record-error.js";
import { AllDifferent } from "../../src/propagators/counting/all-different.js";
import { Linear } from "../../src/propagators/sums/linear.js";
import { Combination } from "../../src/relaxation/combination.js";
import { split } from "../../src/run/split.js";
import { Random } from "../../src/search/random.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { check, isTrueOf, prove } from "../support/certify.js";
import { costlyModel } from "../support/costly-model.js";
import { enumerate } from "../support/enumerate.js";
import { cases, IS_LONG } from "../support/length.js";
import { modelOf, randomModel } from "../support/random-model.js";
import { bits, golomb, pigeons, queens } from "../support/sized-models.js";
import { tangledModel } from "../support/tangled-model.js";

const IN_SCRIPT = { thresholds: { ...THRESHOLDS, firstKernel: Infinity } };
const RELAXED = { thresholds: { ...IN_SCRIPT.thresholds, firstRelaxation: 1, firstCuts: 0, relaxedShare: 1e9 } };
const headerOf = (model) => ({ type: "proof", version: 1, model: fingerprintOf(model) });
const withClaim = (records, change) => records.with(-1, { ...records.at(-1), ...change });

/** The claim, or nothing if the proof is refused. Any other error is a bug. */
function verdictOn(model, records) {
  try {
    return check(model, records);
  } catch (error) {
    if (error instanceof BadStep || error instanceof RecordError) return undefined;
    throw error;
  }
}

describe("the checker refuses", () => {
  test("a proof against a loosened model, even with that model's fingerprint", async () => {
    const { records } = await prove(modelOf(pigeons(4)), { learn: "on" });
    const loosened = modelOf(pigeons(4).slice(0, -1));
    expect(() => check(loosened, records)).toThrow("another model");
    expect(() => check(loosened, records.with(0, headerOf(loosened)))).toThrow("propagation does not fail");
  });

  test("a proof that is cut off anywhere, even with its claim put back", async () => {
    const model = modelOf(queens(5));
    const { records } = await prove(model);
    expect(check(model, records)).toEqual({ status: "complete", solutions: 10 });
    for (let end = 1; end < records.length - 1; end++) {
      expect(() => check(model, records.slice(0, end))).toThrow("cut off");
      expect(() => check(model, [...records.slice(0, end), records.at(-1)])).toThrow("but the steps show");
    }
  });

  test("a wrong count, optimum or bound", async () => {
    const [board, ruler] = [modelOf(queens(5)), modelOf(golomb(5))];
    const [counted, best, stopped] = [await prove(board), await prove(ruler), await prove(ruler, { nodeLimit: 8 })];
    for (const solutions of [9, 11])
      expect(() => check(board, withClaim(counted.records, { solutions }))).toThrow("the steps show 10");
    expect(() => check(ruler, withClaim(best.records, { objective: 10 }))).toThrow("the steps show 11");
    const { status, bound } = check(ruler, stopped.records);
    expect([status, bound < 11]).toEqual(["stopped", true]);
    expect(() => check(ruler, withClaim(stopped.records, { bound: bound + 1 }))).toThrow("the claim has bound");
    expect(() => check(ruler, withClaim(stopped.records, { status: "optimal" }))).toThrow("the steps show stopped");
  });

  const model = modelOf([...bits(2), { type: "search", vars: ["b[0]"] }]);
  const facts = [0, 1].map((i) => ({ type: "fact", id: i + 1, var: `b[${i}]`, in: [[0, 0]] }));
  const search = (...steps) => ({ type: "search", steps });
  const solution = (...values) => ({ type: "solution", values });
  test.each([
    ["a solution twice", "repeated", [search(1), solution(0, 0), solution(0, 0)]],
    ["another completion of it", "repeated", [search(1), solution(0, 0), search(0), solution(0, 1)]],
    ["the same branch again", "repeated", [search(1), solution(0, 0), search(0, 1), solution(0, 0)]],
    ["forgetting a solution's branch", "was counted", [search(1), solution(0, 0), { type: "withdraw" }]],
    ["counting by an auxiliary variable", "auxiliary", [search(1, 2), solution(0, 0)]],
    ["one solution for a whole subtree", "leave more", [solution(0, 0)]],
    ["a value outside its domain", "outside its domain", [search(1), solution(0, 0), search(0), solution(1, 2)]],
    ["a nogood that rests on an assumption", "does not fail", [search(1, -1), { type: "nogood", id: 1, facts: [2] }]],
    ["a refutation of nothing", "does not fail", [search(0)]],
    ["a fact that is not defined", "no fact 3", [search(3)]],
  ])("%s", (_, reason, steps) => {
    expect(() => check(model, [headerOf(model), ...facts, ...steps])).toThrow(reason);
  });

  test("a nogood that needs one which was deleted", async () => {
    const hard = modelOf(pigeons(4));
    const { records } = await prove(hard, { learn: "on" });
    const forgetful = records
      .filter(({ type }) => type !== "delete")
      .flatMap((it) => (it.type === "nogood" ? [it, { type: "delete", ids: [it.id] }] : it));
    expect(() => check(hard, forgetful)).toThrow("does not fail");
  });
});

describe("parts", () => {
  async function proofsOfParts(records, count, options = {}) {
    const proofs = [];
    for (const part of await split(modelOf(records), count))
      proofs.push((await prove(modelOf([...records, part]), options)).records);
    return proofs;
  }

  test("add up, in any order, and must all be there once", async () => {
    const model = modelOf(queens(6));
    const proofs = await proofsOfParts(queens(6), 4);
    expect(check(model, proofs.toReversed().flat())).toEqual({ status: "complete", solutions: 4 });
    expect(() => check(model, proofs.toSpliced(1, 1).flat())).toThrow("part 2 of 4 has no proof");
    expect(() => check(model, [...proofs, proofs[2]].flat())).toThrow("part 3 of 4 has a proof already");
    expect(check(modelOf(golomb(4)), (await proofsOfParts(golomb(4), 3)).flat())).toMatchObject({
      objective: 6,
      bound: 6,
    });
  });

  test.each([
    ["overlap", [[["b[0]", "<=", 0]], []]],
    [
      "leave a gap",
      [
        [["b[0]", "<=", 0]],
        [
          ["b[0]", ">=", 1],
          ["b[1]", ">=", 1],
        ],
      ],
    ],
    ["are cut on different variables", [[["b[0]", "<=", 0]], [["b[1]", ">=", 1]]]],
    ["are one half", [[["b[0]", "<=", 0]]]],
  ])("that %s are refused", async (_, wheres) => {
    const whole = modelOf(bits(2));
    const records = [];
    for (const [i, where] of wheres.entries()) {
      const part = { type: "part", version: 1, model: fingerprintOf(whole), index: i + 1, of: wheres.length, where };
      records.push(...(await prove(modelOf([...bits(2), part]))).records);
    }
    expect(() => check(whole, records)).toThrow("do not cover the model exactly once");
  });
});

/** Changes a number, or drops, repeats or moves something, in a list and at any depth. */
function mutated(value, random: Random) {
  if (typeof value === "number") return [value + 1, value - 1, -value, 0][random.below(4)];
  if (typeof value === "string") return value.replace(/\d/, String(random.below(6)));
  const keys = Object.keys(value);
  const [key, other] = [keys[random.below(keys.length)], random.below(keys.length)];
  if (key === undefined) return value;
  if (!Array.isArray(value)) return { ...value, [key]: mutated(value[key], random) };
  const at = Number(key);
  const rearranged = [value.toSpliced(at, 1), value.toSpliced(other, 0, value[at]), value.with(at, value[other])];
  return rearranged[random.below(7)] ?? value.with(at, mutated(value[at], random));
}

test("no mutated proof has a false claim accepted", { timeout: 0 }, async () => {
  const tally = { accepted: 0, refused: 0 };
  for (let seed = 0; seed < (IS_LONG ? 600 : 6); seed++) {
    const random = new Random(seed);
    const model = [() => randomModel(seed, { maxAssignments: 40 }), tangledModel, costlyModel][seed % 3](seed);
    const { records } = await prove(model, {
      ...(seed % 3 === 2 ? RELAXED : IN_SCRIPT),
      ...[{ learn: "on" }, {}, { free: true }][random.below(3)],
    });
    for (let round = 0; round < 25; round++) {
      // A constraint that is made true leaves the others their numbers.
      const loosened = model.constraints.with(random.below(model.constraints.length), { name: "true", args: [] });
      const target = round % 5 === 0 ? { ...model, constraints: loosened } : model;
      let steps = records.slice(1, -1);
      for (let count = random.below(3) + Number(target === model); count > 0; count--) steps = mutated(steps, random);
      // The checker gives the most that the steps show, so the claim need only get the count and the objective right.
      const solutions = steps.filter(({ type }) => type === "solution").length;
      const claim = { type: "claim", status: "stopped", solutions, objective: records.at(-1).objective };
      const verdict = verdictOn(target, [headerOf(target), ...steps, JSON.parse(JSON.stringify(claim))]);
      ok(!verdict || isTrueOf(target, verdict), `seed ${seed}, round ${round}`);
      tally[verdict ? "accepted" : "refused"]++;
    }
  }
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan((tally.accepted + tally.refused) / 8);
});

describe("a fault planted in the solver is caught whenever it changes the answer:", () => {
  function plant({ prototype }, method, wrap) {
    const original = prototype[method];
    prototype[method] = wrap(original);
    onTestFinished(() => {
      prototype[method] = original;
    });
  }
  const prunesTooMuch = (propagate) =>
    function () {
      const x = this.scope.at(-2);
      return propagate.call(this) && (this.store.size(x) !== 2 || this.store.setMax(x, this.store.max(x) - 1, 0));
    };
  const lowersLimit = (drop) => (method) =>
    function (...args) {
      this.limit -= drop;
      return method.apply(this, args);
    };
  const omitsFacts = (falsified) =>
    function (cell, operand) {
      if (this.literals.length !== 2) falsified.call(this, cell, operand);
    };

  test.each([
    ["a sum that prunes too much", Linear, "propagate", prunesTooMuch],
    [
      "an alldiff that fails too soon",
      AllDifferent,
      "onChange",
      (it) =>
        function (i, change) {
          return it.call(this, i, change) && (i !== 1 || this.store.max(this.scope[2]) !== 1 || this.store.fail(0));
        },
    ],
    ["a reason that leaves out a fact", Reason, "falsified", omitsFacts],
    ["a cut that is too deep", Combination, "toRow", lowersLimit(1), costlyModel],
    ["a sum of rows with too low a limit", Combination, "addRow", lowersLimit(2 ** 40), costlyModel],
  ])("%s", async (_, Class, method, fault, modelFor = tangledModel) => {
    const models = [modelOf(queens(5)), modelOf(golomb(4))];
    for (let seed = 0; seed < cases(160); seed++) models.push(modelFor(seed));
    plant(Class, method, fault);
    let wrongAnswers = 0;
    for (const model of models) {
      // The solver has checks of its own, which a fault may trip.
      const proved = await prove(model, { ...RELAXED, learn: "on" }).catch(() => undefined);
      if (!proved || isTrueOf(model, proved.records.at(-1), enumerate(model))) continue;
      wrongAnswers++;
      expect(() => check(model, proved.records)).toThrow(BadStep);
    }
    expect(wrongAnswers).toBeGreaterThan(0);
  });
});
