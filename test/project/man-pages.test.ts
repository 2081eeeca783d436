import { readdirSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { run } from "../cli/run.js";

const hasGroff = !(await execa("groff", ["-man", "-Tutf8", "-z"], { input: "", reject: false })).failed;

test("the package lists every command and every page", () => {
  const commands = readdirSync("bin").filter((file) => file.includes("minion") && !file.endsWith(".cmd"));
  expect(Object.keys(manifest.bin).sort()).toEqual(commands.sort());
  expect(manifest.man.toSorted()).toEqual(
    readdirSync("man")
      .map((page) => `man/${page}`)
      .sort(),
  );
});

test.for(manifest.man)("groff renders %s without warnings", async (page, { skip }) => {
  skip(!hasGroff, "groff is not installed");
  const { stdout, stderr } = await execa("groff", ["-man", "-t", "-ww", "-Tutf8", page]);
  expect(stderr).toBe("");
  expect(stdout).not.toBe("");
});

test.each(Object.keys(manifest.bin))("the page of %s mentions each flag in its --help", async (command) => {
  const flagsIn = (text) => [...text.matchAll(/(?<![\w-])--?[a-zA-Z][\w-]+/g)].map(([flag]) => flag);
  const help = await run(command, ["--help"]);
  expect(help.exitCode).toBe(0);
  // The examples hold other commands' flags.
  const flags = flagsIn(help.stdout.split(/^EXAMPLES/im)[0]);
  const page = readFileSync(`man/${command}.1`, "utf8")
    .replaceAll("\\-", "-")
    .replace(/\\f[BIRP]/g, " ");
  expect(flags).not.toEqual([]);
  expect(flags.filter((flag) => !flagsIn(page).includes(flag))).toEqual([]);
});

test.each(["minion-solve", "minion-split", "minion-print"])(
  "the flags in %s --help fit a terminal",
  async (command) => {
    const { stdout } = await run(command, ["--help"]);
    const table = stdout.slice(stdout.indexOf("ARGUMENTS"), stdout.indexOf("EXAMPLES"));
    expect(table.split("\n").filter((line) => line.length > 80)).toEqual([]);
    expect(table).toMatch(command === "minion-print" ? /grid,\s+classic,\s+csv,\s+svg/ : /ldf-random,\s+srf-random/);
  },
);
