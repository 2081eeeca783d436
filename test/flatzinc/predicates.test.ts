// Each predicate, plain, reified and half-reified, against its meaning in FlatZinc as written here.
import { expect, test } from "vitest";
import { evaluate } from "../../src/core/term.js";
import { BUILTINS } from "../../src/syntax/flatzinc/builtins.js";
import { DIALECTS } from "../../src/syntax/flatzinc/dialects.js";
import { GLOBALS } from "../../src/syntax/flatzinc/globals.js";
import { product } from "../support/oracle.js";
import { solveAll } from "../support/solve.js";
import { modelOf } from "../syntax/samples.js";

const SIGNED = [-3, -2, -1, 0, 1, 2, 3];
const DOMAINS = { x: SIGNED, y: SIGNED, z: SIGNED, u: [0, 1, 2, 3], v: [0, 1, 2, 3], w: [0, 1, 2, 3] };
const BOOLEANS = ["a", "b", "c", "r"];

const power = (x, y) => (y >= 0 ? x ** y : Math.trunc(1 / x ** -y));
const count = (values, wanted) => values.filter((value) => value === wanted).length;
const moved = (...values) => ["2,3,1", "3,1,2"].includes(String(values));

// Names, arguments, and when they hold.
const CASES = [
  ["int_eq", "x,y", ({ x, y }) => x === y],
  ["int_ne", "x,y", ({ x, y }) => x !== y],
  ["int_le", "x,y", ({ x, y }) => x <= y],
  ["int_lt", "1,y", ({ y }) => 1 < y],
  ["int_ge", "x,y", ({ x, y }) => x >= y],
  ["int_gt", "x,y", ({ x, y }) => x > y],
  ["int_lin_eq", "[2,-1],[x,y],1", ({ x, y }) => 2 * x - y === 1],
  ["int_lin_ne", "[1,-1],[x,y],2", ({ x, y }) => x - y !== 2],
  ["int_lin_ne", "[1,2,1],[x,y,3],2", ({ x, y }) => x + 2 * y + 3 !== 2],
  ["int_lin_le", "[2,-3],[x,y],-1", ({ x, y }) => 2 * x - 3 * y <= -1],
  ["int_lin_le", "[],[],-1", () => false],
  ["int_plus", "x,y,z", ({ x, y, z }) => x + y === z],
  ["int_minus", "x,y,z", ({ x, y, z }) => x - y === z],
  ["int_negate", "x,y", ({ x, y }) => x === -y],
  ["int_times", "x,y,z", ({ x, y, z }) => x * y === z],
  ["int_div", "x,y,z", ({ x, y, z }) => Math.trunc(x / y) === z],
  ["int_div", "u,v,z", ({ u, v, z }) => Math.trunc(u / v) === z],
  ["int_div", "-7,y,z", ({ y, z }) => Math.trunc(-7 / y) === z],
  ["int_div", "x,-2,u", ({ x, u }) => Math.trunc(x / -2) === u],
  ["int_mod", "x,y,z", ({ x, y, z }) => x % y === z],
  ["int_mod", "u,y,z", ({ u, y, z }) => u % y === z],
  ["int_mod", "x,2,-1", ({ x }) => x % 2 === -1],
  ["int_pow", "x,y,z", ({ x, y, z }) => power(x, y) === z],
  ["int_pow", "x,u,z", ({ x, u, z }) => x ** u === z],
  ["int_pow_fixed", "x,-1,z", ({ x, z }) => power(x, -1) === z],
  ["int_abs", "x,y", ({ x, y }) => Math.abs(x) === y],
  ["int_min", "x,u,z", ({ x, u, z }) => Math.min(x, u) === z],
  ["int_max", "x,u,z", ({ x, u, z }) => Math.max(x, u) === z],
  ["array_int_minimum minimum_int", "z,[x,u,2]", ({ x, u, z }) => Math.min(x, u, 2) === z],
  ["array_int_maximum maximum_int", "z,[x,u,2]", ({ x, u, z }) => Math.max(x, u, 2) === z],
  ["set_in", "x,{3,-1,0}", ({ x }) => [3, -1, 0].includes(x)],
  ["set_in", "x,-1..1", ({ x }) => Math.abs(x) <= 1],
  ["set_in", "x,2..infinity", ({ x }) => x >= 2],
  ["set_in", "x,-infinity..-2 union {0,5000000000} union 3..+infinity", ({ x }) => x <= -2 || x % 3 === 0],
  ["set_in", "x,1..0", () => false],
  ["bool2int", "a,x", ({ a, x }) => a === x],
  ["bool_eq", "a,b", ({ a, b }) => a === b],
  ["bool_ne bool_not bool_xor", "a,b", ({ a, b }) => a !== b],
  ["bool_le", "a,b", ({ a, b }) => a <= b],
  ["bool_lt", "a,b", ({ a, b }) => a < b],
  ["bool_and", "a,b", ({ a, b }) => a + b === 2],
  ["bool_or", "a,b", ({ a, b }) => a + b > 0],
  ["bool_clause", "[a,false],[b,c,true]", ({ a, b, c }) => a === 1 || b * c === 0],
  ["bool_lin_eq", "[2,-1],[a,b],x", ({ a, b, x }) => 2 * a - b === x],
  ["bool_lin_ne", "[2,-1],[a,b],1", ({ a, b }) => 2 * a - b !== 1],
  ["bool_lin_le", "[2,-1],[a,b],1", ({ a, b }) => 2 * a - b <= 1],
  ["array_bool_and", "[a,b,true]", ({ a, b }) => a + b === 2],
  ["array_bool_and", "[]", () => true],
  ["array_bool_or", "[a,b,false]", ({ a, b }) => a + b > 0],
  ["array_bool_or array_bool_xor", "[]", () => false],
  ["array_bool_xor", "[a,true,b,c]", ({ a, b, c }) => (a + b + c) % 2 === 0],
  ["array_int_element", "x,[2,-1],y", ({ x, y }) => [2, -1][x - 1] === y],
  ["array_bool_element", "x,[true,false],a", ({ x, a }) => [1, 0][x - 1] === a],
  ["array_var_int_element array_var_int_element_nonshifted", "u,[v,1],w", ({ u, v, w }) => [v, 1][u - 1] === w],
  ["array_var_bool_element array_var_bool_element_nonshifted", "u,[a,b],c", ({ u, a, b, c }) => [a, b][u - 1] === c],

  ["all_different_int fzn_all_different_int", "[u,v,1]", ({ u, v }) => new Set([u, v, 1]).size === 3],
  ["all_different_int", "[u,2,v,w]", ({ u, v, w }) => new Set([u, 2, v, w]).size === 4],
  [
    "table_int chuffed_table_int gecode_table_int ortools_table_int",
    "[u,v],[1,2,3,0]",
    ({ u, v }) => ["1,2", "3,0"].includes(`${u},${v}`),
  ],
  ["table_int", "[u,v],[]", () => false],
  ["table_bool minion_table_bool", "[a,b],[true,false]", ({ a, b }) => a > b],
  ["lex_less_int array_int_lt", "[u,1],[v,w]", ({ u, v, w }) => u < v || (u === v && 1 < w)],
  ["lex_lesseq_int array_int_lq", "[u,1],[v,w]", ({ u, v, w }) => u < v || (u === v && 1 <= w)],
  ["lex_less_bool lex_lesseq_bool", "[a],[b,c]", ({ a, b }) => a <= b],
  ["lex_less_bool lex_lesseq_bool", "[a,c],[b]", ({ a, b }) => a < b],
  ["count count_eq", "[u,v,2],2,w", ({ u, v, w }) => count([u, v, 2], 2) === w],
  ["count_eq", "[u,2],v,w", ({ u, v, w }) => count([u, 2], v) === w],
  ["at_least_int", "1,[u,v],2", ({ u, v }) => count([u, v], 2) >= 1],
  ["at_most_int", "1,[u,v],2", ({ u, v }) => count([u, v], 2) <= 1],
  ["exactly_int", "1,[u,v],2", ({ u, v }) => count([u, v], 2) === 1],
  ["global_cardinality", "[u,v],[1,2],[w,1]", ({ u, v, w }) => count([u, v], 1) === w && count([u, v], 2) === 1],
  [
    "global_cardinality gecode_global_cardinality",
    "[u,v],[2,2],[w,1]",
    ({ u, v, w }) => w === 1 && count([u, v], 2) === 1,
  ],
  [
    "global_cardinality_low_up",
    "[u,v,w],[1,2,1],[-1,1,1],[1,5,2]",
    ({ u, v, w }) => count([u, v, w], 1) === 1 && count([u, v, w], 2) >= 1,
  ],
  ["global_cardinality_low_up", "[u],[1],[1],[0]", () => false],
  ["global_cardinality_low_up", "[u],[],[],[]", () => true],
  ["nvalue", "w,[u,v,1]", ({ u, v, w }) => new Set([u, v, 1]).size === w],
  [
    "cumulative cumulatives chuffed_cumulative",
    "[u,v],[2,1],[1,2],w",
    ({ u, v, w }) => w >= (v === u || v === u + 1 ? 3 : 2),
  ],
  ["cumulative", "[],[],[],x", () => true],
  ["disjunctive", "[u,v],[2,w]", ({ u, v, w }) => w === 0 || u + 2 <= v || v + w <= u],
  ["diffn", "[u,1],[v,1],[1,2],[1,2]", ({ u, v }) => u % 3 === 0 || v % 3 === 0],
  ["gecode_nooverlap", "[u,1],[1,2],[v,1],[1,1]", ({ u, v }) => u % 3 === 0 || v !== 1],
  ["bin_packing", "[w,1],[u,v],[1,2]", ({ u, v, w }) => u === 2 && v === 1 && w === 2],
  ["gecode_circuit", "0,[u,v,w]", ({ u, v, w }) => moved(u + 1, v + 1, w + 1)],
  ["chuffed_circuit ortools_circuit", "[x,y,0],-1", ({ x, y }) => moved(x + 2, y + 2, 2)],
  ["inverse_offsets", "[u,v],2,[x,y],-1", ({ u, v, x, y }) => ["2,3,-1,0", "3,2,0,-1"].includes(`${[u, v, x, y]}`)],
  ["ortools_inverse", "[u,v],[x,y],-1,2", ({ u, v, x, y }) => ["2,3,-1,0", "3,2,0,-1"].includes(`${[u, v, x, y]}`)],
  ["automaton", "[x,u],[5,-1,5, 5,-1,0, 0,2,7, 5,3,7],5,7..infinity", ({ x, u }) => x === -1 && u >= 2],
  ["automaton", "[],[],5,{5}", () => true],
  ["circuit", "[u,v,w]", ({ u, v, w }) => moved(u, v, w)],
  ["subcircuit", "[u,v,w]", ({ u, v, w }) => u * v * w === 6],
  ["inverse", "[u,v,1],[3,w,2]", ({ u, v, w }) => u === 2 && v === 3 && w === 1],
  ["inverse", "[u],[]", () => false],
  ["regular", "[u,v,w],2,2,[1,2,0,2],1,{2}", ({ u, v, w }) => ["112", "122", "222"].includes(`${u}${v}${w}`)],
].flatMap(([names, args, holds]) => names.split(" ").map((name) => [name, args, holds]));

