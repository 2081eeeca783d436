import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { queens } from "../support/sized-models.js";
import { fromLines, ROOT, run, shell, toLines } from "./run.js";

const MODEL = toLines(queens(8));
const stored = (name: string) => readFileSync(join(ROOT, "test/fixtures/stored", name), "utf8");

test("a part means the same to every command", async () => {
  const parts = fromLines((await run("minion-split", ["--parts", "3"], MODEL)).stdout);
  expect(parts.map(({ index, of }) => `${index}/${of}`)).toEqual(["1/3", "2/3", "3/3"]);
  const input = MODEL + toLines([parts[1]]);
  const [count, summary] = fromLines((await run("minion-solve", ["--all", "--count", "--summary"], input)).stdout);
  expect(count).toBeLessThan(92);
  expect(summary).toMatchObject({ status: "complete", solutions: count, part: 2, of: 3 });
  for (const via of ["minion-flatten", "minion-dump | minion-parse"])
    expect((await shell(`${via} | minion-solve --all --count`, input)).stdout).toBe(`${count}\n`);
  expect((await shell("minion-solve --all --summary | minion-print", input)).exitCode).toBe(0);
});

test("a stopped part gives no number", async () => {
  const part = (await shell("minion-split --parts 2 | sed -n 1p", MODEL)).stdout;
  const { stdout, exitCode } = await run("minion-solve", ["--all", "--count", "--node-limit", "5"], MODEL + part);
  expect([exitCode, fromLines(stdout)]).toMatchObject([3, [{ status: "stopped", part: 1 }]]);
});

test("a stored part is still read, and only after its own model", async () => {
  const part = stored("part-1.ndjson");
  expect((await run("minion-solve", ["--all", "--count"], stored("model.ir") + part)).stdout).toBe("4\n");
  for (const [input, reason] of [
    [MODEL + part, "cut from another model"],
    [part + stored("model.ir"), "cut from another model"],
    [stored("model.ir") + part.replace('"version":1', '"version":2'), "part version 2"],
    [stored("model.ir") + part.replace('"<="', '"<"'), "expected one of <=, >="],
  ])
    expect(await run("minion-solve", [], input)).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringContaining(reason),
    });
});

test.each([["0"], ["many"], ["100001"]])("--parts %s is refused", async (parts) => {
  expect(await run("minion-split", ["--parts", parts], MODEL)).toMatchObject({ exitCode: 2, stdout: "" });
});
