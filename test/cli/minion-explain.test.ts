import { expect, test } from "vitest";
import { fromLines, run, shell, toLines } from "./run.js";

const constraint = (name: string, ...args: unknown[]) => ({ type: "constraint", name, args });
const upTo = (length: number) => Array.from({ length }, (_, i) => i);
const pairsBelow = (length: number) => upTo(length).flatMap((i) => upTo(i).map((j) => [j, i]));
const isConstraint = (record) => record.type === "constraint";

/** The Fano plane as a block design, with a line number on each constraint. */
function blockDesign(...extra) {
  const constraints = [
    ...upTo(7).flatMap((i) => [constraint("sumeq", `m[${i},_]`, 3), constraint("sumeq", `m[_,${i}]`, 3)]),
    ...pairsBelow(7).flatMap(([a, b], pair) => [
      ...upTo(7).map((k) => constraint("product", `m[${a},${k}]`, `m[${b},${k}]`, `both[${pair},${k}]`)),
      constraint("sumeq", `both[${pair},_]`, 1),
    ]),
    ...extra,
  ];
  return [
    { type: "var", name: "m", shape: [7, 7], kind: "bool" },
    { type: "var", name: "both", shape: [21, 7], kind: "bool" },
    { type: "var", name: "unused", domain: [[0, 9]] },
    ...constraints.map((record, i) => ({ ...record, line: i + 1 })),
  ];
}

test("a block design with two rows too far apart: the set has no solution, and gains one without any member", async () => {
  const model = blockDesign(constraint("hamming", "m[0,_]", "m[1,_]", 5));
  const { stdout, exitCode } = await run("minion-explain", [], toLines(model));
  expect(exitCode).toBe(0);
  const records = fromLines(stdout);
  const members = records.filter(isConstraint);
  expect(members.at(-1)).toMatchObject({ name: "hamming", line: model.at(-1).line });
  expect(records.map((record) => record.name)).not.toContain("unused");
  expect((await run("minion-solve", [], stdout)).exitCode).toBe(1);
  for (const member of members) {
    expect((await run("minion-solve", [], toLines(records.filter((record) => record !== member)))).exitCode).toBe(0);
  }
});

test("minion-dump shows the conflict with its lines", async () => {
  const model = blockDesign(constraint("sumgeq", "m[2,_]", 4));
  const { stdout, exitCode } = await shell("minion-explain | minion-dump", toLines(model));
  expect(exitCode).toBe(0);
  expect(stdout).toContain(`# line ${model.at(-1).line}`);
  expect(stdout).not.toContain("unused");
});

test("a model with a solution gets a message and no output", async () => {
  const result = await run("minion-explain", [], toLines(blockDesign()));
  expect(result).toMatchObject({ stdout: "", exitCode: 1 });
  expect(result.stderr).toContain("has a solution");
});

test("at the time limit it writes what it has", async () => {
  const pigeons = [
    { type: "var", name: "x", shape: [30], domain: [[1, 29]] },
    ...pairsBelow(30).map(([a, b]) => constraint("diseq", `x[${a}]`, `x[${b}]`)),
  ];
  const { stdout, stderr, exitCode } = await run("minion-explain", ["--time-limit", "3"], toLines(pigeons));
  expect(exitCode).toBe(3);
  expect(stderr).toContain("stopped early");
  expect(fromLines(stdout).filter(isConstraint)).toHaveLength(435);
});
