import { expect, test } from "vitest";
import type { Model } from "../../src/ir/model.js";
import { CheckpointFormat } from "../../src/run/checkpoint.js";
import type { RunOptions } from "../../src/run/run.js";
import { BEGINNING } from "../../src/run/standing.js";
import { Random } from "../../src/search/random.js";
import { THRESHOLDS } from "../../src/tuning/thresholds.js";
import { enumerate } from "../support/enumerate.js";
import { cases } from "../support/length.js";
import { modelOf, randomModel } from "../support/random-model.js";
import { essenceOf, runAll } from "../support/runs.js";
import { bits, golomb, queens } from "../support/sized-models.js";

const MODELS = Number(process.env.MODELS ?? cases(100));

/** Stops at random node counts and solutions, and passes through the stored form each time. */
async function inStages(model: Model, options: Partial<RunOptions>, seed: number, stride: number) {
  const random = new Random(seed);
  const format = new CheckpointFormat(model, options);
  const all: number[][] = [];
  for (let from = BEGINNING, stage = 0; from.paths.length > 0; stage++) {
    if (stage > 20_000) throw new Error("the stages make no headway");
    const { run, found } = await runAll(model, {
      learn: (["on", "off"] as const)[random.below(2)],
      ...options,
      from,
      resumable: true,
      nodeLimit: 1 + random.below(stride),
      limit: from.solutions + 1 + random.below(stride),
    });
    all.push(...found);
    from = format.read(format.write(run.standing()));
    expect(from.solutions).toBe(all.length);
  }
  return all;
}

async function check(model: Model, expected: number[][], seed: number, stride: number) {
  for (const options of [{}, { learn: "on" }, { learn: "off" }] as const)
    expect(await inStages(model, options, seed, stride), `seed ${seed}`).toEqual(expected);
  for (const options of [
    { free: true },
    { free: true, learn: "on", thresholds: { ...THRESHOLDS, slice: 20, firstTurn: 20 } },
    { varOrder: "domoverwdeg" },
    { varOrder: "sdf-random", seed },
  ] as const) {
    // Free search keeps its progress in clauses, which are not saved.
    const found = await inStages(model, options, seed, "thresholds" in options ? 1e4 : stride);
    expect(essenceOf(model, found), `seed ${seed} ${JSON.stringify(options)}`).toEqual(essenceOf(model, expected));
  }
}

test("stopping and resuming at random points gives exactly the solutions of one run", async () => {
  for (let seed = 0; seed < MODELS; seed++) {
    const model = randomModel(seed, { maxAssignments: 100 });
    const expected = enumerate(model);
    await check(model, expected, seed, 4 + (expected.length >> 2));
  }
});

test.each([
  ["queens", queens(8)],
  ["queens that are mostly auxiliary", [...queens(8), { type: "search", vars: ["q[0]", "q[5]"] }]],
  ["a ruler", golomb(6)],
])("so does it on %s", async (_, records) => {
  const model = modelOf(records);
  await check(model, (await runAll(model)).found, 1, 40);
});

test("an open auxiliary step above listed variables repeats no solution", async () => {
  const model = modelOf([
    ...bits(2),
    { type: "search", vars: ["b[0]"] },
    { type: "var", name: "p", shape: [3], domain: [[0, 1]] },
    {
      type: "constraint",
      name: "reifyimply",
      args: [{ name: "check[assign]", args: [{ name: "alldiff", args: ["p"] }] }, "b[0]"],
    },
  ]);
  const paths = [[{ variable: 1, relation: "<=", value: 0, open: true }]] as const;
  expect((await runAll(model, { from: { ...BEGINNING, paths }, learn: "off" })).found.length).toBe(1);
});

test("a checkpoint of another model, order or version is refused", () => {
  const model = modelOf(queens(6));
  const stored = new CheckpointFormat(model, {}).write(BEGINNING);
  const read =
    (text: string, options = {}, other = model) =>
    () =>
      new CheckpointFormat(other, options).read(text);
  expect(read(stored, { learn: "on", preprocess: "SAC", seed: 0 })()).toEqual(BEGINNING);
  expect(read(stored, {}, modelOf(queens(6).slice(0, -1)))).toThrow("another model");
  expect(read(stored, {}, modelOf([...queens(6), { type: "search", vars: "q", valOrder: ["descend"] }]))).toThrow(
    "another model",
  );
  for (const options of [{ varOrder: "sdf" }, { valOrder: "descend" }, { seed: 1 }, { free: true }])
    expect(read(stored, options)).toThrow("another order");
  expect(read(stored.replace('"version":1', '"new":0,"version":2'))).toThrow("checkpoint version 2");
  expect(read(stored.slice(0, -9))).toThrow("damaged");
  expect(read(stored.replace("[[]]", '[[["z","<=",1,true]]]'))).toThrow("not a variable");
});
