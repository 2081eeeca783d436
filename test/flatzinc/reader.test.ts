import { expect, test } from "vitest";
import { parseFlatZinc } from "../../src/syntax/parse.js";
import { solveAll } from "../support/solve.js";
import { chunksOf, modelOf, recordsIn } from "../syntax/samples.js";
import { FLATZINC } from "./sample.js";

const ofType = (records, wanted) => records.filter(({ type }) => type === wanted).map(({ type, ...rest }) => rest);

async function warningsOf(text) {
  const warnings = [];
  await parseFlatZinc(chunksOf(text), "m.fzn", { onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

test("declarations become variables, and output arrays matrices", async () => {
  const records = await recordsIn(FLATZINC);
  expect(ofType(records, "var").slice(0, 5)).toEqual([
    { name: "x", domain: [[1, 3]], line: 8 },
    { name: "_y", domain: [-1, 2], line: 9 },
    { name: "b", kind: "bool", line: 10 },
    { name: "free", kind: "bound", domain: [[-2147483647, 2147483647]], line: 11 },
    { name: "old", domain: [[0, 1]], shape: [2], line: 13 },
  ]);
  expect(ofType(records, "alias").map(({ name, value }) => `${name} ${JSON.stringify(value)}`)).toEqual([
    'same "x"',
    'm [["x","_y"],[2,"old[1]"]]',
    "none []",
  ]);
  expect(ofType(records, "constraint")[2]).toEqual({ name: "element_one", args: ["m", "x", "free"], line: 18 });
  expect(ofType(records, "print")).toEqual([{ rows: ["x", "b", "same", "old", "m", "none"], line: 20 }]);
});

test("search takes what is annotated, then what is shown, and the objective at its best", async () => {
  expect(ofType(await recordsIn(FLATZINC), "search").map(({ line, ...rest }) => rest)).toEqual([
    { vars: ["b"], varOrder: "static", valOrder: ["descend"] },
    { vars: ["x", "_y", "old[1]"], varOrder: "sdf", valOrder: ["ascend"] },
    { vars: ["old[0]"] },
    { vars: ["free"], aux: true, valOrder: ["descend"] },
  ]);
});

test("the records do not depend on how the text is cut, and each warning comes once", async () => {
  expect(await recordsIn(FLATZINC, 1)).toEqual(await recordsIn(FLATZINC));
  const warnings = [];
  await parseFlatZinc(chunksOf(FLATZINC, 1), "m.fzn", { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual(['m.fzn:20:10: warning: the annotation "restart_geometric" is ignored']);
});

test("a choice that search lacks gets a warning", async () => {
  expect(await warningsOf("var 1..2: x;\nsolve :: int_search([x],impact,outdomain_median,lds(1)) satisfy;")).toEqual([
    'm.fzn:2:25: warning: the choice "impact" is ignored: search uses input_order',
    'm.fzn:2:32: warning: the choice "outdomain_median" is ignored: search uses indomain_min',
    'm.fzn:2:49: warning: the strategy "lds" is ignored: search is complete',
  ]);
});

test("warnings are not repeated, and are few", async () => {
  const warnings = (name) => warningsOf(`solve :: seq_search([${Array.from({ length: 99 }, name)}]) satisfy;`);
  expect((await warnings(() => "same")).length).toBe(1);
  expect((await warnings((_, i) => `other${i}`)).length).toBe(20);
});

test.each([
  ["var 1..3: x :: output_var; var 1..3: hidden;", 3],
  ["var 1..3: hidden;", 1],
  ["", 1],
  ["var 1..0: x;", 0],
  ["var {}: x;", 0],
  ["var 1..3: x :: output_var; var 2..9: y = x;", 2],
  ["var 1..3: x :: output_var; array [1..2] of var {1,3}: a = [x,3];", 2],
  ["var 1..3: x = 4;", 0],
  ["var set of 1..3: s = {4};", 0],
  ["array [1..0] of var 1..0: a;", 1],
])("%s has %i solutions", async (declarations, count) => {
  expect(solveAll(await modelOf(`${declarations} solve satisfy;`)).length).toBe(count);
});

test("constraints that name one array share it", async () => {
  const constraints = "constraint table_int([x],t); constraint array_int_element(x,t,x);".repeat(2);
  const records = await recordsIn(`array [1..2] of int: t = [1,2]; var 1..2: x; ${constraints} solve satisfy;`);
  expect([ofType(records, "tuples").length, ofType(records, "alias").length]).toEqual([1, 1]);
});

test.each([1, 100])("FlatZinc in JSON is told from the IR, in chunks of %i", async (size) => {
  await expect(modelOf('{\n  "variables": {}\n}', size)).rejects.toThrow("1:1: this is FlatZinc in JSON");
  await expect(modelOf('{"type":"model"}', size)).rejects.toThrow("1:1: this is IR");
});

// The fault is at the caret.
test.each([
  ["var ^float: f;", "floats are not supported"],
  ["var ^0.0..1.0: f;", 'write "div" for "/"'],
  ["array [1..1] of ^float: f = [1.0];", "floats are not supported"],
  ["constraint int_le(x,^1e3);", "floats are not supported"],
  ["constraint ^float_le(x,x);", "floats are not supported"],
  ["^var set of 1..3: s;", "minizinc --solver minion turns them into Booleans"],
  ["^var 0..2147483648: y; solve satisfy;", '"y" may reach 2,147,483,648, which is too large'],
  ["^var 0..5000000000: y; solve minimize y;", "bound the objective, or use fzn-minion"],
  ["constraint int_le(x,^2147483648);", "too large: the limit is 2,147,483,647"],
  ["var 0..^12345678901234567890: y;", "too large"],
  ["constraint set_in(x,1..2 union 5^);", 'expected ".."'],
  ["constraint int_le(^-0x80000000,x);", "too large"],
  ["constraint ^int_line_le([1],[x],1);", 'did you mean "int_lin_le"?'],
  ["constraint ^gecode_precede([x],1,2);", "compile with minizinc --solver minion"],
  ["constraint ^constructor(x);", "unknown predicate"],
  ["constraint ^int_le(x);", "int_le takes 2 arguments, not 1"],
  ["constraint int_le(x,^y);", 'unknown name "y"'],
  ["constraint int_le_reif(x,1,^x);", 'expected a Boolean, but found the integer variable "x"'],
  ["constraint int_lin_le(^[x],[x],1);", "expected a constant"],
  ["constraint ^int_lin_le([1,2],[x],1);", "as many coefficients as variables"],
  ["constraint ^table_int([x,x],[1,2,3]);", "rows of 2 values"],
  ["^constraint fzn_disjunctive([x],[1,2]);", "lists of the same length"],
  ["array [1..2] of int: a = ^[1];", "expected 2 entries, but found 1"],
  ["array [^0..1] of int: a = [1,2];", "must run from 1"],
  ["array [1..1] of int: a = [1]; constraint int_le(a[^2],x);", "out of range"],
  ["array [1..1] of var int: a :: ^output_array([1..2]) = [x];", "do not fit an array of 1 entry"],
  ["^array [1..2000000000] of var int: a;", "too many variables"],
  ["var bool: ^x;", "already declared"],
  ["int: n^;", "the value of the parameter"],
  ['var bool: b :: note(^"open\n");', "string is not closed"],
  [`var bool: b :: ${"f(".repeat(501)}^f(`, "nested too deeply"],
  ["^constrant int_le(x,1);", 'did you mean "constraint"?'],
  ["solve minimize ^[x];", "expected an integer to optimise"],
  ["solve :: ^int_search(x,input_order,indomain) satisfy;", "needs an array of variables"],
  ["solve satisfy; ^constraint int_le(x,0);", "nothing after the solve item"],
  ["constraint int_le(x,1);^", "but the input ends"],
  ["solve minimize x^", "but the input ends"],
])("%s is refused", async (text, reason) => {
  const error = await modelOf(`var 1..3: x;\n${text.replace("^", "")}`).catch((caught) => caught);
  expect(error.reason).toContain(reason);
  expect(error.position).toMatchObject({ line: 2, column: text.indexOf("^") + 1 });
});
