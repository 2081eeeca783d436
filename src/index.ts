// The library. Whatever is exported here is promised to users for ever; docs/library.md describes it.

export { CpModel } from "./builder/cp-model.js";
export type { BoolExpr, BoolVar, IntExpr, IntVar, Task } from "./builder/expressions.js";
export { allOf, anyOf, element, max, min, sum } from "./builder/functions.js";
export { allDifferent, circuit, constraint, cumulative, noOverlap, table, task } from "./builder/globals.js";
export { InputError, type Position, UsageError } from "./core/errors.js";
export type { IrRecord } from "./ir/records.js";
export { LimitError } from "./library/errors.js";
export { type Explanation, explain } from "./library/explain.js";
export { type FindBestOptions, findBest, type Outcome } from "./library/find-best.js";
export type { Model } from "./library/model.js";
export type { ReadOptions, SolveOptions } from "./library/options.js";
export { fromRecords, parse } from "./library/read.js";
export type { CpSolution, Solution, Summary } from "./library/results.js";
export { count, type Search, solve } from "./library/solve.js";
