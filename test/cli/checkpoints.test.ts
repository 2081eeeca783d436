import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/search/random.js";
import { cases, IS_LONG } from "../support/length.js";
import { bits, golomb, QUEENS_COUNTS, queens } from "../support/sized-models.js";
import { fromLines, needPosix, ROOT, shell, temporaryFile, toLines } from "./run.js";
import { ENDLESS, HOPELESS, QUEENS, solve, start, textOf, until } from "./solver.js";

/** The files of one long run, in a folder of their own. */
function job(model: string) {
  const input = temporaryFile("m.ir", model);
  const [state, out] = ["state", "out"].map((name) => join(dirname(input), name));
  const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
  return {
    input,
    state,
    out,
    flags: `--all --checkpoint ${state} --output ${out} ${input}`,
    saved: () => JSON.parse(read(state) || "{}"),
    written: () => read(out),
    whole: async (flags = "--all") => (await solve(flags, model)).stdout,
  };
}

describe("checkpoints", () => {
  test.each([
    ["--all", QUEENS],
    ["--limit 50", QUEENS],
    ["", toLines(golomb(7))],
  ])("runs that stop and resume write what one would, under '%s'", async (flags, model) => {
    const command = `${flags} --node-limit 90 --checkpoint ${temporaryFile("state")}`;
    const stages = [await solve(command, model)];
    while (stages.at(-1)?.exitCode === 3) stages.push(await solve(command, model));
    const whole = (await solve(flags, model)).stdout;
    expect(stages.length).toBeGreaterThan(1);
    expect(stages.map(({ stdout }) => stdout).join("")).toBe(whole);
    expect(await solve(command, model)).toMatchObject({
      exitCode: 0,
      stdout: "",
      stderr: expect.stringContaining("no further"),
    });
    expect((await solve(`${command} --count`, model)).stdout).toBe(`${fromLines(whole).length}\n`);
  });

  test.runIf(IS_LONG).each(["SIGTERM", "SIGKILL"] as const)(
    "after %s among threads, nothing is lost",
    async (signal) => {
      needPosix("signals");
      const model = toLines(queens(11));
      const file = temporaryFile("state");
      const saved = () => JSON.parse(readFileSync(file, "utf8") || "{}");
      const child = start(`--all --threads 2 --learn off --checkpoint ${file} --checkpoint-interval 0.02`, model);
      const written = textOf(child.stdout);
      await until(() => saved().solutions > 500);
      child.kill(signal);
      const lines = (await written).split("\n").slice(0, -1);
      await child;
      const { solutions } = saved();
      expect(solutions).toBeLessThan(QUEENS_COUNTS[11]);
      if (signal === "SIGTERM") expect(lines.length).toBe(solutions);
      const rest = (await solve(`--all --checkpoint ${file}`, model)).stdout;
      expect(`${lines.slice(0, solutions).join("\n")}\n${rest}`).toBe((await solve("--all", model)).stdout);
    },
  );

  test("a stored checkpoint is still read, flattened model or not", async () => {
    const file = temporaryFile("state", readFileSync(join(ROOT, "test/fixtures/stored/checkpoint-1.ndjson")));
    const model = "test/fixtures/stored/model.ir";
    const resumed = await shell(`minion-flatten ${model} | minion-solve --all --checkpoint ${file}`);
    const whole = fromLines((await solve(`--all ${model}`, "")).stdout);
    expect(fromLines(resumed.stdout)).toEqual(whole.slice(3));
  });

  test("a file that is not this run's checkpoint is refused and kept", async () => {
    const file = temporaryFile("state");
    await solve(`--checkpoint ${file}`, QUEENS);
    for (const [path, flags, model, reason] of [
      [file, "", ENDLESS, "another model"],
      [file, "--var-order sdf", QUEENS, "another order"],
      [temporaryFile("notes", "precious"), "", QUEENS, "not a checkpoint"],
    ]) {
      const before = readFileSync(path, "utf8");
      const stderr = expect.stringContaining(reason);
      expect(await solve(`${flags} --checkpoint ${path}`, model)).toMatchObject({ exitCode: 2, stdout: "", stderr });
      expect(readFileSync(path, "utf8")).toBe(before);
    }
  });

  test("a file that cannot be written is reported before the search", async () => {
    const result = await solve(`--checkpoint ${temporaryFile("state")}.missing/state`, HOPELESS);
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("cannot write") });
  });
});

