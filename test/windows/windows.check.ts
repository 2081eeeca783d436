import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, win32 } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import manifest from "../../package.json";
import { fromLines, run, shell, toLines } from "../cli/run.js";
import { ENDLESS, HOPELESS, QUEENS, solve, until } from "../cli/solver.js";
import { QUEENS_COUNTS, queens } from "../support/sized-models.js";
import { folder, install, onLinux, TOOLKIT, uninstall } from "./wine.js";

vi.setConfig({ testTimeout: 120_000 });
beforeAll(install);
afterAll(uninstall);

const example = (name) => `"${TOOLKIT}\\examples\\${name}"`;
const success = (stdout) => ({ exitCode: 0, stdout, stderr: "" });
const SAVING = "--all --checkpoint state --output out m.ir";

describe("commands", () => {
  test("the pipeline of npm start runs in cmd.exe, and prints what it does here", async () => {
    const { cmd } = folder();
    const { stdout: design } = await shell(manifest.scripts.start);
    expect(design).toMatch(/^([01]( [01]){6}\n){7}$/);
    expect(await cmd(`cd "${TOOLKIT}"`, manifest.scripts.start)).toEqual(success(design));
  });

  test("they are on the PATH, and keep their exit statuses", async () => {
    const { cmd } = folder({ "m.ir": HOPELESS });
    expect(await cmd(`cmd /c minion -findallsols -noprintsols ${example("queens.minion")}`)).toEqual(
      success(expect.stringContaining("Solutions Found: 92\n")),
    );
    expect(await cmd("cmd /c minion-solve --node-limit 5 m.ir")).toMatchObject({ exitCode: 3 });
  });

  test("they work through real pipes, and write the same bytes as here", async () => {
    const { cmd, read } = folder({ "m.ir": QUEENS });
    const stages = "minion-dump m.ir + minion-parse + minion-solve --all --show all + minion-check m.ir";
    const verdicts = Array.from({ length: 92 }, (_, i) => ({ type: "verdict", index: i + 1, valid: true }));
    expect(await cmd(`node pipeline.cjs ${stages}`)).toEqual(success(toLines(verdicts)));
    expect(read("statuses")).toBe("0 0 0 0");
  });

  test("a reader that leaves ends the search quietly", async () => {
    const { cmd, read } = folder({ "m.ir": ENDLESS });
    expect((await cmd("node pipeline.cjs minion-solve --all m.ir + minion-print --version")).stderr).toBe("");
    expect(read("statuses")).toBe("0 0");
  });

  test("NUL is no file", async () => {
    const { cmd, path } = folder({ "m.ir": QUEENS });
    expect(await cmd("cmd /c minion-solve --output NUL m.ir")).toEqual(success(""));
    expect(readdirSync(path)).not.toContain("NUL");
  });

  test("a message in a console keeps its accents", async () => {
    expect((await folder().inConsole("minion-parse modèle")).stdout).toContain("modèle");
  });

  test("a command that starts again with more memory gets the rest of its piped model", async () => {
    const full = "process.memoryUsage = () => ({ heapUsed: 2 ** 40, arrayBuffers: 0 });";
    const note = 'require("fs").appendFileSync("started", "x");';
    const padding = toLines(Array(30_000).fill({ type: "constraint", name: "ineq", args: ["q[0]", "q[1]", 8] }));
    const { cmd, read } = folder({
      "m.ir": QUEENS + padding,
      "full.cjs": `if (process.argv[1].endsWith("minion-solve")) { ${full} ${note} }`,
    });
    const pipeline = "node pipeline.cjs minion-flatten m.ir + minion-solve --all --count";
    expect(await cmd("set NODE_OPTIONS=--require ./full.cjs", pipeline)).toEqual(success("92\n"));
    expect(read("started")).toBe("xx");
  });

  test("the launcher that MiniZinc finds solves a model, and passes on a failure", async () => {
    const solvers = `${TOOLKIT}\\share\\minizinc\\solvers`;
    const { executable } = JSON.parse(readFileSync(onLinux(`${solvers}\\minion.msc`), "utf8"));
    // MiniZinc adds each ending in PATHEXT, quotes every word, and doubles every backslash.
    const launch = (...args) =>
      `cmd /c "${[`${win32.join(solvers, executable)}.cmd`, ...args].map((word) => JSON.stringify(word)).join(" ")}"`;
    const { cmd } = folder();
    const { stdout } = await run("fzn-minion", ["-a", "examples/knapsack.fzn"]);
    expect(stdout).toContain("value = 15;");
    expect(await cmd(launch("-a", `${TOOLKIT}\\examples\\knapsack.fzn`))).toEqual(success(stdout));
    expect(await cmd(launch("missing.fzn"))).toMatchObject({ exitCode: 2 });
  });
});

