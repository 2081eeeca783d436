import { readFileSync } from "node:fs";
import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { holds } from "../../src/constraints/holds.js";
import { InputError } from "../../src/core/errors.js";
import { createFlattener } from "../../src/ir/flatten.js";
import { readModel } from "../../src/ir/read-model.js";
import { RecordError } from "../../src/ir/record-error.js";
import { RECORD_SHAPES } from "../../src/ir/record-shapes.js";
import { recordsOf } from "../../src/ir/records-of.js";
import { checkRecord } from "../../src/ir/shapes.js";
import { readSolutions, SOLUTION_SHAPES } from "../../src/ir/solutions.js";
import { toLines } from "../cli/run.js";
import { cases } from "../support/length.js";
import { constraint, gather, inPieces, modelOf, SAMPLE } from "./streams.js";

const read = (text: string, size?: number) => readModel(inPieces(text, size), "m.ir");
const TEXT = toLines(SAMPLE);
const SOLUTIONS = [
  { type: "solution", index: 1, values: { q: [[1, 3]], cost: 7 }, print: [[1, 3], [7]], objective: [7, 1] },
  { type: "summary", status: "optimal", solutions: 1, nodes: 2 ** 40, seconds: 0.5 },
];

test.each([
  ["one a line", TEXT],
  ["pretty-printed", SAMPLE.map((record) => JSON.stringify(record, null, 2)).join("\n\n")],
  ["one list", JSON.stringify(SAMPLE)],
  ["a pretty-printed list", JSON.stringify(SAMPLE, null, "\t")],
  ["all on one line", TEXT.replaceAll("\n", "")],
])("records may come %s, cut anywhere", async (_, text) => {
  for (const size of [1, 13, 100, 10_000]) expect(await read(text, size)).toEqual(await modelOf(SAMPLE));
});

test("braces and quotes in strings do not end a record", async () => {
  const source = 'a\\"}{]\\';
  expect((await read(toLines([{ type: "model", ir: 1, source }, { type: "end" }]), 1)).source).toBe(source);
});

test("no proper prefix of a stream is a model", async () => {
  for (const text of [TEXT.trimEnd(), JSON.stringify(SAMPLE.slice(1, 4))]) {
    for (let length = 0; length < text.length; length++)
      await expect(read(text.slice(0, length))).rejects.toThrow(/cut off|empty/);
  }
});

test("records may follow the end, and IR without a source is its own", async () => {
  expect((await modelOf([...SAMPLE, constraint("true")])).constraints.at(-1)).toEqual({ name: "true", args: [] });
  expect(await modelOf([SAMPLE[1], constraint("true")])).toMatchObject({ source: "m.ir", constraints: [{ line: 2 }] });
});

test.each([
  ["MINION 3\n", "1:1: this is Minion text: pipe it through minion-parse"],
  ["var bool: b;\n", "1:1: this is FlatZinc: pipe it through minion-parse"],
  [toLines(SOLUTIONS), "1:1: these are solutions"],
  [toLines([SAMPLE[0], ...SAMPLE]), "2:1: the model before this one is cut off"],
  ['{"type":"model","ir":2}', "1:22: this is IR version 2"],
  ['{"type":"end"}\nnull', '2:1: expected a JSON record in braces, found "null"'],
  ['\n {"type":"vra"}', '2:10: unknown record type "vra"; did you mean "var"?'],
  ['{"type":"var","nmae":"x"}', '1:22: unknown key "nmae"; did you mean "name"?'],
  ['{"type":"end","__proto__":1}', '1:27: unknown key "__proto__"'],
  ['{"type":"var"}', '1:1: the key "name" is missing'],
  ['{"type":"end"\n{"type":"end"}\n', '2:1: invalid JSON: expected "," or "}", found "{"'],
  ["{'type':'end'}", "1:2: invalid JSON: expected a key in double quotes"],
  ['{"type":"end\n"}', "1:13: invalid JSON: expected the string's closing quote, found the end of the line"],
  ['[{"type":"end"} {"type":"end"}]', '1:17: expected "," or "]"'],
  ['{\n "type": "constraint",\n "name": "alldiff",\n "args": [[1,\n   "y"]]\n}', '5:4: unknown variable "y"'],
  [`{"type":"var","name":"x","domain":[${"9".repeat(400)}]}`, "1:36: this number is out of range"],
  ['{"type":"var","name":"x","domain":[1.5]}', "1:36: expected an integer, found 1.5"],
  [`{"type":"constraint","name":"or","args":${"[".repeat(100_000)}${"]".repeat(100_000)}}\n`, "nested too deeply"],
  [`{"type":"alias","name":"a","value":${"[".repeat(1400)}${"]".repeat(1400)}}\n`, "too many dimensions"],
])("bad stream %# is refused at the right place", async (text, message) => {
  for (const size of [20, 2 ** 20]) await expect(read(text, size)).rejects.toThrow(message);
});