describe("--output", () => {
  test("alone, it replaces the file with what standard output would get", async () => {
    const file = temporaryFile("out", "older and longer");
    expect(await solve(`--all --count --output ${file}`, QUEENS)).toMatchObject({ stdout: "", exitCode: 0 });
    expect(readFileSync(file, "utf8")).toBe("92\n");
  });

  test.each([...Array(cases(5)).keys()])(
    "kills at the points that seed %i picks leave the file of an unbroken run",
    async (seed) => {
      const { flags, out, written, whole } = job(toLines(bits(16)));
      const expected = await whole();
      const random = new Random(seed);
      const sizeOf = () => statSync(out, { throwIfNoEntry: false })?.size ?? 0;
      const points = Array.from({ length: 6 }, () => random.below(0.9 * expected.length)).sort((a, b) => a - b);
      let deaths = 0;
      for (const point of points) {
        const child = start(`${flags} --threads ${1 + random.below(2)} --checkpoint-interval 0.005`, "");
        await until(() => sizeOf() >= point);
        child.kill(["SIGKILL", "SIGKILL", "SIGTERM"][random.below(3)]);
        if ((await child).signal) deaths++;
      }
      expect(deaths).toBeGreaterThan(0);
      expect((await solve(flags, "")).exitCode).toBe(0);
      expect(written() === expected).toBe(true);
      expect(readdirSync(dirname(out)).sort()).toEqual(["m.ir", "out", "state"]);
    },
  );

  test("so does a write error", async () => {
    const { flags, written, whole } = job(toLines(bits(12)));
    const failed = await shell(`ulimit -f 100; minion-solve ${flags} --checkpoint-interval 0.001`);
    expect(failed).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("file too large") });
    expect(await solve(flags, "")).toMatchObject({ exitCode: 0, stderr: "" });
    expect(written()).toBe(await whole());
  });

  test("a count or summary is there once, and is the last run's", async () => {
    const { flags, written } = job(QUEENS);
    await solve(`${flags} --summary --node-limit 200`, "");
    for (let i = 0; i < 2; i++) await solve(`${flags} --summary`, "");
    expect(fromLines(written()).map((it) => it.status ?? it.type)).toEqual([...Array(92).fill("solution"), "complete"]);
    const counting = job(QUEENS);
    for (const limit of [200, 9999]) await solve(`${counting.flags} --count --node-limit ${limit}`, "");
    expect(counting.written()).toBe("92\n");
  });

  test("it takes over a file that was written with >>", async () => {
    const { flags, state, out, input, written, whole } = job(QUEENS);
    await shell(`minion-solve --all --node-limit 200 --checkpoint ${state} ${input} >> ${out}`);
    appendFileSync(out, '{"type":"solu');
    await solve(flags, "");
    expect(written()).toBe(await whole());
  });

  test.each([
    ["cut short", (out) => truncateSync(out, 100), "", "does not hold the"],
    ["another file", (out) => writeFileSync(out, "precious\n".repeat(999)), "", "does not hold the"],
    ["about to be replaced by a count", () => {}, "--count", "belongs to a file of solutions"],
  ])("a file that is %s is refused and kept", async (_, damage, more, reason) => {
    const { flags, out, written, saved } = job(QUEENS);
    await solve(`${flags} --node-limit 200`, "");
    damage(out);
    const before = [written(), saved()];
    expect(await solve(`${flags} ${more}`, "")).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(reason) });
    expect([written(), saved()]).toEqual(before);
  });

  test("the model, the checkpoint and a device are refused", async () => {
    needPosix("devices");
    const { input, state } = job(QUEENS);
    for (const [path, reason] of [
      [input, "overwrite the model"],
      [state, "overwrite the checkpoint"],
      ["/dev/null", "regular file"],
    ])
      expect((await solve(`--checkpoint ${state} --output ${path} ${input}`, "")).stderr).toContain(reason);
    expect(readFileSync(input, "utf8")).toBe(QUEENS);
  });

  test("a second run on the checkpoint or the file is refused, until the first is killed", async () => {
    const { flags, state, out, saved } = job(HOPELESS);
    const first = start(`${flags} --threads 1`, "");
    await until(() => saved().type);
    for (const { exitCode, stderr } of await Promise.all([
      solve(`--checkpoint ${state}`, HOPELESS),
      solve(`--output ${out}`, QUEENS),
    ]))
      expect([exitCode, stderr]).toEqual([2, expect.stringContaining("in use by another run")]);
    first.kill("SIGKILL");
    expect((await solve(`${flags} --node-limit 5`, "")).exitCode).toBe(3);
  });

  test.runIf(process.platform === "linux").each([
    ["flock(1)", `require("node:child_process").spawnSync = () => ({ status: null, error: { code: "ENOENT" } });`],
    ["the first one's sockets", `require("node:net").Server.prototype.listen = (_, done) => done();`],
  ])("so it is without %s", async (_, lack) => {
    const { flags, out, saved } = job(HOPELESS);
    const NODE_OPTIONS = `--require ${temporaryFile("lack.cjs", lack)}`;
    const first = start(`${flags} --threads 1`, "", { NODE_OPTIONS });
    await until(() => saved().type);
    const second = () => shell(`NODE_OPTIONS='${NODE_OPTIONS}' minion-solve --output ${out}`, QUEENS);
    expect(await second()).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("in use by another run") });
    first.kill("SIGKILL");
    expect(await second()).toMatchObject({ exitCode: 0, stderr: "" });
  });

  test("on macOS, a file system without locks earns a warning", async () => {
    const lockless = `Object.defineProperty(process, "platform", { value: "darwin" });
      require("node:child_process").spawnSync = () => ({ status: null, error: new Error("no flock") });
      const fs = require("node:fs"), { openSync } = fs, errno = -require("node:os").constants.errno.EOPNOTSUPP;
      fs.openSync = (path, flags) => { if (flags & 0x20) throw { errno }; return openSync(path, flags); };`;
    const { out, written } = job(QUEENS);
    const command = `node -r ${temporaryFile("lockless.cjs", lockless)} bin/minion-solve --all --count --output ${out}`;
    expect((await shell(command, QUEENS)).stderr).toContain("not locked against a second run");
    expect(written()).toBe("92\n");
  });

  test("solutions reach the disk before the checkpoint that counts them, and then its name does", async () => {
    const { flags, input } = job(QUEENS);
    const spy = `const fs = require("node:fs"), paths = [];
      const watch = (name, note) => { const real = fs[name];
        fs[name] = (...args) => { const result = real(...args); note(args[0], result); return result; }; };
      watch("openSync", (path, descriptor) => { paths[descriptor] = path; });
      watch("fsyncSync", (descriptor) => fs.writeSync(2, "sync " + paths[descriptor] + "\\n"));
      watch("renameSync", () => fs.writeSync(2, "rename\\n"));`;
    const { stderr } = await shell(`node --require ${temporaryFile("spy.cjs", spy)} bin/minion-solve ${flags}`);
    const steps = stderr.replaceAll(dirname(input), ".").trim().split("\n");
    expect(steps.slice(-4)).toEqual(["sync ./out", "sync ./state.new.tmp", "rename", "sync ."]);
  });
});