async function expectSolutions(call, holds) {
  const names = [...new Set(call.slice(call.indexOf("(")).match(/\b[a-z]\b/g))];
  const typeOf = (name) => (BOOLEANS.includes(name) ? "bool" : `{${DOMAINS[name]}}`);
  const declarations = names.map((name) => `var ${typeOf(name)}: ${name} :: output_var;`);
  const model = await modelOf(`${declarations.join("\n")} constraint ${call}; solve satisfy;`);
  const found = solveAll(model).map((values) => names.map((name) => evaluate(model.names.get(name), values)));
  const expected = [...product(names.map((name) => DOMAINS[name] ?? [0, 1]))].filter((values) =>
    holds(Object.fromEntries(names.map((name, i) => [name, values[i]]))),
  );
  expect(found, call).toEqual(expected);
}

test.each(CASES)("%s(%s)", async (name, args, holds) => {
  await expectSolutions(`${name}(${args})`, holds);
  await expectSolutions(`${name}_reif(${args},r)`, (values) => Number(holds(values)) === values.r);
  await expectSolutions(`${name}_reif(${args},false)`, (values) => !holds(values));
  await expectSolutions(`${name}_imp(${args},r)`, (values) => holds(values) || values.r === 0);
  if (!/^(array_)?bool_(and|or|xor)$/.test(name)) return;
  await expectSolutions(`${name}(${args},r)`, (values) => Number(holds(values)) === values.r);
});

test.each([
  ["int_lin_eq([2,1,-1],[u,v,x],3)", ({ u, v, x }) => 2 * u + v - x === 3],
  ["int_lin_eq([-2,3,1,1],[x,u,u,2],4)", ({ u, x }) => 4 * u - 2 * x === 2],
  ["all_different_int([u,v,1])", ({ u, v }) => new Set([u, v, 1]).size === 3],
])("%s keeps its meaning when it is to be domain consistent", (call, holds) =>
  expectSolutions(`${call} :: domain`, holds),
);

test("every predicate has a case", () => {
  const tested = CASES.map(([name]) => name);
  expect(Object.keys({ ...BUILTINS, ...GLOBALS, ...DIALECTS }).filter((name) => !tested.includes(name))).toEqual([]);
});
