import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { shell, temporaryFile } from "../cli/run.js";

async function bench(words, minion = process.env.MINION ?? "") {
  const result = await shell(`MINION='${minion}' node bench/run.js --runs 1 ${words}`);
  const rows = result.stdout.split("\n").filter((line) => line.startsWith("|"));
  const cells = rows.slice(2).map((row) => row.split("|").map((cell) => cell.trim()));
  return { ...result, answers: Object.fromEntries(cells.map((row) => [row[1], row.at(-2)])) };
}

test("the families have the right answers", async () => {
  const { answers, exitCode } = await bench("--small");
  expect(answers).toEqual({
    "block-design-2": "24 solutions",
    "queens-6": "4 solutions",
    "golomb-5": "best 11",
    "quasigroup-5": "6 solutions",
    "graceful-4": "64 solutions",
    "langford-4": "2 solutions",
    "pigeonhole-4": "0 solutions",
    "random-sat-20": "4 solutions",
    "knapsack-8": "best 301",
  });
  expect(exitCode).toBe(0);
});

test("each kind of growth has a solution at both sizes", async () => {
  const { answers, exitCode } = await bench("--scale --small");
  expect(Object.values(answers)).toEqual(Array(10).fill(expect.stringMatching(/^first \d/)));
  expect(exitCode).toBe(0);
});

test("it takes files, and passes flags on", async () => {
  const { answers } = await bench('--count --flags="--limit 5" examples/queens.minion', "");
  expect(answers).toEqual({ queens: "5 solutions" });
});

test("it can switch a shortcut off", async () => {
  const nodesOf = async (words) =>
    Number((await bench(`${words} golomb:8`, "")).stdout.trim().split("\n").at(-1).split("|")[3].replace(",", ""));
  expect(await nodesOf("--without trialMatching")).toBeGreaterThan(await nodesOf(""));
  expect(await bench("--without nothing")).toMatchObject({ exitCode: 2 });
});

test("it fails if the answers differ, or a run does not finish", async () => {
  const other = temporaryFile("minion", "#!/bin/sh\necho 'Solutions Found: 5'\n");
  chmodSync(other, 0o755);
  expect(await bench("queens:6", other)).toMatchObject({ answers: { "queens-6": "DIFFERS" }, exitCode: 1 });
  expect(await bench("--time-limit 0.3 queens:30", "")).toMatchObject({
    answers: { "queens-30": "FAILED" },
    exitCode: 1,
  });
  expect(await bench("no-such-family")).toMatchObject({ exitCode: 2 });
});