test("solutions are read in any layout, and other input is recognised", async () => {
  const solutions = (text: string) => gather(readSolutions(inPieces(text, 9), "s"));
  expect(await solutions(JSON.stringify(SOLUTIONS, null, 1))).toEqual(SOLUTIONS);
  expect(await solutions("")).toEqual([]);
  await expect(solutions(TEXT)).rejects.toThrow("pipe it through minion-solve");
  await expect(solutions("92\n")).rejects.toThrow("without --count");
});

const oddValue = fc.constantFrom(
  ...[0, -1, 2, 1.5, 2 ** 31, 1e12, null, true, [], [[]], [1, 2], [1, 2, 3], {}, { name: "true", args: [] }],
  ...[
    "",
    "x",
    "b",
    "!b",
    "m",
    "m[_,_]",
    "m[9,9]",
    "rows",
    "s",
    "sum",
    "product",
    "litsumeq",
    "var",
    "bool",
    "__proto__",
  ],
);

/** Replaces, drops or adds one part somewhere in a value. */
function mutate(value, steps: number[], odd: unknown) {
  if (typeof value !== "object" || value === null || steps.length === 0) return odd;
  const [step, ...rest] = steps;
  const entries = Object.entries(value);
  const at = step % (entries.length + 1);
  if (at === entries.length) entries.push([["line", "extra", "aux", "arity"][step % 4], odd]);
  else if (step > 90) entries.splice(at, 1);
  else entries[at][1] = mutate(entries[at][1], rest, odd);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
const steps = fc.array(fc.nat(100), { minLength: 1, maxLength: 6 });

async function expectModelOrPosition(text: string) {
  const model = await read(text, 97).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.position.column).toBeGreaterThan(0);
    expect(error.position.column).toBeLessThanOrEqual(text.split("\n")[error.position.line - 1].length + 1);
  });
  if (!model) return;
  for (const each of model.constraints)
    expect(
      holds(
        each,
        model.domains.map(([low]) => low),
      ),
    ).toBeTypeOf("boolean");
  const records = [...recordsOf(model)];
  expect((await modelOf(records)).constraints.length).toBe(model.constraints.length);
}

test(
  "mutated text gives a model or an error with a position",
  () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(TEXT.length),
        fc.nat(4),
        fc.constantFrom(...'{}[]",:\\\n!_-09e\0', "", "null"),
        (at, cut, put) => expectModelOrPosition(TEXT.slice(0, at) + put + TEXT.slice(at + cut)),
      ),
      { seed: 1, numRuns: cases(2000) },
    ),
  60_000,
);

test(
  "mutated records give a model or an error with a position",
  () =>
    fc.assert(
      fc.asyncProperty(fc.nat(SAMPLE.length - 1), steps, oddValue, (index, path, odd) =>
        expectModelOrPosition(toLines(SAMPLE.with(index, mutate(SAMPLE[index], path, odd)))),
      ),
      { seed: 2, numRuns: cases(3000) },
    ),
  60_000,
);

test.each([
  ["ir", RECORD_SHAPES, [...SAMPLE, JSON.parse(readFileSync("test/fixtures/stored/part-1.ndjson", "utf8"))]],
  ["solution", SOLUTION_SHAPES, SOLUTIONS],
])(
  "schema/%s.schema.json accepts exactly what the reader does",
  (name, shapes, samples) => {
    const schema = JSON.parse(readFileSync(`schema/${name}.schema.json`, "utf8"));
    const validate = new Ajv({ strict: true }).compile(schema);
    const accepts = (record) => {
      try {
        checkRecord(record, shapes);
        return true;
      } catch (error) {
        if (error instanceof RecordError) return false;
        throw error;
      }
    };
    expect(new Set(samples.filter((record) => validate(record)).map(({ type }) => type))).toEqual(
      new Set(Object.keys(shapes)),
    );
    fc.assert(
      fc.property(fc.constantFrom(...samples), steps, oddValue, (sample, path, odd) => {
        const record = mutate(sample, path, odd);
        expect(validate(record)).toBe(accepts(record));
      }),
      { seed: 3, numRuns: cases(5000) },
    );
  },
  60_000,
);

test("flattening leaves only scalars, keeps the model and is idempotent", async () => {
  const flat = SAMPLE.map(createFlattener("m"));
  expect(toLines(flat)).not.toContain("_");
  expect(await modelOf(flat)).toEqual(await modelOf(SAMPLE));
  expect(toLines(flat.map(createFlattener("m")))).toBe(toLines(flat));
});
