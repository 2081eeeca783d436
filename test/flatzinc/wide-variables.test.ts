// Models whose products and sums have bounds past 32 bits must be refused, or keep every solution that is wanted.
import { expect, test } from "vitest";
import { MAX_VALUE } from "../../src/core/domain.js";
import { evaluate } from "../../src/core/term.js";
import { Random } from "../../src/search/random.js";
import { parseFlatZinc } from "../../src/syntax/parse.js";
import { cases } from "../support/length.js";
import { product } from "../support/oracle.js";
import { solveAll } from "../support/solve.js";
import { chunksOf, modelOf } from "../syntax/samples.js";

const VALUES = [-70000, -300, -2, 0, 1, 3, 500, 60000, 90000];
const LIMITS = [-2_000_000_000, -1000, 0, 1000, 5_000_000, 2_000_000_000];

// How z is defined by x and y, and its value.
const DEFINITIONS = [
  ["int_times(X,Y,Z)", (x, y) => x * y],
  ["int_times(X,Y,Z)", (x, y) => x * y],
  ["int_lin_eq([40000,-3,-1],[X,Y,Z],0)", (x, y) => 40000n * x - 3n * y],
  ["int_plus(X,Y,Z)", (x, y) => x + y],
  ["int_div(X,-7,Z)", (x) => x / -7n],
  ["int_mod(X,1000,Z)", (x) => x % 1000n],
  ["int_pow(X,2,Z)", (x) => x * x],
  ["int_abs(X,Z)", (x) => (x < 0n ? -x : x)],
  ["int_max(X,Y,Z)", (x, y) => (x - y > 0n ? x : y)],
  ["array_int_minimum(Z,[X,Y])", (x, y) => (x - y < 0n ? x : y)],
  ["array_var_int_element(2,[X,Y],Z)", (_, y) => y],
];
const RESTRICTIONS = [
  ["int_le(X,K)", (x, _, k) => x <= k],
  ["int_lt(K,X)", (x, _, k) => k < x],
  ["set_in(X,K..infinity)", (x, _, k) => x >= k],
  ["int_lin_le([2,3],[X,Y],K)", (x, y, k) => 2n * x + 3n * y <= k],
  ["int_eq(X,Y)", (x, y) => x === y],
  ["int_le_reif(X,K,false)", (x, _, k) => x > k],
];

function randomModel(random) {
  const pick = (items) => items[random.below(items.length)];
  const domains = [0, 1, 2].map(() => [...new Set([pick(VALUES), pick(VALUES), pick(VALUES)])]);
  let rows = [...product(domains)].map((row) => row.map(BigInt));
  const lines = domains.map((domain, i) => `var {${domain}}: v${i} :: output_var;`);
  const constraints = [];
  const post = (text, names) => constraints.push(`constraint ${text.replace(/[XYZK]/g, (name) => names[name])};`);
  for (let z = 3; z < 6; z++) {
    const [[text, value], x, y] = [pick(DEFINITIONS), random.below(z), random.below(z)];
    for (const row of rows) row.push(value(row[x], row[y]));
    const sorted = rows.map((row) => row[z]).sort((a, b) => Number(a - b));
    const slack = pick([0n, 0n, 10n ** 10n]);
    lines.push(`var ${sorted[0] - slack}..${sorted.at(-1) + slack}: v${z};`);
    post(text, { X: `v${x}`, Y: `v${y}`, Z: `v${z}` });
  }
  for (let left = random.below(4); left > 0; left--) {
    const [[text, holds], x, y, k] = [pick(RESTRICTIONS), 3 + random.below(3), random.below(6), pick(LIMITS)];
    rows = rows.filter((row) => holds(row[x], row[y], BigInt(k)));
    post(text, { X: `v${x}`, Y: `v${y}`, K: k });
  }
  return { text: [...lines, ...random.shuffled(constraints)].join("\n"), rows };
}

test("random models", async () => {
  const outcomes = new Set();
  for (let seed = 0; seed < cases(1200); seed++) {
    const { text, rows } = randomModel(new Random(seed));
    const [goal, sign] = [["satisfy"], ["minimize v5", 1n], ["maximize v5", -1n]][seed % 3];
    const read = await parseFlatZinc(chunksOf(`${text} solve ${goal};`, 5 + (seed % 50)), "m.fzn").catch((e) => e);
    outcomes.add(read.reason ? "refused" : read.outline.cut === undefined ? "exact" : "cut");
    if (read.reason) {
      expect(read.reason, text).toContain("too large");
      continue;
    }
    const { model, outline } = read;
    const wanted = rows.filter((row) => outline.cut === undefined || sign * row[5] <= sign * BigInt(outline.cut));
    const found = solveAll({ ...model, objective: undefined }).map((values) =>
      [0, 1, 2].map((i) => evaluate(model.names.get(`v${i}`), values)),
    );
    expect(found.map(String).sort(), `${text} ${goal}`).toEqual(wanted.map((row) => String(row.slice(0, 3))).sort());
  }
  expect(outcomes.size).toBe(3);
});

const PRODUCTS = `var 0..100000: a :: output_var; var 0..100000: b :: output_var;
  var 0..10000000000: ab; var 0..9000000000: cost; var 0..19000000000: total;
  constraint int_lin_eq([1,1,-1],[ab,cost,total],0); constraint int_times(a,b,ab);
  constraint int_lin_eq([90000,-1],[a,cost],0);`;

test.each([
  ["int_eq(total,180010)", 2],
  ["int_lin_le([1,1],[a,b],3)", 10],
  ["int_le(total,-1)", 0],
])("%s narrows the bounds enough", async (constraint, count) => {
  const model = await modelOf(`${PRODUCTS} constraint ${constraint}; solve satisfy;`);
  expect(solveAll(model).length).toBe(count);
});

test("the range of a variable without bounds proves nothing", async () => {
  const text = `${PRODUCTS} var int: top; constraint int_le(total,top); solve satisfy;`;
  await expect(modelOf(text)).rejects.toThrow('"ab" may reach 10,000,000,000');
});

test("an objective is cut off lower, where its parts need that", async () => {
  const text = `${PRODUCTS} var 0..1900000000: tens; constraint int_div(total,10,tens); solve minimize tens;`;
  expect((await parseFlatZinc(chunksOf(text), "m.fzn")).outline.cut).toBe(MAX_VALUE >> 4);
});

test("narrowing gives up on bounds that creep", async () => {
  const wide = ["x", "y"].map((name) => `var 0..9000000000000000000: ${name};`).join("");
  const text = `${wide} constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;`;
  await expect(modelOf(text)).rejects.toThrow("too large");
});
