import { describe, expect, test } from "vitest";
import { parseModel } from "../../src/syntax/parse.js";
import { chunksOf, MINION_1, MINION_3, modelOf, recordsIn } from "./samples.js";

const three = (body) => `MINION 3\n**VARIABLES**\nBOOL b DISCRETE m[2,2] {0..3}\n${body}\n**EOF**\n`;
const constraints = (text) => three(`**CONSTRAINTS** ${text}`);
const ofType = async (text, type) => (await recordsIn(text)).filter((record) => record.type === type);

describe("MINION 1", () => {
  test("becomes records with its names kept", async () => {
    expect(await recordsIn(MINION_1)).toEqual([
      { type: "model", ir: 1, source: "m.minion" },
      { type: "var", name: "x0", kind: "bool", line: 3 },
      { type: "var", name: "x1", kind: "bool", line: 3 },
      { type: "var", name: "x2", kind: "bound", domain: [[-3, 3]], line: 4 },
      { type: "var", name: "x3", kind: "sparsebound", domain: [1, 15, 27], line: 5 },
      { type: "var", name: "x4", kind: "discrete", domain: [[0, 3]], line: 6 },
      { type: "var", name: "x5", kind: "discrete", domain: [[0, 3]], line: 6 },
      { type: "var", name: "x6", kind: "discrete", domain: [-5, 1, 1000000], line: 7 },
      { type: "search", vars: ["x4", "!x0", "x5"], valOrder: ["descend", "ascend"], line: 8 },
      { type: "alias", name: "v0", value: ["x4", "x5"], line: 9 },
      { type: "alias", name: "v1", value: [2, 3], line: 9 },
      { type: "alias", name: "m0", value: JSON.parse('[["x0","x1"],["x4",7,"!x1"]]'), line: 10 },
      { type: "alias", name: "t0", value: JSON.parse('[[[0,1,2],[3,4,5]],[[6,7,8],[9,10,"x2"]]]'), line: 11 },
      { type: "tuples", name: "t0", arity: 2, tuples: JSON.parse("[[0,1],[3,2]]"), line: 13 },
      { type: "objective", direction: "maximise", value: "x3", line: 15 },
      { type: "print", rows: ["m0"], line: 16 },
      { type: "constraint", name: "table", args: ["v0", "t0"], line: 17 },
      { type: "constraint", name: "table", args: ["m0[0,_]", JSON.parse("[[0,1],[1,0]]")], line: 18 },
      {
        type: "constraint",
        name: "reifyimply",
        args: [{ name: "weightedsumleq", args: ["v1", "m0[_,1]", "x2"] }, "!x0"],
        line: 19,
      },
      { type: "constraint", name: "sumleq", args: ["t0[1,0,_]", "x6"], line: 20 },
      { type: "end" },
    ]);
  });

  test.each([
    ["t0", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]],
    ["rowx(t0,1,0)", [6, 7, 8]],
    ["col(t0,1,2)", [8, 11]],
    ["colX(t0,1,2)", [8, 11]],
    ["rowz(0,1,2)", [5, 11]],
    ["rowz(t0,1,2)", [5, 11]],
    ["rowY(t0,1,2)", [5, 11]],
    ["colY(t0,0,1)", [1, 7]],
  ])("%s selects the right entries", async (expression, values) => {
    const cube = "[[[0,1,2],[3,4,5]],[[6,7,8],[9,10,11]]]";
    const model = await modelOf(
      `MINION 1 0 0 0 0 0 [] [] 0 0 1 ${cube} objective none print none alldiff(${expression})`,
    );
    expect(model.constraints[0].args[0].map((term) => model.domains[term >> 1][0])).toEqual(values);
  });

  test("takes a title, a group that overshoots, an empty variable order and print all", async () => {
    const records = await recordsIn("MINION 1 two queens\n0 1 0 1 2 0 0 0 [] [a,d] 0 0 0 OBJECTIVE NONE Print all");
    expect(records.slice(3, 5)).toEqual([
      { type: "search", vars: ["x0", "x1"], valOrder: ["ascend", "descend"], line: 2 },
      { type: "print", rows: [["x0", "x1"]], line: 2 },
    ]);
  });
});

