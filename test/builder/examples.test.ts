import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { shell } from "../cli/run.js";
import { IS_LONG } from "../support/length.js";

async function outputOf(script) {
  const { stdout, stderr, exitCode } = await shell(script);
  expect([exitCode, stderr], stdout).toEqual([0, ""]);
  return stdout;
}

test("the types give and refuse what they should", () =>
  outputOf(
    "node_modules/.bin/tsc --ignoreConfig --strict --noEmit --module node16 --target es2022 --lib es2022,dom test/builder/types.ts",
  ));

test.each(["sudoku", "roster", "job-shop"])("%s.mjs is short", (name) =>
  expect(readFileSync(`examples/${name}.mjs`, "utf8").split("\n").length).toBeLessThanOrEqual(50),
);

test.runIf(IS_LONG)("the sudoku has one answer, the same by the library and the commands", async () => {
  const answer = await outputOf("node examples/sudoku.mjs");
  expect(answer).toMatch(/^(([1-9] ){8}[1-9]\n){9}$/);
  expect(await outputOf("node examples/sudoku.mjs --ir | minion-solve --all | minion-print")).toBe(answer);
});

test.runIf(IS_LONG)("the roster breaks two wishes, and the impossible week is explained", async () => {
  const output = await outputOf("node examples/roster.mjs");
  expect(output).toContain("optimal: 2 of 5 wishes broken");
  expect(output.match(/(?<=^- ).*/gm)).toEqual([
    "one on each shift on Sat",
    "one on each shift on Sun",
    "no early shift after a night",
    "Bob and Cyd cannot work on Saturday night",
    "Bob and Cyd cannot work early on Sunday",
    "Ann has the weekend off",
  ]);
});

test.runIf(IS_LONG)("the job shop is solved to the end", async () =>
  expect(await outputOf("node examples/job-shop.mjs")).toMatch(/^([A-E] [1-6.]{39}\n){5}optimal: ends at 39/),
);

test.runIf(IS_LONG).each([
  ["roster", 2],
  ["job-shop", 39],
])("the IR of %s.mjs has the same optimum", async (name, objective) =>
  expect(await outputOf(`node examples/${name}.mjs --ir | minion-solve | tail -1`)).toContain(
    `"objective":${objective}}`,
  ),
);
