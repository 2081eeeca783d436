import type { IrRecord } from "../../src/ir/records.js";

const constraint = (name: string, ...args: unknown[]) => ({ type: "constraint", name, args }) as IrRecord;
const range = (length: number) => Array.from({ length }, (_, i) => i);
const pairs = (length: number) => range(length).flatMap((j) => range(j).map((i) => [i, j]));

export const QUEENS_COUNTS = { 8: 92, 9: 352, 11: 2680 };

export function queens(n: number): IrRecord[] {
  const offDiagonal = (i: number, j: number, gap: number) =>
    constraint("watched-or", [
      { name: "ineq", args: [`q[${i}]`, `q[${j}]`, gap - 1] },
      { name: "ineq", args: [`q[${j}]`, `q[${i}]`, -gap - 1] },
    ]);
  return [
    { type: "var", name: "q", shape: [n], domain: [[0, n - 1]] },
    constraint("alldiff", "q"),
    ...pairs(n).flatMap(([i, j]) => [offDiagonal(i, j, j - i), offDiagonal(i, j, i - j)]),
  ];
}

/** The shortest ruler with n marks at distinct distances. The distances are auxiliary. */
export function golomb(n: number): IrRecord[] {
  return [
    { type: "var", name: "m", shape: [n], domain: [[0, n * n]] },
    { type: "var", name: "d", shape: [pairs(n).length], domain: [[1, n * n]] },
    { type: "search", vars: "m" },
    { type: "objective", direction: "minimise", value: `m[${n - 1}]` },
    constraint("eq", "m[0]", 0),
    constraint("alldiff", "d"),
    ...pairs(n).map(([i, j], k) => constraint("sumeq", [`m[${i}]`, `d[${k}]`], `m[${j}]`)),
  ];
}

/** One pigeon too many. Refuting it takes time factorial in the holes. */
export function pigeons(holes: number): IrRecord[] {
  return [
    { type: "var", name: "p", shape: [holes + 1], domain: [[1, holes]] },
    ...pairs(holes + 1).map(([i, j]) => constraint("diseq", `p[${i}]`, `p[${j}]`)),
  ];
}

/** Has 2 to the power of n solutions. */
export const bits = (n: number): IrRecord[] => [{ type: "var", name: "b", kind: "bool", shape: [n] }];

/** `pigeons` with 29 holes, as text. An `alldiff` would be refuted at the root. */
export const PIGEONS = `MINION 3 **VARIABLES** DISCRETE x[30] {1..29} **CONSTRAINTS** ${pairs(30)
  .map(([i, j]) => `diseq(x[${i}],x[${j}])`)
  .join(" ")} **EOF**`;
