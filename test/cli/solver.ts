// Models and helpers for the tests of minion-solve.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { onTestFinished } from "vitest";
import { bits, pigeons, queens } from "../support/sized-models.js";
import { fromLines, ROOT, run, toLines } from "./run.js";

export const QUEENS = toLines(queens(8));
export const ENDLESS = toLines(bits(60));
export const HOPELESS = toLines(pigeons(30));

export const solve = (flags: string, input: string) => run("minion-solve", flags.split(" ").filter(Boolean), input);
export const lastOf = ({ stdout }: { stdout: string }) => fromLines(stdout).at(-1);

/** Starts the solver, and leaves its output unread. */
export function start(flags: string, input: string, env = {}) {
  const child = execa(join(ROOT, "bin/minion-solve"), flags.split(" "), {
    input,
    env,
    reject: false,
    buffer: false,
    forceKillAfterDelay: false,
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

export async function textOf(stream: AsyncIterable<Buffer>) {
  let text = "";
  for await (const chunk of stream) text += chunk;
  return text;
}

export async function until(condition: () => boolean) {
  while (!condition()) await sleep(10);
}
