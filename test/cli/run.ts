import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { beforeEach, onTestFinished, type TestContext } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const options = {
  cwd: ROOT,
  env: { PATH: `${join(ROOT, "bin")}${delimiter}${process.env.PATH}` },
  reject: false,
  stripFinalNewline: false,
} as const;

let current: TestContext | undefined;
beforeEach((context) => {
  current = context;
});

/** On Windows, skips the rest of the current test, and says why. */
export const needPosix = (what: string) => current?.skip(process.platform === "win32", `needs POSIX ${what}`);

/** Runs a built command. The result has `stdout`, `stderr` and `exitCode`; a failure does not throw. */
export const run = (command: string, args: string[] = [], input: string | Uint8Array = "") =>
  execa(join(ROOT, "bin", command), args, { ...options, input });

/** Runs a bash pipeline under `pipefail`, with the built commands on the PATH. */
export function shell(script: string, input: string | Uint8Array = "") {
  needPosix("shell");
  return execa("bash", ["-o", "pipefail", "-c", script], { ...options, input });
}

/** A file that lasts until the end of the test. */
export function temporaryFile(name: string, content: string | Uint8Array = ""): string {
  const folder = mkdtempSync(join(tmpdir(), "minion-"));
  onTestFinished(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const toLines = (records: readonly unknown[]) => records.map((record) => `${JSON.stringify(record)}\n`).join("");

export const fromLines = (text: string) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