describe("MINION 3", () => {
  test("becomes records with its names kept", async () => {
    const literal = { name: "w-literal", args: ["s", 5] };
    const reified = { name: "reify", args: [{ name: "lexleq[rv]", args: ["m[_,0]", ["m[_,1]"]] }, "!b"] };
    const checked = { name: "check[gsa]", args: [{ name: "true", args: [] }] };
    expect((await recordsIn(MINION_3)).slice(1, -1)).toEqual([
      { type: "var", name: "b", kind: "bool", line: 5 },
      { type: "var", name: "m", shape: [2, 2], kind: "discrete", domain: [[0, 3]], line: 6 },
      { type: "var", name: "x", kind: "bound", domain: [[-2147483647, 2147483647]], line: 7 },
      { type: "var", name: "s", kind: "sparsebound", domain: [1, 5, 9], line: 8 },
      { type: "var", name: "holes", kind: "discrete", domain: [[0, 1], 7], line: 9 },
      { type: "alias", name: "pair", value: ["!b", "m[1,1]"], line: 10 },
      { type: "tuples", name: "t", arity: 2, tuples: JSON.parse("[[0,1],[1,0]]"), line: 12 },
      { type: "shorttuples", name: "u", tuples: JSON.parse("[[[0,1],[1,0]],[]]"), line: 16 },
      { type: "objective", direction: "minimise", value: ["s", "holes"], line: 19 },
      { type: "search", vars: "m", varOrder: "sdf", valOrder: ["ascend", "descend"], line: 18 },
      { type: "constraint", name: "table", args: ["m[0,_]", "t"], line: 25 },
      { type: "constraint", name: "haggisgac", args: ["pair", "u"], line: 25 },
      { type: "constraint", name: "watched-or", args: [[literal, reified, checked]], line: 26 },
      { type: "constraint", name: "negativetable", args: [["s"], [[1]]], line: 28 },
      { type: "search", vars: ["b"], aux: true, line: 21 },
      { type: "print", rows: ["m", ["b", "s"], "x"], line: 23 },
    ]);
  });

  test.each([
    ["PRINT [[b]] PRINT ALL", 3],
    ["PRINT ALL PRINT [[b]]", 1],
    ["PRINT [[b]] PRINT NONE PRINT [m]", 3],
    ["PRINT NONE", 0],
  ])("%s prints %i rows", async (statements, count) => {
    expect((await modelOf(three(`**SEARCH** ${statements}`))).print).toHaveLength(count);
  });

  test("gives a VALORDER in a later section to the latest VARORDER", async () => {
    const text = three("**SEARCH** VARORDER [b] **CONSTRAINTS** true() **SEARCH** VALORDER [d]");
    expect(await ofType(text, "search")).toEqual([{ type: "search", vars: ["b"], valOrder: ["descend"], line: 4 }]);
  });

  test("skips gadgets and mutex lists, and whatever follows the end", async () => {
    const dead =
      "**GADGET** NAME g **VARIABLES** BOOL z **SEARCH** CONSTRUCTION [z] **GADGET_END** **MUTEXDETECT** [b]";
    expect(await recordsIn(`${three(dead)} ) junk`)).toEqual(await recordsIn(three("")));
  });

  test.each([
    ["**CONSTRAINTS** sumleq(m[1,1],0)", "**CONSTRAINTS** sumleq([m[1,1]],0)"],
    ["**CONSTRAINTS** lexleq(m[0,1],m[1,0])", "**CONSTRAINTS** lexleq([m[0,1]],[m[1,0]])"],
    ["ALIAS c[2] = [1,2] **CONSTRAINTS** w-inset(b,c[0])", "ALIAS c[2] = [1,2] **CONSTRAINTS** w-inset(b,[1])"],
    ["**SEARCH** VARORDER SDF m[1,0]", "**SEARCH** VARORDER SDF [m[1,0]]"],
  ])("takes one cell as a vector in %s", async (text, plain) => {
    expect(await modelOf(three(text))).toEqual(await modelOf(three(plain)));
  });

  test.each(["2step", "7", "007", "99999999999"])("takes %s as the name of a list", async (name) => {
    const text = (list) =>
      three(`**TUPLELIST** ${list} 1 1 0 **SHORTTUPLELIST** ${list} 1 [(0,1)]
        **CONSTRAINTS** table([b],${list}) reify(shortstr2([b],${list}),b)`);
    expect(await modelOf(text(name))).toEqual(await modelOf(text("t")));
  });

  test("takes blanks within the dots of a range, as Minion does", async () => {
    expect(await modelOf(three("BOUND y {0 . . 2}"))).toEqual(await modelOf(three("BOUND y {0..2}")));
  });

  test("takes names that mean something to JavaScript", async () => {
    const model = await modelOf(three("BOOL __proto__ BOOL constructor **CONSTRAINTS** eq(__proto__,!constructor)"));
    expect(model.constraints[0].args).toEqual([10, 13]);
  });
});

test.each([MINION_1, MINION_3])("the records do not depend on where the chunks end", async (text) => {
  const whole = await recordsIn(text);
  for (const size of [1, 2, 3, 7, 50]) expect(await recordsIn(text, size)).toEqual(whole);
});

