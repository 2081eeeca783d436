import { expect, test } from "vitest";
import {
  allDifferent,
  anyOf,
  CpModel,
  count,
  findBest,
  fromRecords,
  max,
  solve,
  sum,
  table,
  UsageError,
} from "../../src/index.js";
import { gather } from "../ir/streams.js";
import { IS_LONG } from "../support/length.js";
import { RandomExpressions } from "./random-expressions.js";

const sorted = (rows) => rows.map(String).sort();
const recordsOf = (model, type) => [...model.records()].filter((record) => record.type === type);

/** Huge values may be refused, which is no wrong answer. */
function unlessTooLarge(isHuge, make) {
  try {
    return make();
  } catch (error) {
    if (!isHuge || !(error instanceof UsageError) || !/must lie within|too large/.test(error.message)) throw error;
  }
}

test.each([false, true])("random trees agree with plain JavaScript on every assignment (huge: %s)", async (isHuge) => {
  const runs = Number(process.env.MODELS ?? (IS_LONG ? 800 : 40));
  let telling = 0;
  for (let seed = 0; seed < runs; seed++) {
    const trees = new RandomExpressions(seed, { isHuge });
    const { model, assignments } = trees;
    const variables = trees.variables.map(({ handle }) => handle);
    const made = unlessTooLarge(isHuge, () => {
      const both = [trees.condition(1 + (seed % 3)), trees.expression(1 + (seed % 3))];
      const isExact = assignments.every((it) => both.every(({ plain }) => !(Math.abs(plain(it)) > 2 ** 50)));
      return isExact && both;
    });
    if (!made) continue;
    const [condition, integer] = made;
    const place = `seed ${seed}`;

    // No solver has seen the trees yet.
    const values = (await gather(solve(model, { all: true, free: false }))).map((solution) => {
      const assignment = solution.value(variables);
      const hasValue = !Number.isNaN(integer.plain(assignment));
      if (!hasValue) expect(() => solution.value(integer.handle), place).toThrow("has no value");
      return [solution.value(condition.handle), hasValue ? Number(solution.value(integer.handle)) : Number.NaN];
    });
    expect(values, place).toEqual(assignments.map((it) => [condition.plain(it), Number(integer.plain(it)) + 0]));

    // A definition that is written, and then not needed, must rule nothing out.
    unlessTooLarge(isHuge, () => model.minimize([integer.handle, condition.handle]));
    model.minimize(0);
    const defined = [...model.records()].filter(({ type }) => type !== "objective" && type !== "search");
    expect(await count(await fromRecords(defined)), place).toBe(assignments.length);

    model.add(seed % 2 ? condition.handle.not() : condition.handle);
    const wanted = assignments.filter((it) => condition.plain(it) !== (seed % 2 === 1));
    const plain = await fromRecords([...model.records()].filter(({ type }) => type !== "objective"));
    const found = await gather(solve(plain, { all: true, free: seed % 4 < 2, check: true }));
    expect(sorted(found.map(({ print }) => print)), place).toEqual(sorted(wanted.map((it) => it.map(Number))));
    if (wanted.length > 0 && wanted.length < assignments.length) telling++;

    if (!unlessTooLarge(isHuge, () => model.maximize(integer.handle) ?? true)) continue;
    const reached = wanted.map((it) => Number(integer.plain(it)) + 0).filter((value) => !Number.isNaN(value));
    expect((await findBest(model)).objective, place).toBe(reached.length > 0 ? Math.max(...reached) : undefined);
  }
  expect(telling).toBeGreaterThan(runs / (isHuge ? 20 : 5));
});

test("comparisons become the plainest constraints", () => {
  const model = new CpModel();
  const [x, y, z] = model.intVar("v", 0, 9, [3]);
  const [a, b] = model.boolVar("b", [2]);
  model.add([x.plus(2).le(y), x.ne(y), x.eq(3), sum([x, y, z]).ge(4), a.and(b).not(), x.ge(0), x.minus(x).eq(1)]);
  model.add(x.times(3).plus(y.times(2)).le(z).or(a));
  expect(recordsOf(model, "constraint").map(({ name, args }) => [name, ...args])).toEqual([
    ["ineq", "v[0]", "v[1]", -2],
    ["diseq", "v[0]", "v[1]"],
    ["w-literal", "v[0]", 3],
    ["sumgeq", ["v[0]", "v[1]", "v[2]"], 4],
    ["or", ["!b[0]", "!b[1]"]],
    ["false"],
    [
      "watched-or",
      [
        { name: "weightedsumleq", args: [[3, 2, -1], ["v[0]", "v[1]", "v[2]"], 0] },
        { name: "w-literal", args: ["b[0]", 1] },
      ],
    ],
  ]);
});

test("equal parts share a variable with tight bounds, and a part that is never used has none", () => {
  const model = new CpModel();
  const [x, y] = model.intVar("v", -2, 3, [2]);
  x.div(y);
  for (const limit of [4, 5]) model.add(allDifferent([x.times(y).abs(), limit]));
  expect(recordsOf(model, "var").map(({ domain }) => domain)).toEqual([[[-2, 3]], [[-6, 9]], [[0, 9]]]);
});

test("a table is written once, unless the program has changed it", async () => {
  const model = new CpModel();
  const [x, y, z] = model.intVar("v", 0, 2, [3]);
  const tuples = [[0], [1]];
  model.add([table([x], tuples), table([y], tuples)]);
  tuples[1][0] = 0;
  model.add(table([z], tuples));
  expect([recordsOf(model, "tuples").length, await count(model)]).toEqual([2, 4]);
});

test("sums beyond 32 bits are exact", async () => {
  const model = new CpModel();
  const [x, y] = model.intVar("v", 2 ** 31 - 4, 2 ** 31 - 1, [2]);
  const huge = x.minus(y).times(2 ** 31 - 1);
  model.add([x.plus(y).eq(2 ** 32 - 5), huge.gt(2 ** 32)]);
  const solutions = await gather(solve(model, { all: true }));
  expect(solutions.map((it) => it.value([x, y, huge]))).toEqual([[2 ** 31 - 1, 2 ** 31 - 4, 3 * (2 ** 31 - 1)]]);
});

test.runIf(IS_LONG)("chains of any length need no stack, and parts that double need no time", async () => {
  const length = 50_000;
  const model = new CpModel();
  const bits = model.boolVar("bit", [length]);
  const total = bits.reduce((start, bit, i) => (i % 3 ? start.minus(bit.not()).plus(1) : bit.plus(start)), sum([]));
  const greatest = bits.reduce((start, bit) => max([start, bit]));
  const zigzag = bits.reduce((start, bit, i) => (i % 2 ? start.or(bit) : start.and(bit.not())));
  const doubled = bits.slice(0, 100).reduce((start, bit) => anyOf([start.and(bit), start.and(bit.not())]), zigzag);
  model.add([total.eq(1), greatest.eq(1), doubled, bits[1]]);
  const { solution } = await findBest(model, { threads: 1, free: false });
  expect(solution.value([total, greatest, zigzag, doubled, bits[1]])).toEqual([1, 1, true, true, true]);
});
