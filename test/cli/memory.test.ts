import { existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { fromLines, needPosix, shell, temporaryFile, toLines } from "./run.js";
import { ENDLESS, HOPELESS, QUEENS, start, until } from "./solver.js";

const SMALL_HEAP = "--max-old-space-size=32";
const HUGE = "MINION 3 **VARIABLES** BOOL x[9000000] **EOF**";

/** Has each process of a command note its heap's limit, after running `code`. */
function watched(code = "") {
  const log = temporaryFile("log");
  const note = `require("fs").appendFileSync("${log}", require("v8").getHeapStatistics().heap_size_limit + "\\n");`;
  const setting = `NODE_OPTIONS='--require ${temporaryFile("preload.cjs", note + code)}'`;
  return { setting, heaps: () => fromLines(readFileSync(log, "utf8")) };
}

describe("a command that has no memory left says so in one line", () => {
  test.each(["minion --", "minion-parse"])("%s with a small heap", async (command) => {
    const result = await shell(`NODE_OPTIONS=${SMALL_HEAP} ${command}`, HUGE);
    expect(result).toMatchObject({ exitCode: 71, stderr: expect.stringMatching(/^[\w-]+: out of memory.*\n$/) });
  });

  test.runIf(process.platform === "linux")("minion-solve under ulimit -v", async () => {
    const model = toLines([{ type: "var", name: "x", kind: "bool", shape: [20_000_000] }]);
    const result = await shell("ulimit -v 1200000; minion-solve", model);
    expect(result).toMatchObject({ exitCode: 71, stdout: "", stderr: "minion-solve: out of memory\n" });
  });
});

describe("a command starts again with a larger heap", () => {
  const LOOKS_FULL = "process.memoryUsage = () => ({ heapUsed: 2 ** 40, arrayBuffers: 0 });";
  const filler = Array.from({ length: 30_000 }, (_, i) => `# ${Math.sin(i)} ${Math.cos(i)} ${Math.tan(i)}\n`);
  const constraints = filler.map((comment, i) => (i % 100 === 0 ? `ineq(x,y,${i / 100})\n` : comment)).join("");
  const LONG = `MINION 3 **VARIABLES** DISCRETE x {0..2} BOOL y **CONSTRAINTS** ${constraints} **EOF**`;

  test.each([
    "cat FILE | minion-parse",
    "minion-parse < FILE",
    "minion-parse <(cat FILE) | tail -n +2",
    "cat FILE | minion -findallsols -printsolsonly --",
  ])("in the middle of its input, with no trace in the output of %s", async (script) => {
    const command = script.replace("FILE", temporaryFile("m.minion", LONG));
    const { setting, heaps } = watched(LOOKS_FULL);
    const { stdout } = await shell(command);
    expect(await shell(`export ${setting}; ${command}`)).toMatchObject({ stdout, stderr: "", exitCode: 0 });
    expect(heaps()).toHaveLength(2);
    expect(heaps()[1]).toBeGreaterThanOrEqual(heaps()[0]);
  });

  test("also where opening /dev/fd/N shares its offset, as on macOS", async () => {
    const sharing = `const fs = require("fs"), { openSync, closeSync } = fs;
      fs.openSync = (path, ...rest) => (path === "/dev/fd/7" ? 7 : openSync(path, ...rest));
      fs.closeSync = (descriptor) => descriptor === 7 || closeSync(descriptor);
      let looks = 0;
      process.memoryUsage = () => ({ heapUsed: looks++ && 2 ** 40, arrayBuffers: 0 });`;
    const { setting, heaps } = watched(sharing);
    const { stdout } = await shell(`${setting} minion -findallsols /dev/fd/7 7< ${temporaryFile("m.minion", LONG)}`);
    expect(stdout).toContain("Solutions Found: 3\n");
    expect(heaps()).toHaveLength(2);
  });

  test("also in the middle of gzip data", async () => {
    const { setting, heaps } = watched(LOOKS_FULL);
    const { stdout } = await shell(`${setting} minion -findallsols --`, gzipSync(LONG, { level: 0 }));
    expect(stdout.match(/^(Using seed|Solutions Found: 3)/gm)).toHaveLength(2);
    expect(heaps()).toHaveLength(2);
  });

  test("for a short text that makes a large model, but not for a small model", async () => {
    const wide = { type: "var", name: "x", kind: "bool", shape: [10_000] };
    for (const [count, processes] of [
      [3000, 2],
      [3, 1],
    ]) {
      const model = temporaryFile(
        "m.ir",
        toLines([wide, ...Array(count).fill({ type: "constraint", name: "or", args: ["x"] })]),
      );
      const solution = toLines([{ type: "solution", values: { x: Array(10_000).fill(0) } }]);
      const { setting, heaps } = watched();
      const result = await shell(`${setting} minion-check <(cat ${model})`, solution);
      expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("solution 1 is wrong") });
      expect(heaps()).toHaveLength(processes);
    }
  });
});

describe("a supervised command", () => {
  const env = { NODE_OPTIONS: "--max-old-space-size=256" };

  test("keeps its exit status and messages", async () => {
    const result = await shell(`NODE_OPTIONS=${env.NODE_OPTIONS} minion-solve --all --count --node-limit 5`, QUEENS);
    expect(result).toMatchObject({
      exitCode: 3,
      stdout: "0\n",
      stderr: expect.stringMatching(/^minion-solve: stopped/),
    });
  });

  test("saves on SIGTERM, and dies of it", async () => {
    needPosix("signals");
    const [state, out] = [temporaryFile("state"), temporaryFile("out")];
    const child = start(`--all --checkpoint ${state} --output ${out}`, ENDLESS, env);
    await until(() => readFileSync(out).length > 0);
    child.kill("SIGTERM");
    expect((await child).signal).toBe("SIGTERM");
    expect(JSON.parse(readFileSync(state, "utf8")).solutions).toBe(fromLines(readFileSync(out, "utf8")).length);
  });

  test("does not outlive its supervisor", async () => {
    const state = temporaryFile("state");
    const child = start(`--threads 1 --checkpoint ${state}`, HOPELESS, env);
    await until(() => existsSync(`${state}.lock`));
    child.kill("SIGKILL");
    // Its output closes only when both processes have gone.
    expect((await child).signal).toBe("SIGKILL");
    expect((await shell(`minion-solve --node-limit 1 --checkpoint ${state}`, HOPELESS)).exitCode).toBe(3);
  });
});