test("a statement far longer than a chunk is read whole", async () => {
  const text = constraints(`sumleq([${"b,m[1,1],".repeat(50_000)}],1)`);
  expect((await modelOf(text, 1000)).constraints[0].args[0]).toHaveLength(100_000);
});

test("each comment is reported once, above the header too", async () => {
  const comments = [];
  const text = `#TEST SOLCOUNT 2\n${constraints("eq(b, #FAIL\n b)")}`;
  await parseModel(chunksOf(text, 1), "m", { onComment: (comment, line) => comments.push([comment, line]) });
  expect(comments).toEqual([
    ["#TEST SOLCOUNT 2", 1],
    ["#FAIL", 5],
  ]);
});

// "§" marks the place that the error must name.
const ONE = "MINION 1 2 0 0 0 0 [] [] 0 1 [[x0,x1]] 0 objective none print m0\n";
test.each([
  ["§", /empty/],
  ['§{"type":"model","ir":1}', /is IR/],
  ["MINION §4", /no MINION 4/],
  ["MINION 3 **VARIABLES** BOOL b§\n", /\*\*EOF\*\*, but the input ends/],
  [three("§**CONSTRAINS**"), /unknown section.*CONSTRAINTS/],
  [three("§**NEIGHBOURHOODS**"), /not supported/],
  [three("§BOLL c"), /BOOL/],
  [three("BOOL §b"), /b/],
  [three("BOUND x {§1..0}"), /backwards/],
  [three("BOUND x {0..§2147483648}"), /too large/],
  [three(`BOUND x {0..§${"9".repeat(400)}}`), /too large/],
  [three("BOUND x {§0.5}"), /integers/],
  [constraints("alldiff(§m[-999,0])"), /start at 0/],
  [three("ALIAS one = §1BOOL c"), /found "1BOOL"/],
  [three("SPARSEBOUND x {1,§1}"), /ascend/],
  [three("BOOL x§[100000,100000]"), /limit|at most/],
  [three("ALIAS a[2,1] = [[b],§[b,b]]"), /1 entries here, not 2/],
  [three("ALIAS a[2,1] = [[b],[§c]]"), /c/],
  [three("**TUPLELIST** t §1000000000000 2"), /too large/],
  [three("**TUPLELIST** t §2000000000 0"), /too many tuples/],
  [three("**TUPLELIST** t 2 2 0 1 1 §u 0 0"), /tuple 2 of the 2 in t/],
  [three("**SHORTTUPLELIST** s §5000000"), /too many short tuples/],
  [three("**SEARCH** §VALORDER [a]"), /VARORDER/],
  [three("**SEARCH** VARORDER [b,§c] **CONSTRAINTS** true()"), /c/],
  [three("**SEARCH** PRINT [m,[b,\n§c]]"), /c/],
  [constraints("§aldiff(m)"), /alldiff/],
  [constraints("eq(b,b)§,eq(b,b)"), /expected a constraint/],
  [constraints("eq(b,§-b)"), /found "-b"/],
  [constraints("eq(b,1§.5)"), /expected "," or "\)"/],
  [constraints("eq(b,§é)"), /U\+00E9/],
  [constraints("watched-or({lexleq[rv](m,m), # a, b)\n reify(alldiff([m[0,_], §m[2,0]]),b)})"), /range/],
  [constraints("reify(§eqq(b,b),b)"), /eqq/],
  [`${ONE}eq(x0,§x2)`, /x2/],
  [`${ONE}alldiff(§row(m0,1))`, /range/],
  [`${ONE}alldiff([§m0])`, /expected an integer or a variable/],
  [`${ONE}eq(x0,x1) stray§`, /input ends/],
  ["MINION 1 2 0 0 0 0 [x0,x1] §[a]", /one letter for each/],
  ["MINION 1 §2000000000", /too many variables/],
])("refuses %j at the right place", async (marked, reason) => {
  const lines = marked.slice(0, marked.indexOf("§")).split("\n");
  const position = { line: lines.length, column: lines.at(-1).length + 1 };
  for (const size of [undefined, 5]) {
    await expect(modelOf(marked.replace("§", ""), size)).rejects.toMatchObject({
      reason: expect.stringMatching(reason),
      position,
    });
  }
});

test("refuses endless nesting", async () => {
  await expect(modelOf(constraints("check[gsa](".repeat(100_000)))).rejects.toThrow(/nested too deeply/);
});

test("an excerpt of a long line stays short and points at the fault", async () => {
  const error = await modelOf(constraints(`${"eq(b,b) ".repeat(9999)}eq(b,oops)`), 4096).catch((error) => error);
  const { column, excerpt } = error.position;
  expect(column).toBe(16 + 8 * 9999 + 6);
  expect(excerpt.text.length).toBeLessThan(200);
  expect(excerpt.text.slice(excerpt.caret)).toBe("oops)");
});
