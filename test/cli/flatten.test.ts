import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { constraint, SAMPLE } from "../ir/streams.js";
import { fromLines, run, shell, temporaryFile, toLines } from "./run.js";

const IR = toLines(SAMPLE);
const LONG = toLines([SAMPLE[1], ...Array(20_000).fill(constraint("alldiff", "m"))]);

test("slices are expanded, and a second pass changes nothing", async () => {
  const { stdout, exitCode } = await run("minion-flatten", [], IR);
  expect(exitCode).toBe(0);
  expect(fromLines(stdout)[11]).toEqual({ ...constraint("alldiff", ["m[0,0]", "m[0,1]", "m[0,2]"]), line: 12 });
  expect((await run("minion-flatten", [], stdout)).stdout).toBe(stdout);
});

test.each([
  ["after the end", SAMPLE],
  ["in a stream without a model record", SAMPLE.slice(1, -1)],
])("a bad record %s leaves a stream that is cut off", async (_, records) => {
  const first = await run("minion-flatten", [], toLines([...records, constraint("nonsense")]));
  const second = await run("minion-flatten", [], first.stdout);
  expect([first.exitCode, second.exitCode]).toEqual([2, 2]);
  expect(second.stderr).toContain("cut off");
});

describe("what all commands share", () => {
  test("an error shows its line and a caret, and no control characters", async () => {
    const { stderr } = await run("minion-flatten", [], '{"type":"e\x1bd"}\n');
    expect(stderr.split("\n").slice(1)).toEqual(['  {"type":"e\ufffdd"}', `  ${" ".repeat(10)}^`, ""]);
    expect(stderr).toMatch(/^<stdin>:1:11: /);
  });

  test.each([
    [["--hlep"], 'unknown flag "--hlep"; did you mean "--help"?'],
    [["--version=1"], "--version takes no value"],
    [["a", "b"], 'unexpected argument "b"'],
    [["absent.ir"], "cannot read absent.ir: no such file or directory"],
    [["src"], "cannot read src: illegal operation on a directory"],
  ])("%j is bad usage", async (args, message) => {
    expect(await run("minion-flatten", args)).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: `minion-flatten: ${message}\n`,
    });
  });

  test("--help has examples and no colour, and --version a number", async () => {
    const { stdout } = await run("minion-flatten", ["--help"]);
    expect(stdout).toMatch(/USAGE minion-flatten.*EXAMPLES/s);
    expect(stdout).not.toContain("\x1b");
    expect((await run("minion-flatten", ["--version"])).stdout).toMatch(/^minion-flatten \d+\.\d+\.\d+\n$/);
  });

  test("files, redirections, named pipes and gzip read alike", async () => {
    const file = temporaryFile("m.ir.gz", gzipSync(IR));
    const { stdout } = await shell(
      `minion-flatten ${file}; minion-flatten < ${file}; minion-flatten <(cat ${file})
       mkfifo ${file}.fifo; cat ${file} > ${file}.fifo & minion-flatten ${file}.fifo`,
    );
    expect(stdout).toBe((await run("minion-flatten", ["-"], IR)).stdout.repeat(4));
  });

  test("a closed pipe ends the command quietly", async () => {
    const result = await shell(`minion-flatten ${temporaryFile("m.ir", LONG)} | head -1 | wc -l`);
    expect([result.exitCode, result.stderr, result.stdout.trim()]).toEqual([0, "", "1"]);
  });

  test.runIf(process.platform === "linux")("it does so even with nothing to write", async () => {
    // The shell keeps the named pipe open, so the input never ends.
    const fifo = `${temporaryFile("m")}.fifo`;
    const script = `mkfifo ${fifo}; exec 3<>${fifo}; echo '{"type":"end"}' >&3; timeout 4 minion-flatten ${fifo} | head -1`;
    expect(await shell(script)).toMatchObject({ exitCode: 0, stderr: "" });
  });

  test("a slow reader gets everything", async () => {
    const { stdout } = await shell(`minion-flatten ${temporaryFile("m.ir", LONG)} | (sleep 0.3; wc -l)`);
    expect(Number(stdout)).toBe(20_003);
  });

  test.runIf(existsSync("/dev/full")).each([IR, LONG].map((text) => ({ text })))(
    "a full disk is an error (%#)",
    async ({ text }) => {
      expect(await shell(`minion-flatten ${temporaryFile("m.ir", text)} > /dev/full`)).toMatchObject({
        exitCode: 2,
        stderr: "minion-flatten: cannot write standard output: no space left on device\n",
      });
    },
  );
});
