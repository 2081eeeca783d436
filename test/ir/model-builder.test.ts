import { expect, test } from "vitest";
import { termsOf } from "../../src/constraints/scope.js";
import { MAX_NESTING } from "../../src/core/limits.js";
import { fingerprintOf } from "../../src/ir/fingerprint.js";
import { ModelBuilder } from "../../src/ir/model-builder.js";
import { referenceTo } from "../../src/ir/names.js";
import { recordsOf } from "../../src/ir/records-of.js";
import { minion3Lines } from "../../src/syntax/write.js";
import { call, constraint, modelOf, SAMPLE } from "./streams.js";

const DECLARATIONS = [
  { type: "var", name: "cube", shape: [2, 2, 3], domain: [[0, 9]] },
  { type: "var", name: "x", kind: "bound", domain: [[0, 2]] },
  { type: "var", name: "b", shape: [2], kind: "bool" },
  { type: "var", name: "none", shape: [0, 3], kind: "bool" },
  { type: "var", name: "__proto__", kind: "bool" },
  { type: "alias", name: "ragged", value: [["x", 5], ["!b[0]"]] },
  { type: "alias", name: "weights", value: [2, 3] },
  { type: "tuples", name: "pairs", tuples: [[1, 2]] },
];
const named = (model, terms) => terms.map((term) => referenceTo(model, term));

test.each([
  ["cube[1,0,_]", ["cube[1,0,0]", "cube[1,0,1]", "cube[1,0,2]"]],
  ["cube[_,_,2]", ["cube[0,0,2]", "cube[0,1,2]", "cube[1,0,2]", "cube[1,1,2]"]],
  [
    ["none", "b", -3, "! b[ 1 ]", "!__proto__"],
    ["b[0]", "b[1]", -3, "!b[1]", "!__proto__"],
  ],
  [["none"], []],
  ["ragged", ["x", 5, "!b[0]"]],
  ["ragged[_,0]", ["x", "!b[0]"]],
  [["!ragged[1,0]"], ["b[0]"]],
])("%j expands to %j", async (vector, references) => {
  const model = await modelOf([...DECLARATIONS, constraint("alldiff", vector)]);
  expect(named(model, termsOf(model.constraints[0]))).toEqual(references);
});

test.each([
  [constraint("weightedsumgeq", "b", "weights", "x"), call("weightedsumgeq", [2, 3], ["b[0]", "b[1]"], "x")],
  [constraint("watchsumleq", "b", 1), call("watchsumleq", ["b[0]", "b[1]"], 1)],
  [constraint("watchsumleq", "b", "x"), call("sumleq", ["b[0]", "b[1]"], "x")],
  [constraint("watchsumgeq", ["x"], 1), call("sumgeq", ["x"], 1)],
  [constraint("watchsumgeq", ["x"], "b"), call("weightedsumgeq", [1, -1, -1], ["x", "b[0]", "b[1]"], 0)],
  [constraint("product", "b", "x"), call("vectorproduct", ["b[0]", "b[1]"], "x")],
])("%j takes its canonical shape", async (written, canonical) => {
  expect([...recordsOf(await modelOf([...DECLARATIONS, written]))].at(-2)).toMatchObject(canonical);
});

const nest = (depth: number) => (depth === 0 ? call("true") : call("watched-or", [nest(depth - 1)]));

