import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { golomb, pigeons, queens } from "../support/sized-models.js";
import { fromLines, needPosix, ROOT, run, shell, temporaryFile, toLines } from "./run.js";
import { ENDLESS, HOPELESS, lastOf, QUEENS, solve, start, textOf } from "./solver.js";

/** Each round of propagation moves a bound by a few of its two billion values. */
// Each pair of bounds looks for the factors of a prime, which no sum of inequalities can cut short.
const CREEPING = toLines([
  { type: "var", name: "x", shape: [1000, 2], kind: "bound", domain: [[2, 2e9]] },
  ...Array.from({ length: 1000 }, (_, i) => ({
    type: "constraint",
    name: "product",
    args: [`x[${i},0]`, `x[${i},1]`, 2 ** 31 - 1],
  })),
]);

describe("flags", () => {
  test("by default the first solution is all that is written", async () => {
    const q = [0, 4, 7, 5, 2, 6, 1, 3];
    const stdout = toLines([{ type: "solution", index: 1, values: { q }, print: [q] }]);
    expect(await solve("", QUEENS)).toMatchObject({ stdout, stderr: "", exitCode: 0 });
  });

  test.each([
    ["--all", "complete", 92],
    ["--limit 5 --check", "solved", 5],
    ["--all --limit 500", "complete", 92],
    ["--all --free --threads 2", "complete", 92],
    ["--all --var-order sdf-random --seed 4 --preprocess SAC --learn on", "complete", 92],
  ])("%s", async (flags, status, solutions) => {
    const records = fromLines((await solve(`${flags} --summary`, QUEENS)).stdout);
    expect(records.pop()).toMatchObject({ type: "summary", status, solutions });
    expect(records.map(({ index }) => index - 1)).toEqual([...Array(solutions).keys()]);
    expect((await solve(`${flags} --count`, QUEENS)).stdout).toBe(`${solutions}\n`);
  });

  test("orders and seeds decide the first solution", async () => {
    expect(lastOf(await solve("--val-order descend", QUEENS)).values.q[0]).toBe(7);
    const seeded = async (seed: number) => (await solve(`--val-order random --seed ${seed}`, ENDLESS)).stdout;
    expect(await seeded(1)).toBe(await seeded(1));
    expect(await seeded(1)).not.toBe(await seeded(2));
  });

  test("--show allows spaces around its commas", async () => {
    const model = toLines(["a", "b", "c"].map((name) => ({ type: "var", name, kind: "bool" })));
    const { stdout } = await run("minion-solve", ["--show", "c, a"], model);
    expect(JSON.parse(stdout).values).toEqual({ c: 0, a: 0 });
  });

  test("optimising writes each improvement, with the names that --show asks for", async () => {
    const records = fromLines((await solve("--summary --show d", toLines(golomb(5)))).stdout);
    expect(records.pop()).toMatchObject({ status: "optimal", objective: 11, bound: 11 });
    expect(records.map(({ objective }) => objective)).toEqual([12, 11]);
    expect(Object.keys(records[0].values)).toEqual(["d"]);
  });

  test.each([
    "--al",
    "--limit 0",
    "--limit",
    "--time-limit soon",
    "--node-limit 1.5",
    "--gap 5",
    "--threads 0",
    "--threads 5000",
    "--learn maybe",
    "--show nobody",
    "--checkpoint-interval 1",
    "no-such-file",
  ])("%s is refused in one line", async (flags) => {
    const stderr = expect.stringMatching(/^minion-solve: .*\n$/);
    expect(await solve(flags, QUEENS)).toMatchObject({ exitCode: 2, stdout: "", stderr });
  });
});

describe("input", () => {
  test.each([
    [
      "pretty-printed records",
      queens(8)
        .map((record) => JSON.stringify(record, null, 2))
        .join("\n"),
    ],
    ["one array", JSON.stringify(queens(8), null, 1)],
    ["a byte-order mark, CRLF and blank lines", `\uFEFF${QUEENS.replaceAll("\n", "\r\n\r\n")}`],
  ])("takes %s", async (_, input) => {
    expect((await solve("--all --count", input)).stdout).toBe("92\n");
  });

  test.each([
    ["cut off", `{"type":"model","ir":1}\n${QUEENS}`],
    ["empty", ""],
    ["minion-parse", "MINION 3\n**EOF**\n"],
    ["unknown variable", `${QUEENS}{"type":"constraint","name":"eq","args":["z",1]}\n`],
  ])("says %s, with a place, and solves nothing", async (reason, input) => {
    const stderr = expect.stringMatching(new RegExp(`^<stdin>:\\d+:\\d+: .*${reason}`));
    expect(await solve("--count", input)).toMatchObject({ exitCode: 2, stdout: "", stderr });
  });
});

