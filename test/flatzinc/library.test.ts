// Each global of the solver library, plain, reified and half-reified, against its meaning as written here.
import { describe, expect, test } from "vitest";
import { evaluate } from "../../src/core/term.js";
import { IS_LONG } from "../support/length.js";
import { product } from "../support/oracle.js";
import { solveAll } from "../support/solve.js";
import { modelOf } from "../syntax/samples.js";
import { COMPILERS } from "./compilers.js";

const PLACES = [0, 1, 2, 3];
const DOMAINS = { u: PLACES, v: PLACES, w: PLACES, d: [-1, 0, 1, 2], n: [0, 1, 2], z: [0, 1, 5000], r: [0, 1] };
/** An optional start, which is absent in place of 3. */
const maybe = (name) => `if ${name} = 3 then <> else ${name} endif`;

const count = (values, wanted) => values.filter((value) => value === wanted).length;
const differ = (...values) => new Set(values).size === values.length;
const among = (values, ...rows) => rows.includes(values.join(""));
const apart = (a, aLength, b, bLength) => a + aLength <= b || b + bLength <= a;
const TIMES = [0, 1, 2, 3, 4];
/** Each task is a start, a length and a use. */
const peak = (...tasks) =>
  Math.max(...TIMES.map((t) => tasks.reduce((sum, [s, length, use]) => sum + (s <= t && t < s + length) * use, 0)));