describe("on standard output", () => {
  test("after a write error, the next run warns, and leaves the broken line by itself", async () => {
    const { state, out, input, written, whole } = job(toLines(bits(12)));
    const command = `minion-solve --all --checkpoint ${state} ${input} >> ${out}`;
    await shell(`ulimit -f 100; ${command}`);
    const before = written();
    expect(await shell(command)).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining("index 1 on may be repeated"),
    });
    expect(written()).toBe(`${before}\n${await whole()}`);
  });

  test("a signal with a stalled reader is reported by this run and the next", async () => {
    needPosix("signals");
    const { state } = job(ENDLESS);
    const child = start(`--all --checkpoint ${state}`, ENDLESS);
    const complaint = textOf(child.stderr);
    await once(child.stdout, "readable");
    await sleep(300);
    child.kill("SIGTERM");
    expect(await complaint).toContain("may repeat");
    expect((await solve(`--limit 1 --checkpoint ${state}`, ENDLESS)).stderr).toContain("may be repeated");
  });

  test("a reader that leaves with work remaining is exit 3", async () => {
    const result = await shell(`minion-solve --all --checkpoint ${job(ENDLESS).state} | head -1`, ENDLESS);
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining("reader has gone") });
  });
});

describe("signals", () => {
  test.each(["SIGINT", "SIGTERM"] as const)("a storm of %s does not skip the last checkpoint", async (signal) => {
    needPosix("signals");
    const { flags, written, saved } = job(ENDLESS);
    const child = start(flags, "");
    await until(() => saved().type && written() !== "");
    const storm = setInterval(() => child.kill(signal), 0);
    expect((await child.finally(() => clearInterval(storm))).signal).toBe(signal);
    expect(saved().solutions).toBe(fromLines(written()).length);
  });

  test("without a terminal, a whole pipeline survives a hang-up", async () => {
    const { state, out, input } = job(ENDLESS);
    const pipeline = `minion-solve --all --threads 1 --checkpoint ${state} ${input} | minion-print > ${out}`;
    // The job has a process group of its own, which gets the hang-up once both commands are at work.
    const script = `set -m; nohup sh -c '${pipeline}' < /dev/null & until [ -s ${out} ]; do sleep 0.02; done
      kill -HUP -$!; sleep 0.3; before=$(wc -c < ${out})
      for i in $(seq 500); do [ $(wc -c < ${out}) = $before ] || { echo alive; break; }; sleep 0.02; done
      kill -KILL -$!`;
    expect((await shell(script)).stdout).toBe("alive\n");
  });

  test("when its terminal closes, a run stops and saves", async ({ skip }) => {
    if ((await shell("script --version")).exitCode !== 0) skip("needs script from util-linux");
    const { flags, state, written, saved } = job(toLines(queens(15)));
    const terminal = execa("script", ["-qc", `exec ${join(ROOT, "bin/minion-solve")} ${flags}`, "/dev/null"], {
      reject: false,
    });
    await until(() => written() !== "");
    terminal.kill("SIGKILL");
    await until(() => !existsSync(`${state}.lock`));
    expect(saved().writing).toBeUndefined();
    expect(saved().solutions).toBe(fromLines(written()).length);
  });
});
