import { expect, test } from "vitest";
import { fromLines, needPosix, run, shell } from "../cli/run.js";

const PAIRS = "array [1..2] of var 1..3: xs :: output_array([0..1]); constraint int_lt(xs[1],xs[2]); solve satisfy;";
const pair = (values) => `xs = array1d(0..1, [${values}]);\n----------\n`;
const CLIMB = "var 1..3: x :: output_var; solve :: int_search([x],input_order,indomain_min,complete) maximize x;";
const step = (x) => `x = ${x};\n----------\n`;
const DONE = "==========\n";

/** One pigeon too many, with a way out that costs 1. No search proves that in a test's time. */
function pigeons(goal, count = 30) {
  const birds = Array.from({ length: count }, (_, i) => `p${i}`);
  const pairs = birds.flatMap((p, i) => birds.slice(0, i).map((q) => `constraint int_ne(${p},${q});`));
  const bounds = birds.map((p) => `constraint int_lin_le([1,-1],[${p},cost],${count - 1});`);
  const search = `:: int_search([${birds}],input_order,indomain_min,complete)`;
  const cost = `var 0..${goal === "satisfy" ? 0 : 1}: cost :: output_var;`;
  return [cost, ...birds.map((p) => `var 1..${count}: ${p};`), ...pairs, ...bounds, `solve ${search} ${goal};`].join(
    "\n",
  );
}

test.concurrent.each([
  ["", PAIRS, pair("1, 2")],
  ["-a", PAIRS, pair("1, 2") + pair("1, 3") + pair("2, 3") + DONE],
  ["-n 2 -p 2 -r -5", PAIRS, pair("1, 2") + pair("1, 3")],
  ["", CLIMB, step(3) + DONE],
  ["-i", CLIMB, step(1) + step(2) + step(3) + DONE],
  ["-f", CLIMB, step(3) + DONE],
  ["-a", "var 1..3: x :: output_var; constraint int_lt(x,1); solve satisfy;", "=====UNSATISFIABLE=====\n"],
  ["", "var 1..1: x :: output_var; solve minimize 7;", step(1) + DONE],
  [
    "",
    `var bool: b :: output_var = true; array [1..2] of var bool: m :: output_array([1..2,-1..-1]) = [b,false];
     array [1..0] of var int: e :: output_array([1..0]) = []; solve satisfy;`,
    "b = true;\nm = array2d(1..2, -1..-1, [true, false]);\ne = array1d(1..0, []);\n----------\n",
  ],
  [
    "",
    "array [1..3] of var set of int: s :: output_array([1..3]) = [1..2,{},{1,3}]; solve satisfy;",
    "s = array1d(1..3, [1..2, {}, {1,3}]);\n----------\n",
  ],
  ["-t 300", pigeons("satisfy"), "=====UNKNOWN=====\n"],
])("case %#, with flags %j", async (flags, model, output) => {
  const { stdout, stderr, exitCode } = await shell(`fzn-minion ${flags}`, model);
  expect([stdout, stderr, exitCode]).toEqual([output, "", 0]);
});

test("a variable that is searched but not shown repeats no solution", async () => {
  const model = "var 1..3: x :: output_var; var 1..9: y; solve :: int_search([x,y],input_order,indomain_min) satisfy;";
  expect((await run("fzn-minion", ["-a"], model)).stdout).toBe(step(1) + step(2) + step(3) + DONE);
  expect((await run("fzn-minion", ["-n", "2"], model)).stdout).toBe(step(1) + step(2));
});

test("a verdict on a variable without bounds states the range", async () => {
  const beyond = await run("fzn-minion", [], "var int: x; constraint int_times(65536,65536,x); solve satisfy;");
  expect(beyond.stdout).toBe("=====UNSATISFIABLE=====\n");
  expect(beyond.stderr).toContain('such as "x", were kept within ±2147483647');
  const endless = await run(
    "fzn-minion",
    [],
    "var int: x :: output_var; solve :: int_search([x],input_order,indomain_max) maximize x;",
  );
  expect(endless.stdout).toBe(step(2147483647));
});

