// The solver library, through the real MiniZinc. Each global must agree with MiniZinc's own decomposition of it.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { shell, temporaryFile } from "../cli/run.js";
import { hasMiniZinc } from "./compilers.js";

async function minizinc(words) {
  const { stdout, stderr, exitCode } = await shell(
    `MZN_SOLVER_PATH=share/minizinc/solvers minizinc --solver minion ${words}`,
  );
  expect(exitCode, stderr).toBe(0);
  return stdout;
}

// Models, and the predicates that they must reach the solver as. Several indices do not start at 1.
const MODELS = [
  [
    `array[0..3] of var 0..4: s; var 0..2: d; var 0..2: r; var 1..3: b;
     constraint cumulative(s, array1d(0..3, [d,2,3,2]), array1d(0..3, [2,r,1,2]), b) /\\ s[2] = 1;
     constraint disjunctive([s[1],s[3],0], [2,d,1]) /\\ disjunctive_strict([s[0],s[2]], [d,3]);`,
    "fzn_cumulative fzn_disjunctive",
  ],
  [
    `array[1..3] of var opt 0..2: s; var 1..2: n;
     constraint cumulative(s, [2,1,2], [1,1,2], 3) /\\ nvalue(n, [occurs(t) | t in s]);`,
    "fzn_cumulative",
  ],
  [
    `array[1..3] of var 0..1: x; array[1..3] of var 0..2: y; var 0..2: w;
     constraint diffn(x, y, [w,1,2], [1,2,1]) /\\ lex_less(x, y);`,
    "fzn_diffn fzn_lex_less_int",
  ],
  [
    `array[0..3] of var 0..3: c; array[5..8] of var 0..3: back; array[0..3] of var 5..8: s; array[5..8] of var 5..8: t;
     constraint circuit(c) /\\ inverse(s, back) /\\ subcircuit(t) /\\ forall(i in 0..3)(s[i] = t[c[i] + 5]);`,
    "minion_circuit minion_inverse minion_subcircuit",
  ],
  [
    `array[1..4] of var 0..3: x; var bool: b;
     constraint regular(x, 2, 0..2, array2d(1..2, 0..2, [1,2,1, 0,1,2]), 1, {2});
     constraint b = table([x[1],x[2]], [|0,1|2,2|]) /\\ table([b, x[3] > 1], [|true,true|false,false|true,false|]);`,
    "minion_regular minion_table_int_reif minion_table_bool",
  ],
  [
    `array[1..4] of var 0..3: x; array[1..2] of var 0..4: n; var 0..3: v; var 0..4: k;
     constraint global_cardinality(x, [1,3], n) /\\ count(x, v, k) /\\ all_different([v, k, max(x), n[1]]);`,
    "fzn_global_cardinality fzn_count_eq fzn_all_different_int array_int_maximum",
  ],
];

test.skipIf(!hasMiniZinc).each(MODELS)("model %# keeps its solutions", async (text, natives) => {
  const file = temporaryFile("m.mzn", `include "globals.mzn";\n${text}`);
  const solutions = async (flags) => (await minizinc(`-a --non-unique ${flags} ${file}`)).split("----------\n").sort();
  const [own, standard] = await Promise.all([solutions(`--fzn ${file}.fzn`), solutions("-G std")]);
  expect(own.length).toBeGreaterThan(3);
  expect(own).toEqual(standard);
  const flat = readFileSync(`${file}.fzn`, "utf8");
  for (const name of natives.split(" ")) expect(flat).toContain(`constraint ${name}(`);
});

test.skipIf(!hasMiniZinc)("set variables become Booleans", async () => {
  const file = temporaryFile("m.mzn", "var set of 1..3: s; constraint card(s) = 2 /\\ 2 in s;");
  expect((await minizinc(`-a ${file}`)).match(/s = .*;/g).sort()).toEqual(["s = 1..2;", "s = 2..3;"]);
});

test.skipIf(!hasMiniZinc)("a first pass with Gecode's library, which hides some of our files, compiles", async () => {
  const file = temporaryFile("m.mzn", 'include "globals.mzn"; var 1..3: a; constraint a * a = 4;');
  expect(await minizinc(`-O3 ${file}`)).toBe("a = 2;\n----------\n");
});

test.skipIf(!hasMiniZinc)("the solver's own flags reach it", async () => {
  const flags = "--learn off --preprocess SAC --check --node-limit 1";
  expect(await minizinc(`${flags} examples/job-shop.mzn`)).toBe("=====UNKNOWN=====\n");
});

test.skipIf(!hasMiniZinc)("a message names no temporary file", async () => {
  const file = temporaryFile("m.mzn", "var 1..9: a; var 1..9: b; constraint a / b > 2;");
  const { stderr } = await shell(`MZN_SOLVER_PATH=share/minizinc/solvers minizinc --solver minion ${file}`);
  expect(stderr).toMatch(/^<compiled model>:\d+:\d+: floats are not supported.*"div"/);
});

test.skipIf(!hasMiniZinc).each([
  ["alldifferent_except_0", "alldifferent_except_0(x) /\\ forall(i in 1..7)(x[i] > 0)"],
  ["global_cardinality", "global_cardinality(x, [v | v in 0..6], [0 | v in 0..6], [5 | v in 0..6])"],
])("a count that %s cannot meet takes no search", async (name, constraint) => {
  const file = temporaryFile("m.mzn", `include "${name}.mzn"; array[1..36] of var 0..6: x; constraint ${constraint};`);
  expect(await minizinc(`-s ${file}`)).toMatch(/=====UNSATISFIABLE=====.* nodes=0\n/s);
});

test.skipIf(!hasMiniZinc)("the job shop is solved to optimality", async () => {
  expect(await minizinc("examples/job-shop.mzn")).toMatch(/^makespan 21\n.*==========\n$/s);
});

test("the solver's configuration has the package's version", () => {
  expect(JSON.parse(readFileSync("share/minizinc/solvers/minion.msc", "utf8")).version).toBe(manifest.version);
});
