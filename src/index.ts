// The library. Whatever is exported here is promised to users for ever; docs/library.md describes it.
export { InputError, type Position, UsageError } from "./core/errors.js";
export type { IrRecord } from "./ir/records.js";
export { LimitError } from "./library/errors.js";
export type { Model } from "./library/model.js";
export type { ReadOptions, SolveOptions } from "./library/options.js";
export { fromRecords, parse } from "./library/read.js";
export { count, type Search, type Solution, type Summary, solve } from "./library/solve.js";