describe("threads", () => {
  test("two give the solutions of one, in order", async () => {
    const model = toLines(queens(11));
    const { stdout } = await solve("--all --threads 1", model);
    expect(fromLines(stdout)).toHaveLength(QUEENS_COUNTS[11]);
    expect(await folder({ "m.ir": model }).cmd("cmd /c minion-solve --all --threads 2 m.ir")).toEqual(success(stdout));
  });

  test.each(["cmd /c minion-solve --threads 2 m.ir", "node library.cjs"])(
    "the second gets work in: %s",
    async (line) => {
      const { cmd } = folder({
        "m.ir": HOPELESS,
        "library.cjs": `const { count, parse } = require(process.env.TOOLKIT);
        parse("MINION 3 **VARIABLES** BOOL x[60] **EOF**").then((model) => count(model, { threads: 2 }));`,
      });
      const preload = "set NODE_OPTIONS=--require ./until-thread-works.cjs";
      expect(await cmd(preload, line)).toEqual(success("a thread is at work\n"));
    },
  );
});

describe("--checkpoint and --output", () => {
  test("a resumed run cuts the file back, and ends with the bytes of an unbroken one", async () => {
    const { cmd, read } = folder({ "m.ir": QUEENS });
    const strictly = "set NODE_OPTIONS=--require ./strict-truncate.cjs";
    const stopped = await cmd(strictly, `cmd /c minion-solve ${SAVING} --summary --node-limit 200`);
    expect(stopped.exitCode).toBe(3);
    expect(JSON.parse(read("state")).solutions).toBeGreaterThan(0);
    expect(await cmd(strictly, `cmd /c minion-solve ${SAVING}`)).toEqual(success(""));
    expect(read("out")).toBe((await solve("--all", QUEENS)).stdout);
  });

  test("a second run is refused and a reader is not, until the first is killed", async () => {
    const { cmd, read, path } = folder({ "m.ir": HOPELESS, "other.ir": QUEENS });
    const first = cmd(`node pipeline.cjs minion-solve --threads 1 ${SAVING}`);
    await until(() => read("state") !== "");
    const refusal = { exitCode: 2, stderr: expect.stringContaining("in use by another run") };
    expect(await cmd("cmd /c minion-solve --checkpoint state --node-limit 5 m.ir")).toMatchObject(refusal);
    expect(await cmd("cmd /c minion-solve --output OUT other.ir")).toMatchObject(refusal);
    expect(await cmd(`node -p "fs.readFileSync('out').length"`)).toEqual(success("0\n"));
    await cmd(`taskkill /f /pid ${read("pids")}`);
    expect((await first).stderr).toBe("");
    expect(await cmd(`cmd /c minion-solve ${SAVING} --node-limit 5`)).toMatchObject({ exitCode: 3 });
    expect(readdirSync(path).filter((name) => /\.(lock|tmp)$/.test(name))).toEqual([]);
  });

  test("a save waits for a program that has the checkpoint open", async () => {
    const { cmd, read, path } = folder({
      "m.ir": QUEENS,
      state: "",
      "reader.cjs": `const fs = require("node:fs");
        fs.openSync("state", "r");
        fs.writeFileSync("reading", "");
        setInterval(() => fs.existsSync("state.new.tmp") && setTimeout(process.exit, 300), 10);`,
    });
    const reader = cmd("node reader.cjs");
    await until(() => existsSync(join(path, "reading")));
    expect(await cmd(`cmd /c minion-solve ${SAVING}`)).toEqual(success(""));
    expect(JSON.parse(read("state")).solutions).toBe(92);
    await reader;
  });

  test("after an abrupt end, >> leaves a broken line by itself", async () => {
    const { cmd, read } = folder({ "m.ir": QUEENS, out: '{"type":"solu' });
    const abruptly = `node -e "fs.writeFileSync('state', JSON.stringify({ ...JSON.parse(fs.readFileSync('state')), writing: true }))"`;
    const command = "cmd /c minion-solve --all --checkpoint state m.ir";
    await cmd(`${command} --node-limit 1`, abruptly, `${command} >> out`);
    expect(read("out")).toBe(`{"type":"solu\n${(await solve("--all", QUEENS)).stdout}`);
  });

  test.each([
    ["alone", {}],
    ["under a supervisor", { NODE_OPTIONS: "--max-old-space-size=256" }],
  ])("Ctrl-C makes a last save, and does not read as no solution: %s", async (_, env) => {
    const { inConsole, read, path } = folder({ "m.ir": ENDLESS });
    const terminal = inConsole(`minion-solve --threads 1 --checkpoint-interval 999 ${SAVING}`, env);
    await until(() => read("out") !== "" || existsSync(join(path, "statuses")));
    terminal.stdin.write("\x03");
    await terminal;
    expect(read("statuses")).toBe("130");
    expect(JSON.parse(read("state")).solutions).toBe(read("out").split("\n").length - 1);
  });
});

test("the build replaces a file that some program has open", async () => {
  const { cmd, read } = folder({
    "replace-file.mjs": readFileSync("scripts/replace-file.js", "utf8"),
    "build.mjs": `import { openSync } from "node:fs";
      import { replaceFile } from "./replace-file.mjs";
      openSync("bundle", "r");
      replaceFile("bundle", "new");`,
    bundle: "older",
  });
  expect(await cmd("node build.mjs")).toEqual(success(""));
  expect(read("bundle")).toBe("new");
});