// A call, the predicate that it must reach the solver as, and when it holds. Several indices do not start at 1.
// biome-ignore format: a table
const CASES = [
  ["regular([u,v,w],2,2,[|1,2|0,2|],1,{2})", "minion_regular", ({ u, v, w }) => among([u, v, w], "112", "122", "222")],
  ["regular([u,v,w],2,0..1,array2d(1..2,0..1,[1,2,0,2]),1,{2})", "minion_(regular|automaton)",
    ({ u, v, w }) => among([u, v, w], "001", "011", "111")],
  ["regular([u,v],\"1* (2|3)\")", "minion_regular", ({ u, v }) => u === 1 && v >= 2],
  ["regular_nfa([u,v,w],2,2,[|{1},{1,2}|{},{2}|],1,{2})", "minion_automaton", ({ u, v, w }) => u % 3 && v % 3 && w === 2],
  ["regular_nfa([u,v],2,0..1,array2d(1..2,0..1,[{1},{1,2},{},{}]),1,{2})", "minion_automaton", ({ u, v }) => u < 2 && v === 1],
  ["mdd([u,v],3,[1,2,2],4,[1,1,2,3],[{0},2..9,{1},{0,3}],[2,3,0,0])", "minion_automaton",
    ({ u, v }) => (u === 0 ? v === 1 : u >= 2 && v % 3 === 0)],
  ["table([u,v],[|0,1|2,2|])", "minion_table_int", ({ u, v }) => among([u, v], "01", "22")],
  ["table([u>1,v>1],[|true,false|false,false|])", "minion_table_bool", ({ v }) => v <= 1],
  ["lex_less([u,v],[w,n,0])", "fzn_lex_less_int", ({ u, v, w, n }) => u < w || (u === w && v <= n)],
  ["lex_lesseq([u,v],[w,n])", "fzn_lex_lesseq_int", ({ u, v, w, n }) => u < w || (u === w && v <= n)],
  ["lex_less([u>1,v>1],[w>1,n>1])", "fzn_lex_less_bool", ({ u, v, w, n }) => 2 * (u > 1) + (v > 1) < 2 * (w > 1) + (n > 1)],
  ["lex_lesseq([u>1,v>1],[w>1,n>1])", "fzn_lex_lesseq_bool", ({ u, v, w, n }) => 2 * (u > 1) + (v > 1) <= 2 * (w > 1) + (n > 1)],

  ["all_different([u,v,w])", "fzn_all_different_int", ({ u, v, w }) => differ(u, v, w)],
  ["alldifferent_except_0([u,v,w])", "fzn_all_different_int", ({ u, v, w }) => differ(...[u, v, w].filter(Boolean))],
  ["alldifferent_except([u,v,1000*w+z],{0,2})", "fzn_all_different_int",
    ({ u, v, w, z }) => differ(...[u, v, 1000 * w + z].filter((x) => x !== 0 && x !== 2))],
  [`all_different([${maybe("u")},${maybe("v")},w])`, "fzn_all_different_int",
    ({ u, v, w }) => differ(...[u, v].filter((x) => x !== 3), w)],
  ["global_cardinality([u,v,w],[0,2],[n,d])", "fzn_global_cardinality",
    ({ u, v, w, n, d }) => count([u, v, w], 0) === n && count([u, v, w], 2) === d],
  ["global_cardinality([u,v,w],[0,2],[1,0],[2,1])", "fzn_global_cardinality_low_up",
    ({ u, v, w }) => count([u, v, w], 0) % 3 > 0 && count([u, v, w], 2) <= 1],
  ["global_cardinality_closed([u,v,w],[0,2],[1,0],[3,1])", "fzn_global_cardinality_low_up",
    ({ u, v, w }) => among([u, v, w], "000", "002", "020", "200")],
  [`global_cardinality([${maybe("u")},v],[0,3],[1,0],[2,0])`, "fzn_global_cardinality_low_up", ({ u, v }) => u * v === 0 && v !== 3],
  ["distribute([n,1],[0,2],[u,v,w])", "fzn_global_cardinality",
    ({ u, v, w, n }) => count([u, v, w], 0) === n && count([u, v, w], 2) === 1],
  ["distribute([n,1],[w,2],[u,v])", "fzn_count_eq", ({ u, v, w, n }) => count([u, v], w) === n && count([u, v], 2) === 1],
  ["count([u,v,2],w,n)", "fzn_count_eq", ({ u, v, w, n }) => count([u, v, 2], w) === n],
  ["nvalue(n,[u,v,w])", "", ({ u, v, w, n }) => new Set([u, v, w]).size === n],
  ["nvalue(n+2,[u,100000*v,w])", "minion_nvalue", ({ u, v, w, n }) => new Set([u, 100000 * v, w]).size === n + 2],

  ["bin_packing(3,[u,v,d],[1,2,3])", "minion_bin_packing", ({ u, v, d }) => u !== d && v !== d],
  ["bin_packing(2000000000,[u,v,n],[1500000000,900000000,900000000])", "", ({ u, v, n }) => u !== v && u !== n],
  ["bin_packing_capa(array1d(0..1,[1,3]),[u,d],[1,2])", "minion_bin_packing", ({ u, d }) => u <= 1 && d === 1],
  ["bin_packing_load(array1d(2..3,[n,d]),array1d(0..1,[u,v]),array1d(0..1,[1,2]))", "minion_bin_packing",
    ({ u, v, n, d }) => among([u, v, n, d], "2312", "3221")],

  ["circuit(array1d(0..2,[u,v,w]))", "minion_circuit", ({ u, v, w }) => among([u, v, w], "120", "201")],
  ["subcircuit(array1d(0..2,[u,v,w]))", "minion_subcircuit", ({ u, v, w }) => differ(u, v, w, 3)],
  ["inverse(array1d(0..1,[u,v]),array1d(2..3,[w,n]))", "minion_inverse", ({ u, v, w, n }) => among([u, v, w, n], "2301", "3210")],

  ["cumulative([u,v,1],[2,n,1],[1,2,1],w)", "fzn_cumulative", ({ u, v, w, n }) => peak([u, 2, 1], [v, n, 2], [1, 1, 1]) <= w],
  [`cumulative([${maybe("u")},v,<>],[2,1,1],[n,2,1],w)`, "fzn_cumulative",
    ({ u, v, w, n }) => peak([u, 2, u === 3 ? 0 : n], [v, 1, 2]) <= w],
  ["cumulatives([u,v,1],[2,1,1],[1,2,1],[n,1,2],array1d(0..2,[0,w,1]),true)", "fzn_cumulative",
    ({ u, v, w, n }) => n > 0 && peak([u, 2, n === 1], [v, 1, 2]) <= w && peak([u, 2, n === 2], [1, 1, 1]) <= 1],
  ["disjunctive([u,v],[2,d])", "fzn_disjunctive", ({ u, v, d }) => d === 0 || (d > 0 && apart(u, 2, v, d))],
  ["disjunctive([u,v],[2,1])", "fzn_disjunctive", ({ u, v }) => apart(u, 2, v, 1)],
  ["disjunctive_strict(array1d(0..1,[u,v]),array1d(0..1,[2,d]))", "fzn_disjunctive", ({ u, v, d }) => d >= 0 && apart(u, 2, v, d)],
  [`disjunctive([${maybe("u")},v,<>],[d,2,1])`, "fzn_disjunctive",
    ({ u, v, d }) => d >= 0 && (u === 3 || d === 0 || apart(u, d, v, 2))],
  [`disjunctive_strict([${maybe("u")},${maybe("v")}],[d,2])`, "fzn_disjunctive",
    ({ u, v, d }) => d >= 0 && (u === 3 || v === 3 || apart(u, d, v, 2))],
  ["diffn([u,1],[v,1],[d,2],[1,2])", "fzn_diffn", ({ u, v, d }) => apart(u, d, 1, 2) || apart(v, 1, 1, 2)],
  ["diffn_nonstrict([u,1,w],[v,1,2],[n,2,1],[1,2,1])", "fzn_diffn",
    ({ u, v, w, n }) => w % 3 === 0 && (n === 0 || ((apart(u, n, 1, 2) || v % 3 === 0) && (apart(u, n, w, 1) || v !== 2)))],
  ["diffn_k([|u,v|1,1|],[|n,1|2,2|])", "fzn_diffn", ({ u, v, n }) => apart(u, n, 1, 2) || v % 3 === 0],
  ["diffn_nonstrict_k([|u,v,w|1,1,1|],[|n,1,1|2,2,2|])", "", ({ u, v, w, n }) => n === 0 || apart(u, n, 1, 2) || (v * w) % 3 === 0],
];