test.each([
  [constraint("sumlq", "b", 1), 'did you mean "sumleq"', ["name"]],
  [constraint("constructor"), "unknown constraint", ["name"]],
  [constraint("pow", "x", "x"), "takes 3 arguments, not 2", ["name"]],
  [constraint("alldiff", ["x", "cueb"]), 'did you mean "cube"', ["args", 0, 1]],
  [constraint("eq", "toString", 1), "unknown variable", ["args", 0]],
  [constraint("eq", "cube[0,2,0]", 1), "runs from 0 to 1", ["args", 0]],
  [constraint("eq", "cube[0,1]", 1), "takes 3 indices, not 2", ["args", 0]],
  [constraint("eq", "x[0]", 1), "not a matrix", ["args", 0]],
  [constraint("eq", "b[0]x", 1), "not a reference", ["args", 0]],
  [constraint("eq", "b[-1]", 1), "out of range", ["args", 0]],
  [constraint("eq", "b", 1), "is a vector", ["args", 0]],
  [constraint("eq", 1, "!x"), "Boolean", ["args", 1]],
  [constraint("eq", 1, 2 ** 31), "out of range", ["args", 1]],
  [constraint("alldiff", "x"), "put it in brackets", ["args", 0]],
  [constraint("alldiff", "!b"), "Boolean", ["args", 0]],
  [constraint("alldiff", "ragged[_,1]"), "out of range", ["args", 0]],
  [constraint("ineq", 1, 1, "x"), "expected a constant", ["args", 2]],
  [constraint("reify", call("eq", "y", 1), 1), "unknown variable", ["args", 0, "args", 0]],
  [constraint("reify", call("true"), "x"), "within 0..1", ["args", 1]],
  [constraint("or", ["x"]), "within 0..1", ["args", 0]],
  [constraint("lexleq", "b", ["x"]), "same length", ["args", 1]],
  [constraint("weightedsumleq", [1], "b", 1), "same length", ["args", 1]],
  [constraint("gcc", "b", [1, 1], "b"), "twice", ["args", 1]],
  [constraint("alldiffmatrix", "b", 1), "square", ["args", 0]],
  [constraint("frameupdate", "b", "b", [], [], 0), "block size", ["args", 4]],
  [constraint("w-inrange", "x", [1]), "two ends", ["args", 1]],
  [constraint("w-inintervalset", "x", [0, 1, 2, 3]), "touch", ["args", 1]],
  [constraint("table", ["x"], "pairs"), "have 2 values", ["args", 1]],
  [constraint("table", "b", [[1, 2], [1]]), "1 value, not 2", ["args", 1, 1]],
  [constraint("shortstr2", "b", "pairs"), "full tuple list", ["args", 1]],
  [constraint("shortstr2", "b", [[[2, 0]]]), "position 2", ["args", 1]],
  [
    constraint("shortstr2", "b", [
      [
        [0, 0],
        [0, 1],
      ],
    ]),
    "twice",
    ["args", 1],
  ],
  [{ type: "constraint", ...nest(MAX_NESTING + 1) }, "nested too deeply", expect.anything()],
  [{ type: "var", name: "x", kind: "bool" }, "already declared", ["name"]],
  [{ type: "var", name: "a b", kind: "bool" }, "cannot be a name", ["name"]],
  [{ type: "var", name: "y" }, "needs a", []],
  [{ type: "var", name: "y", domain: [0, [2, 1]] }, "empty", ["domain", 1]],
  [{ type: "var", name: "y", kind: "bool", domain: [2] }, "0..1", ["domain"]],
  [{ type: "var", name: "y", kind: "bool", shape: [100000, 100000] }, "too many variables", ["shape"]],
  [{ type: "var", name: "y", kind: "bool", shape: [100000, 100000, 0] }, "too many matrix rows", ["shape"]],
  [{ type: "var", name: "y", kind: "bool", shape: [20000000 - 20, 1, 1] }, "too many matrix rows", ["shape"]],
  [{ type: "alias", name: "y", value: [["x"], "x"] }, "expected a list", ["value", 1]],
  [{ type: "print", rows: [], names: ["y"] }, "unknown variable", ["names", 0]],
])("bad record %# is refused, with its place", (record, reason, path) => {
  const builder = new ModelBuilder("m");
  for (const declaration of DECLARATIONS) builder.add(declaration);
  expect(() => builder.add(record)).toThrow(expect.objectContaining({ reason: expect.stringContaining(reason), path }));
});

