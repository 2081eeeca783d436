import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import schema from "../../schema/proof.schema.json";
import { BadStep } from "../../src/checker/bad-step.js";
import { checkProof } from "../../src/checker/check-proof.js";
import { NormalForm } from "../../src/checker/normal-form/normal-form.js";
import { PROOF_SHAPES } from "../../src/checker/records.js";
import { InputError } from "../../src/core/errors.js";
import { linesOf } from "../../src/ir/lines.js";
import { readModel } from "../../src/ir/read-model.js";
import { checkRecord } from "../../src/ir/shapes.js";
import { cases } from "../support/length.js";

async function* chunksOf(text: string, size = 1e9) {
  for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
}

const stored = (name) => readFileSync(`test/fixtures/stored/${name}`, "utf8");
const modelIn = (name) => readModel(chunksOf(stored(name)), name);
const SAMPLE = stored("proof-1.ndjson");
const SAMPLE_CLAIM = { status: "complete", solutions: 2 };

test("a stored proof with every type of record holds", async () => {
  const types = SAMPLE.trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line).type);
  expect(new Set(types)).toEqual(new Set(Object.keys(PROOF_SHAPES)));
  expect(await checkProof(await modelIn("proved.ir"), linesOf(chunksOf(SAMPLE)), "sample")).toEqual(SAMPLE_CLAIM);
});

test("the normal form of the catalogue is that of version 1, on which stored proofs rest", async () => {
  const { domains, constraints } = await modelIn("catalogue.ir");
  const form = new NormalForm(domains);
  for (const constraint of constraints) form.add(constraint);
  const text = JSON.stringify([form.domains, [...form.names], form.firstItems, form.items], (_, it) =>
    typeof it === "bigint" ? `${it}` : it,
  );
  expect(createHash("sha256").update(text).digest("hex").slice(0, 16)).toBe("ac16dfae9edb691c");
});

const piece = fc.constantFrom(...'[]{},:"-0129#.\n\0é', "", "null", "1e400", "0.5", "99999999999", '"__proto__"', "[[");
const mutations = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(3), piece), { minLength: 1, maxLength: 3 });
const mutate = (text, [at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length);

test("mutated text gives the true claim, a bad step or an error with a position", async () => {
  const model = await modelIn("proved.ir");
  const property = fc.asyncProperty(mutations, fc.integer({ min: 5, max: 900 }), async (changes, size) => {
    const text = changes.reduce(mutate, SAMPLE);
    const result = await checkProof(model, linesOf(chunksOf(text, size)), "sample").catch((error) => error);
    if (result instanceof BadStep) expect(result.line).toBeGreaterThan(0);
    else if (result instanceof InputError) expect(result.position.line).toBeLessThanOrEqual(text.split("\n").length);
    else expect(result).toEqual(SAMPLE_CLAIM);
  });
  await fc.assert(property, { seed: 1, numRuns: cases(2400) });
});

test("the schema and the reader agree on what is a record", () => {
  const validate = new Ajv({ strict: true }).compile(schema);
  const succeeds = (action) => {
    try {
      return action() ?? true;
    } catch {
      return false;
    }
  };
  const verdicts = new Set();
  for (const changes of fc.sample(mutations, { seed: 1, numRuns: cases(2400) })) {
    for (const line of changes.reduce(mutate, SAMPLE).split("\n")) {
      const record = succeeds(() => JSON.parse(line));
      if (typeof record !== "object") continue;
      expect(validate(record), line).toBe(succeeds(() => checkRecord(record, PROOF_SHAPES)));
      verdicts.add(validate(record));
    }
  }
  expect(verdicts.size).toBe(2);
});