const CONTEXTS = [
  [(call) => call, (holds) => holds],
  [(call) => `r = 1 <-> ${call}`, (holds, r) => holds === (r === 1)],
  [(call) => `r = 1 -> ${call}`, (holds, r) => holds || r === 0],
];

/** One file compiles much faster than all, and shows that ours include what they need. */
function fileOf(call) {
  const [name] = call.split("(");
  if (call.includes('"')) return "regular_regexp";
  return /^(cumulative|disjunctive).*<>/.test(call) ? `${name}_opt` : name;
}

async function check(compile, [call, native, holds]) {
  for (const [inContext, isWanted] of CONTEXTS) {
    const constraint = inContext(call);
    const names = [...new Set(constraint.match(/\b[a-z]\b/g))];
    const aliases = names.map((name, i) => `var {${DOMAINS[name]}}: ${name} = all[${i + 1}];`).join(" ");
    const declarations = `array[1..${names.length}] of var -1..5000: all; ${aliases}`;
    const flat = await compile(`include "${fileOf(call)}.mzn"; ${declarations} constraint ${constraint};`);
    expect(flat, constraint).toMatch(new RegExp(`^constraint ${native}`, "m"));
    const model = await modelOf(flat);
    const found = solveAll(model).map((values) => model.names.get("all").map((term) => evaluate(term, values)));
    const wanted = [...product(names.map((name) => DOMAINS[name]))].filter((row) => {
      const values = Object.fromEntries(names.map((name, i) => [name, row[i]]));
      return isWanted(Boolean(holds(values)), values.r);
    });
    expect(found.map(String).sort(), constraint).toEqual(wanted.map(String).sort());
  }
}

describe.each(COMPILERS)("%s", (name, compile) => {
  test.for(IS_LONG ? CASES : CASES.slice(1, 2))("%s", async (entry, { skip }) => {
    if (name === "minizinc" && entry[0].startsWith("cumulatives")) skip("MiniZinc 2.6 lacks it");
    if (name.includes("2.8") && entry[0].includes("2000000000")) skip("npm's MiniZinc 2.8 overflows on it");
    await check(compile, entry);
  });

  test("all the globals can be included", async () => {
    expect(await compile('include "globals.mzn"; var 1..3: x;')).toContain("var 1..3: x");
  });
});
