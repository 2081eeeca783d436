import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { switchHelp, UNSUPPORTED } from "../../src/cli/arguments/classic-switches.js";
import { needPosix, ROOT, run, shell, temporaryFile } from "../cli/run.js";
import { bareLines, best, endless, impossible, minion, queens, scratch, small } from "./models.js";

test("run bare, it shows help", async () => {
  const { stdout, exitCode } = await run("minion");
  expect([stdout.includes("-findallsols"), exitCode]).toEqual([true, 0]);
});

test("the man page names every switch, supported or not", () => {
  const page = readFileSync(join(ROOT, "man/minion.1"), "utf8").replaceAll("\\-", "-");
  const names = [...switchHelp().map((line) => line.trim().split(" ")[0]), ...UNSUPPORTED];
  expect(names.filter((name) => !new RegExp(`${name}(?![\\w-])`).test(page))).toEqual([]);
});

test.each([
  [["-findalsols"], 'unknown switch "-findalsols"; did you mean "-findallsols"?'],
  [["-Xgraph"], "-Xgraph is not supported"],
  [["-sollimit"], "-sollimit needs a value"],
  [["-sollimit", "0"], "-sollimit takes a whole number of 1 or more"],
  [["-timelimit", "-1"], "-timelimit takes a number of seconds"],
  [["-valorder", "up"], "-valorder takes one of"],
  [["-check=1"], "-check takes no value"],
  [["other.minion"], "only one file"],
  [["-solsout", "/no/such/folder/file"], "cannot write /no/such/folder/file"],
])("%j is refused", async (switches, message) => {
  const { stdout, stderr, exitCode } = await minion(small(), ...switches);
  expect(stderr).toContain(`minion: ${message}`);
  expect([stdout.includes("Sol"), exitCode]).toEqual([false, 1]);
});

test("a cut-off file gives no solution and no summary", async () => {
  const { stdout, stderr, exitCode } = await minion(small().replace("**EOF**", ""));
  expect(stderr).toMatch(/^<stdin>:\d+:\d+: /);
  expect([stdout.includes("Sol"), exitCode]).toEqual([false, 1]);
});

test.skipIf(!existsSync("/dev/full"))("a full disk is an error", async () => {
  const { stderr, exitCode } = await minion(small(), "-solsout", "/dev/full");
  expect([stderr, exitCode]).toEqual(["minion: cannot write /dev/full: no space left on device\n", 1]);
});

test("the file can be a named pipe", async () => {
  const file = temporaryFile("m.minion", small());
  const { stdout } = await shell(`mkfifo ${file}.pipe; cat ${file} > ${file}.pipe & minion ${file}.pipe`);
  expect(stdout).toContain("Sol: 1 2 \n");
});

test.each([["-varorder", "sdf"], ["-varorder", "=", "sdf"], ["-varorder=sdf"]])(
  "-varorder can be written three ways (%#)",
  async (...words) => {
    const model = "MINION 3 **VARIABLES** DISCRETE x {0..2} BOOL b **SEARCH** PRINT [[x,b]] **EOF**";
    expect(await bareLines(model, ...words, "-sollimit", "2")).toEqual(["0 0 ", "1 0 "]);
  },
);

test("-nodelimit stops on reaching the node", async () => {
  const summary = async (limit) => (await minion(small(), "-nodelimit", limit)).stdout.split("Total Nodes: ")[1];
  expect(await summary("4")).toBe("4\nSolutions Found: 0\n");
  expect(await summary("5")).toBe("4\nProblem solvable?: yes\nSolutions Found: 1\n");
});

/** Solvable, but not before its preprocessing is over, which takes minutes. */
const slowToStart = [queens(40), "-preprocess", "SSAC"];

test.each(["-timelimit", "-cpulimit"])("%s gives no verdict before search has one", async (limit) => {
  expect((await minion(...slowToStart, limit, "0.3")).stdout).toMatch(/Total Nodes: 0\nSolutions Found: 0\n$/);
});

test.each(["SIGINT", "SIGTERM"])("%s gives no verdict before search has one", async (signal) => {
  needPosix("signals");
  const [input, ...switches] = slowToStart;
  const child = execa(join(ROOT, "bin/minion"), [...switches, "--"], { input, reject: false });
  child.stdout.on("data", (text) => String(text).includes("Parsing Time") && child.kill(signal));
  expect((await child).stdout).toMatch(/Total Nodes: 0\nSolutions Found: 0$/);
});

