import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { ROOT, shell, temporaryFile, toLines } from "../cli/run.js";
import { ENDLESS, HOPELESS, QUEENS, solve } from "../cli/solver.js";
import { queens } from "../support/sized-models.js";

const scratch = mkdtempSync(join(tmpdir(), "minion-runtimes-"));
const THREAD_WATCH = `require("${ROOT}test/support/until-thread-works.cjs");`;
const saved = (model) => temporaryFile("m.ir", model);
const success = (stdout) => ({ exitCode: 0, stdout, stderr: "" });

vi.setConfig({ testTimeout: 60_000 });
beforeAll(() => execa("npm", ["install", "--prefix", scratch, "--no-audit", "bun@1.5.0", "deno@2.9.6"]));
afterAll(() => rmSync(scratch, { recursive: true }));

describe.each(["bun", "deno run --allow-all"])("%s", (name) => {
  const runtime = `DENO_NO_UPDATE_CHECK=1 DENO_DIR=${scratch}/deno DO_NOT_TRACK=1 ${scratch}/node_modules/.bin/${name}`;
  /** Runs a script in which `@` starts a command, or a program, under the runtime. */
  const sh = (script, input = "") => shell(script.replace(/@(?=\w)/g, "@bin/").replaceAll("@", `${runtime} `), input);
  const solveAfter = (code) =>
    temporaryFile("solve.cjs", `${code} require("${ROOT}bin/launch.js").launch("minion-solve");`);

  test.each([
    ["@minion-parse examples/queens.minion | @minion-solve | @minion-print", "0 4 7 5 2 6 1 3\n"],
    ["@minion-flatten | @minion-dump | gzip | @minion-parse | @minion-solve --all --count", "92\n"],
    ["@minion-solve --all --count <(cat)", "92\n"],
    ["@minion-split --parts 3 | wc -l", "3\n"],
    ["@minion -findallsols -noprintsols examples/queens.minion | tail -1", "Solutions Found: 92\n"],
    ["@fzn-minion examples/knapsack.fzn | grep value", "value = 15;\n"],
  ])("%s", async (script, output) => expect(await sh(script, QUEENS)).toMatchObject(success(output)));

  test("a closed pipe ends the search quietly", async () =>
    expect(await sh("@minion-solve --all | head -n 3 | wc -l", ENDLESS)).toMatchObject(success("3\n")));

  test("two threads give the solutions of one, in order", async () => {
    const model = toLines(queens(11));
    const { stdout } = await solve("--all --threads 1", model);
    expect(await sh("@minion-solve --all --threads 2 | cat", model)).toMatchObject(success(stdout));
    expect(await sh(`@${solveAfter(THREAD_WATCH)} --threads 2`, HOPELESS)).toMatchObject(
      success("a thread is at work\n"),
    );
  });

  test("a run resumes, and keeps a second one out", async () => {
    const out = temporaryFile("out");
    const command = `@minion-solve --all --checkpoint ${out}.state --output ${out}`;
    expect((await sh(`${command} --node-limit 200`, QUEENS)).exitCode).toBe(3);
    expect(await sh(`${command} && cat ${out}`, QUEENS)).toMatchObject(success((await solve("--all", QUEENS)).stdout));
    const rival = `until [ -s ${out}.2 ]; do sleep 0.05; done; @minion-solve --output ${out} ${saved(QUEENS)}`;
    const first = `@minion-solve --threads 1 --checkpoint ${out}.2 --output ${out} ${saved(HOPELESS)}`;
    const { stdout, stderr } = await sh(`${first} & ${rival}; echo $?; kill $!; wait $!; echo $?`);
    expect([stdout, stderr]).toEqual(["2\n143\n", expect.stringContaining("in use by another run")]);
  });

  test("a command that starts again with more memory gets the rest of its piped model", async () => {
    const padding = toLines(Array(30_000).fill({ type: "constraint", name: "ineq", args: ["q[0]", "q[1]", 8] }));
    const program = solveAfter(
      'process.memoryUsage = () => ({ heapUsed: 2 ** 40, arrayBuffers: 0 }); console.log("start");',
    );
    expect(await sh(`cat | @${program} --all --count`, QUEENS + padding)).toMatchObject(success("start\nstart\n92\n"));
  });

  test("the library counts, and has threads", async () => {
    const bits = (n) => `count(await parse("MINION 3 **VARIABLES** BOOL x[${n}] **EOF**"), { threads: 2 })`;
    const esm = `import { count, parse } from "${ROOT}dist/index.js"; console.log(String(await ${bits(22)}));`;
    expect(await sh(`@${temporaryFile("use.mjs", esm)}`)).toMatchObject(success(`${2 ** 22}\n`));
    const cjs = `${THREAD_WATCH} const { count, parse } = require("${ROOT}dist/index.cjs"); (async () => ${bits(60)})();`;
    expect(await sh(`@${temporaryFile("use.cjs", cjs)}`)).toMatchObject(success("a thread is at work\n"));
  });
});
