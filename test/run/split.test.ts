import { expect, test } from "vitest";
import { fingerprintOf } from "../../src/ir/fingerprint.js";
import { createFlattener } from "../../src/ir/flatten.js";
import { recordsOf } from "../../src/ir/records-of.js";
import { split } from "../../src/run/split.js";
import { costsOf, enumerate } from "../support/enumerate.js";
import { cases, IS_LONG } from "../support/length.js";
import { modelOf, randomRecords } from "../support/random-model.js";
import { essenceOf, runAll } from "../support/runs.js";
import { bits, golomb, pigeons, QUEENS_COUNTS, queens } from "../support/sized-models.js";

const MODELS = Number(process.env.MODELS ?? cases(150));

test("the parts, in order, have exactly the solutions of the whole", async () => {
  let cut = 0;
  for (let seed = 0; seed < MODELS; seed++) {
    const records = randomRecords(seed);
    const model = modelOf(records);
    const wanted = 1 + (seed % 12);
    const varOrder = seed % 3 === 0 ? "ldf" : undefined;
    const parts = await split(model, wanted, { varOrder });
    expect(parts.length).toBeLessThanOrEqual(wanted);
    if (parts.length > 1) cut++;
    const found: number[][] = [];
    // A part's constants come after the model's own variables.
    for (const part of parts)
      for (const row of (await runAll(modelOf([...records, part]))).found)
        found.push(row.slice(0, model.domains.length));
    if (model.objective)
      found.sort(
        (a, b) =>
          costsOf(model, b)
            .map((cost, i) => cost - costsOf(model, a)[i])
            .find(Boolean) ?? 0,
      );
    const view = (solutions: number[][]) => (model.objective || varOrder ? essenceOf(model, solutions) : solutions);
    expect(view(found), `seed ${seed}`).toEqual(view(enumerate(model)));
  }
  expect(cut).toBeGreaterThan(MODELS / 4);
});

test("so have those of a model whose propagation varies from one visit to the next", async () => {
  const records = golomb(6).filter(({ type }) => type !== "objective");
  records.push({ type: "constraint", name: "ineq", args: ["m[5]", 22, 0] });
  const marksOf = async (...more) => (await runAll(modelOf([...records, ...more]))).found.map((row) => row.slice(0, 6));
  const found = [];
  for (const part of await split(modelOf(records), 40)) found.push(...(await marksOf(part)));
  expect(found.length).toBeGreaterThan(100);
  expect(found).toEqual(await marksOf());
});

test.runIf(IS_LONG)("parts are balanced, and the same every time", async () => {
  const model = modelOf(queens(9));
  const parts = await split(model, 20);
  expect(await split(model, 20)).toEqual(parts);
  const runs = [];
  for (const part of parts) runs.push((await runAll(modelOf([...queens(9), part]), { terms: [], learn: "off" })).run);
  const total = (key: string) => runs.reduce((sum, run) => sum + run[key], 0);
  expect([parts.length, total("solutions")]).toEqual([20, QUEENS_COUNTS[9]]);
  expect(Math.max(...runs.map((run) => run.nodes))).toBeLessThan((3 * total("nodes")) / 20);
});

test.runIf(IS_LONG)("wide domains and trees too large to estimate are cut evenly", async () => {
  const wide = await split(modelOf([{ type: "var", name: "x", domain: [[1, 2 ** 30]] }]), 4);
  expect(wide[1].where).toEqual([
    ["x", "<=", 2 ** 29],
    ["x", ">=", 2 ** 28 + 1],
  ]);
  const deep = await split(modelOf(bits(1100)), 8);
  expect(deep.map(({ where }) => where.length)).toEqual(Array(8).fill(3));
});

test("auxiliary variables are never cut, and a model with no solution still has a part", async () => {
  expect((await split(modelOf([...bits(9), { type: "search", vars: ["b[3]"] }]), 20)).length).toBe(2);
  expect((await split(modelOf(pigeons(3)), 500)).map(({ where }) => where)).toEqual([[]]);
});

test("a part is refused unless it fits the model before it", async () => {
  const records = [...bits(3), { type: "search", vars: ["b[0]", "b[1]"] }];
  const [first, second] = await split(modelOf(records), 2);
  const adding =
    (...more) =>
    () =>
      modelOf([...records, ...more]);
  expect(adding({ type: "constraint", name: "true", args: [] }, first)).toThrow("another model");
  expect(adding(first, second)).toThrow("another model");
  expect(adding(first, { type: "search", vars: ["b[2]"] })).toThrow("may follow a part");
  expect(adding({ ...first, where: [["b[2]", "<=", 0]] })).toThrow("auxiliary");
  expect(adding({ ...first, where: [["b", "<=", 0]] })).toThrow("not a variable");
  expect(adding({ ...first, index: 3 })).toThrow("no part 3 of 2");
});

test("a fingerprint survives flattening and rewriting, and tells models apart", () => {
  const seen = new Map<string, string>();
  for (let seed = 0; seed < MODELS; seed++) {
    const records = randomRecords(seed);
    const model = modelOf(records);
    const fingerprint = fingerprintOf(model);
    expect(fingerprintOf(modelOf(records.map(createFlattener("test")))), `seed ${seed}`).toBe(fingerprint);
    expect(fingerprintOf(modelOf([...recordsOf(model)])), `seed ${seed}`).toBe(fingerprint);
    const text = JSON.stringify([model.declarations, model.constraints]);
    expect(seen.get(fingerprint) ?? text).toBe(text);
    seen.set(fingerprint, text);
  }
});