test("a refutation within the limits is a verdict", async () => {
  expect((await minion(queens(3), "-nodelimit", "50", "-timelimit", "50")).stdout).toContain("Problem solvable?: no\n");
});

test("-sollimit holds when optimising, and whatever -findallsols says", async () => {
  expect((await minion(best, "-sollimit", "1")).stdout).toContain("Solutions Found: 1\n");
  expect((await minion(small(), "-sollimit", "3", "-findallsols")).stdout).toContain("Solutions Found: 3\n");
});

test("a time limit is reported, even if the file never ends", async () => {
  const child = execa(join(ROOT, "bin/minion"), ["-timelimit", "0.2", "--"], { stdin: "pipe" });
  child.stdin.write("MINION 3\n");
  expect((await child).stdout).toMatch(/Time out\.\nSolve Time.*Total Nodes: 0\nSolutions Found: 0$/s);
});

test("a seed repeats a random run", async () => {
  const order = (seed) => bareLines(queens(6), "-findallsols", "-randomiseorder", "-randomseed", seed);
  const [first, again, ...others] = await Promise.all(["1", "1", "2", "3"].map(order));
  expect(again).toEqual(first);
  expect(others).not.toEqual([first, first]);
});

test.each([
  "-sac-root",
  "-ssac-root",
  "-prop-node SAC",
  "-restarts",
  "-parallel -cores 2",
  "-check",
  "-valorder random",
])("%s keeps the solutions", async (switches) => {
  const lines = await bareLines(queens(6), "-findallsols", ...switches.split(" "));
  expect(lines.sort()).toEqual(["2 4 6 1 3 5 ", "3 6 2 5 1 4 ", "4 1 5 2 6 3 ", "5 3 1 6 4 2 "]);
});

test("-sac-root reports what it removed", async () => {
  expect((await minion(queens(4), "-sac-root")).stdout).toContain("SAC Removed 8 literals\n");
});

test.each([queens(7), queens(6, "MAXIMISING [q[2],q[4]]"), queens(6, "VARORDER SDF [q]"), best])(
  "-fullprop gives the same tree (%#)",
  async (model) => {
    const tree = await bareLines(model, "-findallsols", "-dumptree");
    expect(tree.length).toBeGreaterThan(20);
    expect(await bareLines(model, "-findallsols", "-dumptree", "-fullprop")).toEqual(tree);
  },
);

test.each([
  ["SOLCOUNT 4", small(), ""],
  ["SOLCOUNT 5", small(), "<stdin>:1: #TEST SOLCOUNT failed: the number of solutions is 4, not 5"],
  ["CHECKONESOL 1 2", small(), ""],
  ["CHECKONESOL 1 2 1 0 -3", small(), ""],
  ["CHECKONESOL 1 3", small(), 'the values are "1 2 1 0 -3", not "1 3"'],
  ["CHECKONESOL", impossible, "there is no solution"],
  ["NOSOLS", impossible, ""],
  ["NOSOLS", small(), "the number of solutions is 1, not 0"],
  ["NODECOUNT 4", small(), ""],
  ["SOLCOUNT many", small(), '"many" is not an integer'],
  ["OTHER", small(), "has no #TEST line"],
])("-test with #TEST %s (%#)", async (line, model, message) => {
  const { stderr, exitCode } = await minion(`#TEST ${line}\n${model}`, "-test");
  expect(stderr).toContain(message);
  expect(exitCode).toBe(message ? 1 : 0);
});

test.each([
  ["SIGINT", { exitCode: 0, stderr: "minion: interrupted" }],
  ["SIGTERM", { signal: "SIGTERM", stderr: "" }],
])("%s ends search with its summary and statistics", async (signal, ending) => {
  needPosix("signals");
  const table = scratch();
  const switches = ["-findallsols", "-noprintsols", "-jsontableout", table, "--"];
  const child = execa(join(ROOT, "bin/minion"), switches, { input: endless, reject: false });
  let seen = "";
  child.stdout.on("data", (text) => {
    if (!seen.includes("Preprocess Time") && (seen + text).includes("Preprocess Time")) child.kill(signal);
    seen += text;
  });
  expect(await child).toMatchObject(ending);
  expect(seen).toMatch(/Solutions Found: \d+\n$/);
  expect(JSON.parse(readFileSync(table, "utf8")).TimeOut).toBe("1");
});

test("a closed pipe ends the search quietly", async () => {
  const { stdout, stderr, exitCode } = await shell("minion -findallsols -printsolsonly -- | head -3 | wc -l", endless);
  expect([stdout.trim(), stderr, exitCode]).toEqual(["3", "", 0]);
});