test("an objective whose worse end is out of range is optimised, but never said to have no solution", async () => {
  const cost = (rule) => `var 0..99999: a; var 0..99999: b; var 0..9999800001: x :: output_var;
    constraint int_times(a,b,x); ${rule} solve minimize x;`;
  const best = await run("fzn-minion", [], cost("constraint set_in(a,7..infinity); constraint int_lt(a,b);"));
  expect([best.stdout, best.stderr]).toEqual([step(56) + DONE, ""]);
  const beyond = await run("fzn-minion", [], cost("constraint table_int([a,b],[99999,99999]);"));
  expect(beyond.stdout).toBe("=====UNKNOWN=====\n");
  expect(beyond.stderr).toContain("no solution has an objective of 2147483647 or better");
});

test("a signal gets the best solution so far, and no claim that it is the best", async () => {
  needPosix("signals");
  const solver = run("fzn-minion", ["-v"], pigeons("minimize cost"));
  for await (const line of solver.iterable({ from: "stderr" })) {
    if (!line.includes("objective 1")) continue;
    solver.kill("SIGINT");
    break;
  }
  const { stdout, signal } = await solver;
  expect([stdout, signal]).toEqual(["cost = 1;\n----------\n", "SIGINT"]);
});

test("statistics follow the verdict", async () => {
  const { stdout } = await run("fzn-minion", ["-s"], CLIMB);
  expect(stdout).toMatch(/==========\n%%%mzn-stat: objective=3\n(%%%mzn-stat: \w+=[\d.]+\n)+%%%mzn-stat-end\n$/);
  expect(stdout).toMatch(/ nodes=\d+\n.* solveTime=/s);
});

test("statistics count failures, and the restarts of free search alone", async () => {
  const counts = async (model, ...flags) => {
    const { stdout } = await run("fzn-minion", ["-s", ...flags], model);
    return ["failures", "restarts"].map((name) => Number(new RegExp(`${name}=(\\d+)`).exec(stdout)[1]));
  };
  // Without learning, each way to seat all but the last two pigeons fails on either seat for the next.
  expect(await counts(pigeons("satisfy", 8), "--learn", "off")).toEqual([7 * 6 * 5 * 4 * 3 * 2, 0]);
  // Free search would see at once that the seats are all alike.
  const lopsided = pigeons("satisfy").replace("solve", "constraint int_lt(p0,p1);\nsolve");
  const [failures, restarts] = await counts(lopsided, "-f", "--node-limit", "3000");
  expect(restarts).toBeGreaterThan(0);
  expect(failures).toBeGreaterThan(restarts);
});

test("bad input and bad flags get no verdict", async () => {
  const { stdout, stderr, exitCode } = await run("fzn-minion", [], "var float: f;");
  expect([stdout, exitCode]).toEqual(["", 2]);
  expect(stderr).toContain("<stdin>:1:5: floats are not supported");
  expect((await run("fzn-minion", ["-n", "many"], PAIRS)).exitCode).toBe(2);
});

test.each(["fzn-minion", "minion-solve"])("%s knows FlatZinc in JSON for what it is", async (command) => {
  const { stderr, exitCode } = await run(command, [], '{\n "variables": {},\n "solve": { "method": "satisfy" }\n}');
  expect([stderr, exitCode]).toEqual([expect.stringContaining("<stdin>:1:1: this is FlatZinc in JSON"), 2]);
});

test("the other commands work on FlatZinc", async () => {
  const solved = await shell("minion-parse examples/knapsack.fzn | minion-solve | tail -1");
  expect(fromLines(solved.stdout)[0].values).toEqual({ value: 15, take: [0, 1, 1, 1, 1] });
  const model =
    "var 1..5: x;\nconstraint int_lt(x,2);\nconstraint int_ne(x,4);\nconstraint int_lt(2,x);\nsolve satisfy;";
  const explained = fromLines((await shell("minion-parse | minion-explain", model)).stdout);
  expect(explained.filter(({ type }) => type === "constraint").map(({ line }) => line)).toEqual([2, 4]);
});
