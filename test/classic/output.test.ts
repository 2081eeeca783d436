import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bareLines, best, impossible, minion, scratch, small, steady } from "./models.js";

test("the whole layout", async () => {
  const { stdout, stderr, exitCode } = await minion(best);
  const lines = steady(stdout).split("\n");
  expect(lines[0]).toMatch(/^# minion-toolkit \d/);
  expect(lines[2]).toMatch(/^# {2}Run at: /);
  expect(lines.slice(3).join("|")).toBe(
    [
      "|# Input filename: --|# Command line: minion -- |Using seed: N",
      "Parsing Time: T|Setup Time: T|Initial Propagate: T|Preprocess Time: T",
      "Sol: 1 2 |Sol: 1 0 -3 ||Solution Number: 1|Time:T|Nodes: 4||Solution found with Value: 1",
      "Sol: 3 1 |Sol: 1 0 -3 ||Solution Number: 2|Time:T|Nodes: 7||Solution found with Value: 3",
      "Solve Time: T|Total Time: T|Total System Time: T|Total Wall Time: T|Maximum RSS (kB): N",
      "Total Nodes: 7|Problem solvable?: yes|Solutions Found: 2|",
    ].join("|"),
  );
  expect([stderr, exitCode]).toEqual(["", 0]);
});

test("no solution is no error", async () => {
  const { stdout, stderr, exitCode } = await minion(impossible);
  expect(stdout).toMatch(/Total Nodes: 0\nProblem solvable\?: no\nSolutions Found: 0\n$/);
  expect([stderr, exitCode]).toEqual(["", 0]);
});

test("-printsolsonly has two # lines and then values", async () => {
  expect((await minion(small(), "-printsolsonly")).stdout).toMatch(/^#.*\n#.*\n1 2 \n1 0 -3 \n$/);
});

test("-noprintsols keeps the objective's values, and -printsols undoes it", async () => {
  const lines = await bareLines(small({ search: "MINIMISING [s,y]" }), "-noprintsols");
  expect(lines).toEqual(["Solution found with Value: [1, 1]"]);
  expect(await bareLines(small(), "-noprintsols", "-printsols")).toEqual(["1 2 ", "1 0 -3 "]);
});

test("-printonlyoptimal prints the last block only", async () => {
  const { stdout } = await minion(best, "-printonlyoptimal");
  expect(steady(stdout)).toContain(
    "Preprocess Time: T\nSol: 3 1 \nSol: 1 0 -3 \n\nSolution Number: 2\nTime:T\nNodes: 7\n\nSolve Time",
  );
});

test("with nothing to print, each solution still has its own count of nodes", async () => {
  const { stdout } = await minion("MINION 3 **VARIABLES** BOOL b[2] **SEARCH** PRINT NONE **EOF**", "-findallsols");
  expect(stdout).not.toContain("Sol:");
  expect(stdout.match(/^Nodes: \d+/gm)).toEqual(["Nodes: 3", "Nodes: 4", "Nodes: 6", "Nodes: 7"]);
});

test("the JSON files", async () => {
  const [solutions, table] = [scratch(), scratch()];
  await minion(small(), "-jsonsolsout", solutions, "-jsontableout", table, "-randomseed", "5");
  expect(readFileSync(solutions, "utf8")).toBe('[[{"x_0__":1}, {"x_1__":2}], [{"b":1}, {"b":0}, {"-3":-3}]]\n');
  expect(JSON.parse(readFileSync(table, "utf8"))).toMatchObject({ Nodes: "4", RandomSeed: "5", Preprocess: "none" });
});

test("-verbose lists what was read, and -quiet undoes it", async () => {
  expect(await bareLines(small(), "-verbose")).toContain("Read constraint: diseq at line 14");
  expect(await bareLines(small(), "-verbose", "-quiet")).toHaveLength(2);
});

test("-redump can be read back as it stands", async () => {
  const { stdout } = await minion(best, "-redump");
  expect(await bareLines(stdout)).toEqual(await bareLines(best));
});

test("-dumptree", async () => {
  expect(await bareLines(small(), "-dumptree", "-sollimit", "2")).toEqual([
    "Node: 0,<[1,3],1,{1,3},{1,2,3},4,4,[1,7]>",
    "Node: 1,<[1,3],1,{1,3},{1,2,3},4,4,[1,7]>",
    "SearchAssign:x_0__ = 1",
    "Node: 2,<1,1,1,{2,3},4,4,[1,7]>",
    "SearchAssign:x_1__ = 2",
    "Node: 3,<1,1,1,2,4,4,[1,7]>",
    "SearchAssign:s = 1",
    ...["1 2 ", "1 0 -3 ", "Node: 4,<1,1,1,2,4,4,1>"],
    "SearchAction: bt",
    "SearchAssign:x_1__ != 2",
    "Node: 5,<1,1,1,3,4,4,[1,7]>",
    "SearchAssign:s = 1",
    ...["1 3 ", "1 0 -3 ", "Node: 6,<1,1,1,3,4,4,1>"],
  ]);
});

async function jsonTree(model, ...switches) {
  const file = scratch();
  await minion(model, "-dumptreejson", file, ...switches);
  return JSON.parse(readFileSync(file, "utf8"));
}

test("-dumptreejson nests the nodes, and is whole JSON however search ends", async () => {
  const tree = await jsonTree(small(), "-findallsols", "-valorder", "descend");
  expect(tree).toMatchObject({ Node: 1, branchVar: "x_0__", branchVal: 3, right: { Node: 7 } });
  expect(tree.Domains.x_0__.flat()).toEqual([1, 1, 3, 3]);
  expect(tree.left.right).toMatchObject({ Node: 5, branchVar: "s", branchVal: 7, left: { Node: 6, solution: 1 } });
  expect((await jsonTree(small(), "-nodelimit", "3")).left.left).toEqual({});
  expect(await jsonTree(impossible)).toEqual({});
});