describe("ends", () => {
  test("no solution is exit 1", async () => {
    const expected = { exitCode: 1, stdout: "", stderr: "minion-solve: no solution\n" };
    expect(await solve("", toLines(pigeons(4)))).toMatchObject(expected);
  });

  test("a node limit is exit 3, after what was found", async () => {
    const result = await solve("--all --node-limit 100 --summary", ENDLESS);
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining("stopped") });
    expect(lastOf(result)).toMatchObject({
      status: "stopped",
      nodes: 100,
      solutions: fromLines(result.stdout).length - 1,
    });
  });

  test("a stopped optimisation gives its best value and a bound", async () => {
    const result = await solve("--node-limit 30 --summary", toLines(golomb(8)));
    const [best, { objective, bound }] = fromLines(result.stdout).slice(-2);
    // The optimum is 34.
    expect([objective, bound <= 34]).toEqual([best.objective, true]);
    expect(result.stderr).toContain(`best ${objective}, bound ${bound}\n`);
  });

  test("a gap is exit 3, once the bound is that near", async () => {
    const result = await solve("--gap 80% --summary --free", toLines(golomb(12)));
    const { status, objective, bound } = lastOf(result);
    expect([result.exitCode, status, bound >= 0.2 * objective]).toEqual([3, "stopped", true]);
  });

  test.each([
    ["search on threads", "--threads 2", HOPELESS],
    ["preprocessing", "--preprocess SSAC", HOPELESS],
    ["one long propagation", "", CREEPING],
  ])("a time limit covers %s", async (_, flags, input) => {
    const result = await solve(`--time-limit 0.4 --summary ${flags}`, input);
    expect([result.exitCode, lastOf(result).status]).toEqual([3, "stopped"]);
  });

  test("a time limit covers input that never ends", async () => {
    const child = execa(join(ROOT, "bin/minion-solve"), ["--count", "--time-limit", "0.2"], { reject: false });
    child.stdin.write(QUEENS);
    expect(await child).toMatchObject({ exitCode: 3, stdout: expect.stringMatching(/^{.*"stopped".*}$/) });
  });

  test.each(["--threads 1", "--threads 3"])("a closed pipe ends the search quietly under %s", async (flags) => {
    const result = await shell(`minion-solve --all ${flags} | head -n 200000 | wc -l`, ENDLESS);
    expect([result.stdout.trim(), result.stderr, result.exitCode]).toEqual(["200000", "", 0]);
  });

  test.runIf(process.platform === "linux")("so it does while nothing is being written", async () => {
    expect(await shell("minion-solve --threads 2 | sleep 0.5", HOPELESS)).toMatchObject({ stderr: "", exitCode: 0 });
  });

  test.runIf(existsSync("/dev/full")).each(["--all", "--count"])("a full disk is exit 2 under %s", async (flags) => {
    const stderr = expect.stringContaining("no space left");
    expect(await shell(`minion-solve ${flags} > /dev/full`, ENDLESS)).toMatchObject({ exitCode: 2, stderr });
  });

  test("a reader that sleeps holds the search back", async () => {
    const result = await shell(
      "minion-solve --all --summary --threads 2 --time-limit 1.5 | (sleep 2; tail -1)",
      ENDLESS,
    );
    expect(lastOf(result).solutions).toBeLessThan(2000);
  });

  test.each(["SIGINT", "SIGTERM"] as const)("%s ends it by that signal, after whole lines", async (signal) => {
    needPosix("signals");
    const child = start("--all --summary --threads 2", toLines(queens(15)));
    await once(child.stdout, "readable");
    child.kill(signal);
    const records = fromLines(await textOf(child.stdout));
    expect(records.pop()).toMatchObject({ status: "stopped", solutions: records.length });
    expect((await child).signal).toBe(signal);
  });

  test("a signal ends it even if nobody reads", async () => {
    needPosix("signals");
    const child = start("--all", ENDLESS);
    await once(child.stdout, "readable");
    await sleep(200);
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
  });
});

