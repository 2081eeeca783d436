import { expect, test } from "vitest";
import { constraint } from "../ir/streams.js";
import { fromLines, run, temporaryFile, toLines } from "./run.js";

const MODEL = toLines([
  { type: "model", ir: 1, source: "m.minion" },
  { type: "var", name: "q", shape: [2], domain: [1, 2, 4] },
  { type: "var", name: "constructor", kind: "bool" },
  { type: "alias", name: "view", value: ["!constructor", 5] },
  { type: "objective", direction: "minimise", value: "q[1]" },
  { ...constraint("alldiff", ["q", 4]), line: 7 },
  { ...constraint("eq", "constructor", 0), line: 8 },
  { type: "end" },
]);
const solution = (values: object, objective?: number) => ({ type: "solution", values, objective });
const check = (...records: object[]) => run("minion-check", [temporaryFile("m.ir", MODEL)], toLines(records));

test("right solutions pass, by their own names or through aliases", async () => {
  const summary = { type: "summary", status: "optimal", solutions: 2, nodes: 3, seconds: 0 };
  const result = await check(
    solution({ q: [1, 2], constructor: 0 }, 2),
    solution({ q: [2, 1], view: [1, 5] }),
    summary,
  );
  expect([result.exitCode, result.stderr]).toEqual([0, ""]);
  expect(fromLines(result.stdout)).toEqual([1, 2].map((index) => ({ type: "verdict", index, valid: true })));
});

test("each wrong solution gets its reason", async () => {
  const result = await check(
    solution({ q: [1, 1], constructor: 0 }),
    solution({ q: [1, 3], constructor: 0 }),
    solution({ q: [1, 2], constructor: 0 }, 1),
    solution({ q: [1, 2], constructor: 0, view: [0, 5] }),
    solution({ q: [1, 2], constructor: 0 }),
  );
  expect(result.exitCode).toBe(1);
  expect(result.stderr).toBe("m.minion:7: solution 1 is wrong: alldiff does not hold with q[0] = 1, q[1] = 1\n");
  expect(fromLines(result.stdout)).toMatchObject([
    { valid: false, constraint: "alldiff", line: 7 },
    { valid: false, reason: "q[1] = 3 is outside its domain" },
    { valid: false, reason: "the objective is given as 1, but is 2" },
    { valid: false, reason: "the alias view disagrees with constructor" },
    { valid: true },
  ]);
});

test.each([
  [{ q: [1, 2] }, 'values are missing, first that of "constructor": run minion-solve with --show all'],
  [{ q: [1], constructor: 0 }, "<stdin>:2:34: expected a list of 2 entries, found 1"],
])("%j cannot be judged, and earlier verdicts are kept", async (values, message) => {
  const result = await check(solution({ q: [1, 2], constructor: 0 }), solution(values));
  expect([result.exitCode, fromLines(result.stdout).length]).toEqual([2, 1]);
  expect(result.stderr).toContain(message);
});

test("an empty stream is remarked on, and the model is required", async () => {
  expect(await check()).toMatchObject({ exitCode: 0, stderr: "minion-check: there are no solutions to check\n" });
  expect(await run("minion-check")).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("MODEL is missing") });
});
