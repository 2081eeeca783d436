// Never run: examples.test.ts has the type checker read it, against the built package.
import {
  allDifferent,
  type BoolExpr,
  CpModel,
  constraint,
  element,
  findBest,
  type IntExpr,
  type IntVar,
  parse,
  type Solution,
  solve,
  sum,
  task,
} from "minion-toolkit";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Wanted>(proof: Same<Actual, Wanted>): void };
declare const size: number;

const model = new CpModel();
const x = model.intVar("x", 0, 9);
const b = model.boolVar("b");
const grid = model.intVar("grid", 0, 9, [2, 3]);
const rows = model.boolVar("rows", [size, 2]);
typeOf(grid[1][2]).is<IntVar>(true);
typeOf(model.intVar("long", 0, 9, [1000])).is<readonly IntVar[]>(true);
typeOf(element(rows, x, 1)).is<BoolExpr>(true);
typeOf(element([b, 2], x)).is<IntExpr>(true);
model.add([b, allDifferent(grid), rows, sum([b, x.lt(3), 4]).eq(5), constraint("gcc", grid, [1, 2], [x, 3])], "label");

const { solution } = await findBest(model, {
  onProgress: (progress) => typeOf(progress.solution?.value(x)).is<number | undefined>(true),
});
// @ts-expect-error: there may be none
solution.value(x);
if (solution) {
  typeOf(solution.value(b.or(b))).is<boolean>(true);
  typeOf(solution.value(grid)).is<[[number, number, number], [number, number, number]]>(true);
  typeOf(solution.value(rows)).is<[boolean, boolean][]>(true);
  typeOf(solution.value([x, b])).is<[number, boolean]>(true);
  typeOf(solution.value({ name: "a", at: task(x, 2) }).at.present).is<boolean>(true);
  model.hint([grid, b], solution.value([grid, b]));
}
for await (const each of solve(model)) typeOf(each.value(x)).is<number>(true);
for await (const each of solve(await parse(""))) typeOf(each).is<Solution>(true);

// @ts-expect-error: out of range
grid[2];
// @ts-expect-error: out of range
rows[size][2];
// @ts-expect-error: a plain boolean
model.add(x === grid[0][0]);
// @ts-expect-error: a plain boolean
b.or(true);
// @ts-expect-error: an integer is no condition
model.add(x.plus(1));
// @ts-expect-error: an integer is no condition
x.not();
// @ts-expect-error: a row is no integer
x.eq(grid[0]);
// @ts-expect-error: only a variable takes a hint
model.hint(x.plus(1), 3);
// @ts-expect-error: no such constraint
constraint("alldifferent", grid);
// @ts-expect-error: the values must be constants
constraint("gcc", grid, [x], [x]);
// @ts-expect-error: an argument is missing
constraint("lexless", grid[0]);
// @ts-expect-error: conditions have their own logic
constraint("watched-or", [b]);
// @ts-expect-error: a parsed model has no handles
(await findBest(await parse(""))).solution?.value(x);