describe("threads", () => {
  const preloading = (code: string) => `NODE_OPTIONS='--require ${temporaryFile("preload.cjs", code)}'`;

  test.each(["process.exit(0)", "{ throw new Error('out of order'); }"])(
    "a worker that dies by %s is exit 70",
    async (death) => {
      const code = `if (!require("node:worker_threads").isMainThread) setTimeout(() => ${death}, 300);`;
      const result = await shell(`${preloading(code)} minion-solve --all --count --threads 2`, HOPELESS);
      expect(result).toMatchObject({ exitCode: 70, stdout: "", stderr: expect.stringContaining("thread died") });
    },
  );

  test.each([
    ["cannot start", `threads.Worker = function () { throw new Error("EAGAIN"); };`],
    ["has no memory for the model", "if (!threads.isMainThread) new ArrayBuffer(2 ** 52);"],
  ])("a worker that %s is done without", async (_, fault) => {
    const code = `const threads = require("node:worker_threads"); ${fault}`;
    const result = await shell(`${preloading(code)} minion-solve --threads 2 --time-limit 1`, HOPELESS);
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringMatching(/^minion-solve: stopped.*\n$/) });
  });

  test.runIf(process.platform === "linux").for([
    [1_000_000, ""],
    [1_200_000, "--threads 8"],
  ])("under ulimit -v %i they do not break a run '%s'", async ([limit, flags], { skip }) => {
    skip((await shell(`ulimit -v ${limit}; node -e 0`)).failed, "this Node does not start under that limit");
    const result = await shell(`ulimit -v ${limit}; minion-solve --time-limit 1.2 ${flags}`, HOPELESS);
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringMatching(/^minion-solve: stopped.*\n$/) });
  });

  test("on macOS, a full file cache does not keep them from starting", async () => {
    const mac = `Object.defineProperty(process, "platform", { value: "darwin" });
      Object.assign(require("node:os"), { freemem: () => 2 ** 20, availableParallelism: () => 2 });
      const fs = require("node:fs"), { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => readFileSync(path.replace(/^.proc/, "/none"), ...rest);
      require("${ROOT}test/support/until-thread-works.cjs");`;
    expect((await shell(`${preloading(mac)} minion-solve --time-limit 60`, HOPELESS)).stdout).toBe(
      "a thread is at work\n",
    );
  });

  test("a short run does not load them", async () => {
    const code = `process.on("exit", () => console.error(process.moduleLoadList.includes("NativeModule worker_threads")));`;
    expect((await shell(`${preloading(code)} minion-solve`, QUEENS)).stderr).toBe("false\n");
    expect((await shell(`${preloading(code)} minion-solve --all --time-limit 3`, HOPELESS)).stderr).toContain("true");
  });
});

test("a long run shows its progress on a terminal and then erases it, but not in a pipe", async ({ skip }) => {
  if ((await shell("script --version")).exitCode !== 0) skip("needs script from util-linux");
  const command = `minion-solve --time-limit 2.5 --count --threads 1 ${temporaryFile("m.ir", toLines(golomb(14)))}`;
  const [shown, piped] = await Promise.all([shell(`TERM=xterm script -qc '${command}' /dev/null`), shell(command)]);
  expect(shown.stdout).toMatch(
    /0:0\d {2}\S+ nodes\/s {2}\d+ solutions? {2}best \d+ {2}bound \d+ {2}about [\d.]+% done/,
  );
  expect(shown.stdout).toContain(`\r\x1b[K`);
  expect(piped.stderr).toMatch(/^minion-solve: stopped.*\n$/);
});

test("the progress line suggests --free once nothing has been found for long", async ({ skip }) => {
  if ((await shell("script --version")).exitCode !== 0) skip("needs script from util-linux");
  const fastClock = temporaryFile(
    "clock.cjs",
    "const { now } = Date, start = now(); Date.now = () => start + 50 * (now() - start);",
  );
  const command = `node -r ${fastClock} bin/minion-solve --threads 1 --learn off ${temporaryFile("m.ir", HOPELESS)}`;
  const terminal = execa("script", ["-qfc", `exec ${command}`, "/dev/null"], { env: { TERM: "xterm" }, reject: false });
  terminal.stdout.on("data", (text) => String(text).includes("try --free") && terminal.kill("SIGKILL"));
  expect((await terminal).stdout).toContain("try --free");
});