test("constraints nest up to the limit", async () => {
  const model = await modelOf([{ type: "constraint", ...nest(MAX_NESTING) }]);
  expect([...recordsOf(model)].at(-2)).toMatchObject({ name: "watched-or" });
});

test("by default every variable is searched and printed, in order of declaration", async () => {
  const model = await modelOf([SAMPLE[1], SAMPLE[3], SAMPLE[2], SAMPLE[4]]);
  const rows = [["m[0,0]", "m[0,1]", "m[0,2]"], ["m[1,0]", "m[1,1]", "m[1,2]"], ["x"], ["b"]];
  expect(model.print.map((row) => named(model, row))).toEqual(rows);
  expect(model.blocks.map(({ terms, auxiliary }) => [named(model, terms), auxiliary])).toEqual([[rows.flat(), false]]);
  expect(model.printedNames).toEqual(["m", "x", "b"]);
});

test("unlisted variables join the auxiliary block by kind", async () => {
  const model = await modelOf(SAMPLE);
  expect(model.blocks[0]).toMatchObject({ heuristic: "sdf", valueOrders: ["ascend", "descend", "descend"] });
  expect(named(model, model.blocks[1].terms)).toEqual(["x", "b", "m[0,0]", "m[0,1]", "m[0,2]"]);
  expect(model.print.map((row) => named(model, row))).toEqual([
    ["m[0,0]", "!b"],
    [4],
    ["m[0,0]", "m[0,1]", "m[0,2]", 9],
    ["b"],
  ]);
  expect(model.printedNames).toEqual(["rows", "m", "b"]);
});

test("a second objective, or a block after the auxiliary one, is refused", async () => {
  await expect(modelOf([...SAMPLE, SAMPLE[9]])).rejects.toThrow(/^m.ir:19:1: .*already has an objective/);
  await expect(modelOf([...SAMPLE, SAMPLE[7]])).rejects.toThrow(/^m.ir:19:1: .*auxiliary/);
});

test("a model's records give the same model", async () => {
  const model = await modelOf(SAMPLE);
  expect(await modelOf([...recordsOf(model)])).toEqual(model);
});

test("a vector may be far longer than a call's argument list", async () => {
  const declaration = { type: "var", name: "v", shape: [300_000], kind: "bool" };
  const model = await modelOf([declaration, { type: "search", vars: [] }, constraint("watchsumleq", ["v", "v"], "v")]);
  expect(termsOf(model.constraints[0]).length).toBe(900_001);
  expect(model.blocks[1].terms.length).toBe(300_000);
});

test("a variable's last hint stands, if it can be followed", async () => {
  const hint = (vars, values) => ({ type: "hint", vars, values });
  const model = await modelOf([
    ...DECLARATIONS,
    hint(["ragged", "cube[0,_,0]"], [1, 5, 1, 3, 4]),
    hint(["x", "cube[0,1,0]"], [2, 10]),
  ]);
  const hints = model.hints.map(({ term, value }) => [referenceTo(model, term), value]);
  expect(hints).toEqual([
    ["b[0]", 0],
    ["cube[0,0,0]", 3],
    ["x", 2],
  ]);
  await expect(modelOf([...DECLARATIONS, hint("b", [1])])).rejects.toThrow("this hint has 2 variables, but 1 value");
});

test("labels and hints leave the fingerprint alone, and are comments in a dump", async () => {
  const rule = constraint("eq", "x", 1);
  const hint = { type: "hint", vars: ["x"], values: [1] };
  const model = await modelOf([...DECLARATIONS, { ...rule, label: "one\n**EOF**\u001b" }, hint]);
  expect(fingerprintOf(model)).toBe(fingerprintOf(await modelOf([...DECLARATIONS, rule])));
  expect([...minion3Lines(model)]).toEqual(
    expect.arrayContaining(["# Hint: x = 1", "eq(x,1)  # line 9: one\ufffd**EOF**\ufffd"]),
  );
});
