// The formats that Savile Row relies on, from the two command lines that it runs.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run, temporaryFile } from "../cli/run.js";
import { best, endless, impossible, minion, queens, scratch, small } from "./models.js";

async function domains(model, ...switches) {
  const { stdout, stderr } = await minion(
    model,
    "-preprocess",
    "SACBounds_limit",
    "-outputCompressedDomains",
    ...switches,
  );
  expect(stderr).toBe("");
  return stdout.split("\n").filter((line) => line.startsWith("find "));
}

async function solve(model, ...switches) {
  const [file, table, solutions] = [temporaryFile("my model.minion", model), scratch(), scratch()];
  const fixed = ["-printsolsonly", "-preprocess", "SACBounds_limit", "-tableout", table, "-solsout", solutions];
  const { stdout, stderr, exitCode } = await run("minion", [file, ...fixed, "-noprintsols", ...switches]);
  expect([stderr, exitCode]).toEqual(["", 0]);
  const [keys, values] = readFileSync(table, "utf8")
    .split("\n")
    .map((line) => line.split(" "));
  expect(values).toHaveLength(keys.length);
  const figures = Object.fromEntries(keys.map((key, i) => [key.replace(/[#"]/g, ""), values[i]]));
  for (const key of ["SolveTime", "SetupTime", "TotalTime"]) expect(figures[key]).toMatch(/^\d+\.\d+$/);
  return { stdout, figures, solutions: readFileSync(solutions, "utf8") };
}

test("every variable has a find line under its own name, fixed and merged ones too", async () => {
  expect(await domains(small())).toEqual([
    "find b : int(1..1)",
    "find y : int(1..3)",
    "find x_0__ : int(1..1,3..3)",
    "find x_1__ : int(1..3)",
    "find m_0_0__ : int(4..4)",
    "find m_0_1__ : int(4..4)",
    "find s : int(1..7)",
  ]);
});

test("preprocessing shows in the domains, also of a variable that only names a fact", async () => {
  const model = `MINION 3 **VARIABLES** DISCRETE x[2] {1..2} DISCRETE y {1..3} BOOL b
    **CONSTRAINTS** diseq(x[0],x[1]) diseq(x[0],y) diseq(x[1],y) reify(w-literal(y,3),b) **EOF**`;
  expect(await domains(model)).toEqual(expect.arrayContaining(["find y : int(3..3)", "find b : int(1..1)"]));
});

test("after a failure at the root every domain is empty", async () => {
  expect((await domains(impossible)).map((line) => line.split(" : ")[1])).toEqual(Array(7).fill("int()"));
});

test("a time-out in preprocessing leaves no trial assignment in the domains", async () => {
  const lines = await domains(queens(40), "-preprocess", "SSAC", "-timelimit", "0.6");
  expect(lines.map((line) => line.split(" : ")[1])).toEqual(Array(40).fill("int(1..40)"));
});

test("the first solution, and all", async () => {
  const first = await solve(small());
  expect(first.stdout).toMatch(/^#.*\n#.*\n$/);
  expect(first.solutions).toBe("1 2 1 0 -3 \n");
  expect(first.figures).toMatchObject({ Nodes: "4", Satisfiable: "1", SolutionsFound: "1", TimeOut: "0" });
  const all = await solve(small(), "-findallsols");
  expect(all.solutions).toBe("1 2 1 0 -3 \n1 3 1 0 -3 \n3 1 1 0 -3 \n3 2 1 0 -3 \n");
  expect(all.figures.SolutionsFound).toBe("4");
});

test("the optimum is the last line", async () => {
  expect((await solve(best)).solutions).toMatch(/\n3 1 1 0 -3 \n$/);
});

test("no solution", async () => {
  const { solutions, figures } = await solve(impossible);
  expect(solutions).toBe("");
  expect(figures).toMatchObject({ Nodes: "0", Satisfiable: "0", SolutionsFound: "0", TimeOut: "0" });
});

test.each(["-timelimit", "-cpulimit"])("%s sets TimeOut", async (limit) => {
  const { figures } = await solve(queens(40), "-preprocess", "SSAC", limit, "0.3");
  expect(figures).toMatchObject({ Satisfiable: "0", TimeOut: "1" });
});

test("runs append to their files, under one heading", async () => {
  const [table, solutions] = [scratch(), scratch()];
  for (let i = 0; i < 2; i++) await minion(endless, "-tableout", table, "-solsout", solutions);
  expect(readFileSync(table, "utf8")).toMatch(/^#"CommandLineArguments" .*\n-tableout,.*\n-tableout,.*\n$/);
  expect(readFileSync(solutions, "utf8")).toBe(`${"0 ".repeat(80)}\n`.repeat(2));
});

const EXCLUSIVE = `MINION 3 **VARIABLES** BOOL fixed DISCRETE d {0..1} BOOL b[3] DISCRETE y {1..3} BOOL two BOOL copy
  **CONSTRAINTS** eq(fixed,1) sumleq([d,b[0]],1) or([b[1],b[2]]) reify(w-literal(y,2),two) eq(copy,!two)
  reifyimply(w-literal(y,3),d)`;
const mutexLines = async (model, ...switches) =>
  (await minion(model, ...switches)).stdout.split("\n").filter((line) => /^(AMO|BOOLNAMES)/.test(line));

test("-X-AMO lists the pairs that no solution has", async () => {
  const [names, pairs] = await mutexLines(`${EXCLUSIVE} **EOF**`, "-X-AMO", "-outputCompressedDomains");
  expect(names).toBe("BOOLNAMES d b_0__ b_1__ b_2__ two copy");
  expect(pairs).toMatch(/^AMO 6 /);
  expect(
    pairs
      .slice(6)
      .match(/\S+ \S+/g)
      .sort(),
  ).toEqual(["-3 -4", "-5 -6", "1 -6", "1 2", "1 5", "5 6"]);
  expect(await mutexLines(`${EXCLUSIVE} false() **EOF**`, "-X-AMO", "-outputCompressedDomains")).toEqual([]);
});

test("-X-AMO-extra answers the model's questions", async () => {
  const asking = (query) => `${EXCLUSIVE} **MUTEXDETECT** [${query}] **EOF**`;
  const query = "d,1,b[0],1, d,1,!b[0],1, fixed,0,d,0, fixed,1,d,0, y,2,d,1, y,3,two,0, y,99,d,0,";
  expect(await mutexLines(asking(query), "-X-AMO-extra")).toEqual(["AMO 1010101"]);
  for (const wrong of ["d,1", "d,1,nobody,1"])
    expect(await minion(asking(wrong), "-X-AMO-extra")).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("MUTEXDETECT"),
    });
});

test("-skipautoaux reports no false solution", async () => {
  const model = "MINION 3 **VARIABLES** BOOL x BOOL b[3] **SEARCH** VARORDER [x] **CONSTRAINTS** alldiff(b) **EOF**";
  expect(await minion(model, "-skipautoaux")).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("Found: 0"),
  });
});

test("-instancestats gives figures, also of an empty model", async () => {
  const figuresOf = async (model) => {
    const lines = (await minion(model, "-instancestats", "-randomseed", "1")).stdout.matchAll(
      /^[\d.]+ stats_(\w+):(.*)$/gm,
    );
    return Object.fromEntries([...lines].map(([, key, value]) => [key, Number(value)]));
  };
  const figures = await figuresOf(`MINION 3 **VARIABLES** BOOL b DISCRETE x[3] {1..4} **SEARCH** VARORDER [x]
    **CONSTRAINTS** alldiff(x) reify(eq(x[0],x[1]),b) false() true() **EOF**`);
  expect(figures).toMatchObject({ varcount: 4, dom_0: 2, dom_mean: 3.5, auxvars: 1, TotalArity: 6, binaryCount: 1 });
  expect(figures).toMatchObject({
    multi_sharedVars: 0.166667,
    edge_density: 0.833333,
    tightness_0: 0,
    tightness_100: 1000,
  });
  expect(new Set(Object.values(await figuresOf("MINION 3 **EOF**")))).toEqual(new Set([0, 1]));
});
