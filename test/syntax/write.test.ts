import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { evaluate } from "../../src/core/term.js";
import { minion3Lines } from "../../src/syntax/write.js";
import { enumerate } from "../support/enumerate.js";
import { randomText } from "./random-text.js";
import { MINION_1, MINION_3, modelOf } from "./samples.js";

const dump = (model) => `${[...minion3Lines(model)].join("\n")}\n`;
const three = (body) => modelOf(`MINION 3 **VARIABLES** ${body} **EOF**`);

const printedSolutions = (model) =>
  enumerate(model).map((solution) => model.print.map((row) => row.map((term) => evaluate(term, solution))));

async function expectRoundTrip(model) {
  const text = dump(model);
  expect(text).not.toMatch(/sumeq|vectorproduct|^or\(|[({,]or\(|\{\}/m);
  expect(printedSolutions(await modelOf(text))).toEqual(printedSolutions(model));
}

const forValidModels = (numRuns, check) =>
  fc.assert(
    fc.asyncProperty(randomText, async (text) => {
      const model = await modelOf(text).catch((error) => error);
      fc.pre(!(model instanceof InputError));
      await check(model);
    }),
    { seed: 1, numRuns },
  );

test("parse, dump, parse keeps the solutions and their order", () => forValidModels(1000, expectRoundTrip), 60_000);

test.skipIf(!process.env.MINION)(
  "Minion 2 finds the same solutions in the dump",
  () =>
    forValidModels(300, async (model) => {
      const { stdout } = await execa(process.env.MINION, ["-findallsols", "--"], {
        input: dump(model),
        timeout: 5000,
        killSignal: "SIGKILL",
      });
      const solutions = printedSolutions(model);
      const rows = [...stdout.matchAll(/^Sol: (.*) $/gm)].map((match) => match[1].split(" ").map(Number));
      expect(stdout.split("\n").at(-1)).toBe(`Solutions Found: ${solutions.length}`);
      expect(rows).toEqual(solutions.flat());
    }),
  60_000,
);

test("a product whose links could outgrow any variable is still exact", async () => {
  const variables = "SPARSEBOUND x {-33000,1} SPARSEBOUND y {-33000,1} BOOL z BOOL r";
  await expectRoundTrip(await three(`${variables} **CONSTRAINTS** reify(product([x,y,z],z),r)`));
}, 60_000);

test.each([MINION_1, MINION_3])("a dump is a fixed point, but for its comments", async (text) => {
  const once = dump(await modelOf(text));
  const bare = (dumped) => dumped.replace(/ *#.*/g, "");
  expect(bare(dump(await modelOf(once)))).toBe(bare(once));
});

test("names that Minion cannot read give way to unused ones", async () => {
  const text = dump(await three("BOOL 1x BOOL v1x0 BOOL m[2] BOOL m_1__ BOOL n_1__"));
  expect(text).toContain("# v1x1 stands for 1x\n# vm_1__2 stands for m_1__\n**VARIABLES**");
  expect(text).toContain("PRINT [[v1x1],[v1x0],m,[vm_1__2],[n_1__]]");
});

test("a variable is DISCRETE where a constraint needs it, unless it is too wide", async () => {
  const variables = "BOUND x {0..3} BOUND y {0..3} DISCRETE w {0..1000000000} DISCRETE s {1,1000000}";
  const text = dump(await three(`${variables} **CONSTRAINTS** gacalldiff([x,1]) gacalldiff([y,w])`));
  expect(text).toContain("DISCRETE x {0..3}\nBOUND y {0..3}\nBOUND w {0..1000000000}\nSPARSEBOUND s {1,1000000}");
  expect(text).toMatch(/^gacalldiff\(\[x,1\]\).*\nalldiff\(\[y,w\]\)/m);
});

test("an unlisted objective is searched in full", async () => {
  const text = dump(await three("BOOL b DISCRETE x {0..2} **SEARCH** VARORDER [b] MAXIMISING x"));
  expect(text).toContain("VARORDER STATIC [b]\nVARORDER STATIC [x]\nMAXIMISING x");
});

const GLOBALS = [
  "cumulative(v,[x,2,1],[2,x,1],2)",
  "disjunctive(v,[x,2,1])",
  "diffn(v,[0,x,1],[2,1,x],[1,2,2])",
  "binpacking(v,[1,2,0],[x,1,v[0]])",
  "binpacking_one(v,[1,1,1],[x,2])",
  "circuit(v)",
  "subcircuit_one(v)",
  "inverse(v,[x,v[0],v[2]])",
  "regular(v,{<0,1,0>,<0,2,1>,<0,2,0>,<1,0,1>},0,[1])",
];

test.each(GLOBALS)("%s is spelt out", async (global) => {
  const model = await three(`BOOL b DISCRETE v[3] {0..3} BOUND x {-1..2} **CONSTRAINTS** reify(${global},b)`);
  const text = dump(model);
  expect(text).not.toContain(global.split("(")[0]);
  await expectRoundTrip(model);
  if (!process.env.MINION) return;
  const { stdout } = await execa(process.env.MINION, ["-findallsols", "--"], { input: text });
  const rows = [...stdout.matchAll(/^Sol: (.*) $/gm)].map((match) => match[1].split(" ").map(Number));
  expect(rows).toEqual(printedSolutions(model).flat());
});

test("a global that is too large to spell out is refused", async () => {
  const model = await three("DISCRETE v[1001] {0..1000} **CONSTRAINTS** circuit(v)");
  expect(() => dump(model)).toThrow("Minion 2 lacks circuit, and the one on line 1 would take 1,002,001 parts");
});
