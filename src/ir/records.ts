/** The version of the IR that this release writes. */
export const IR_VERSION = 1;
/** The version of the `part` record, which fixes how a model's fingerprint is made. */
export const PART_VERSION = 1;

export const VARIABLE_KINDS = ["bool", "bound", "sparsebound", "discrete"] as const;
/** Minion's own orders, which MINION text and the flags can name. */
export const HEURISTICS = ["static", "sdf", "ldf", "srf", "wdeg", "domoverwdeg", "conflict"] as const;
export const VALUE_ORDERS = ["ascend", "descend", "random"] as const;
/** With the orders that MiniZinc adds. */
export const IR_HEURISTICS = [...HEURISTICS, "smallest", "largest", "maxregret", "degree", "sdfdegree"] as const;
export const IR_VALUE_ORDERS = [...VALUE_ORDERS, "split", "reversesplit", "interval", "median", "middle"] as const;
export const DIRECTIONS = ["minimise", "maximise"] as const;

export type VariableKind = (typeof VARIABLE_KINDS)[number];
export type Heuristic = (typeof IR_HEURISTICS)[number];
export type ValueOrder = (typeof IR_VALUE_ORDERS)[number];
export type Direction = (typeof DIRECTIONS)[number];

/** An integer, or a reference such as `"x"`, `"!b"`, `"m[1,2]"`, the slice `"m[_,2]"` or the whole matrix `"m"`. */
export type Reference = number | string;

/** A slice or matrix, or a list in which slices and matrices are spliced. */
export type Vector = string | readonly Reference[];

export type NestedReferences = Reference | readonly NestedReferences[];

/** Tuples are a list's name or an array of arrays. Variables, tuple lists and short tuple lists are named apart. */
export type Argument = Reference | Call | readonly Argument[];

export interface Call {
  readonly name: string;
  readonly args: readonly Argument[];
}

interface Located {
  /** The record's line in the model's source. */
  readonly line?: number;
}

export interface ModelRecord {
  readonly type: "model";
  readonly ir: number;
  readonly source?: string;
}

export interface VarRecord extends Located {
  readonly type: "var";
  readonly name: string;
  readonly shape?: readonly number[];
  /** By default `discrete`. */
  readonly kind?: VariableKind;
  /** Single values and `[low, high]` ranges. A `bool` needs none. */
  readonly domain?: readonly (number | readonly [number, number])[];
}

export interface AliasRecord extends Located {
  readonly type: "alias";
  readonly name: string;
  /** A scalar, or nested lists of scalars. Rows may differ in length, as in MINION 1. */
  readonly value: NestedReferences;
}

export interface TuplesRecord extends Located {
  readonly type: "tuples";
  readonly name: string;
  readonly arity?: number;
  readonly tuples: readonly (readonly number[])[];
}

export interface ShortTuplesRecord extends Located {
  readonly type: "shorttuples";
  readonly name: string;
  /** Each is a list of `[position, value]` pairs. */
  readonly tuples: readonly (readonly (readonly [number, number])[])[];
}

export interface SearchRecord extends Located {
  readonly type: "search";
  readonly vars: Vector;
  /** By default `static`. */
  readonly varOrder?: Heuristic;
  /** One for each variable; the last repeats. By default `ascend`. */
  readonly valOrder?: readonly ValueOrder[];
  readonly aux?: boolean;
}

export interface ObjectiveRecord extends Located {
  readonly type: "objective";
  readonly direction: Direction;
  /** A vector is optimised lexicographically. */
  readonly value: Reference | Vector;
}

/** Print records accumulate; with none, every variable is printed. */
export interface PrintRecord extends Located {
  readonly type: "print";
  /** A list is one row. A bare matrix gives its rows, and a bare scalar a row of its own. */
  readonly rows: readonly (Reference | Vector)[];
  /** The names that a solution's `values` holds. By default, those that the rows mention. */
  readonly names?: readonly string[];
}

/** Values for free search to try first. They change no solution, so they need not be part of one. */
export interface HintRecord extends Located {
  readonly type: "hint";
  readonly vars: Vector;
  /** One for each variable. */
  readonly values: readonly number[];
}

export interface ConstraintRecord extends Call, Located {
  readonly type: "constraint";
  /** What people call the rule that this is part of. Any text. */
  readonly label?: string;
}

/** A variable's name, and a bound on its value. */
export type Bound = readonly [variable: string, relation: "<=" | ">=", value: number];

/** Confines the model before it to one part of its search. */
export interface PartRecord {
  readonly type: "part";
  readonly version: number;
  /** The fingerprint of the model that it was cut from. */
  readonly model: string;
  /** Counts from 1 to `of`. */
  readonly index: number;
  readonly of: number;
  readonly where: readonly Bound[];
}

export interface EndRecord {
  readonly type: "end";
}

export type IrRecord =
  | ModelRecord
  | VarRecord
  | AliasRecord
  | TuplesRecord
  | ShortTuplesRecord
  | SearchRecord
  | ObjectiveRecord
  | PrintRecord
  | HintRecord
  | ConstraintRecord
  | PartRecord
  | EndRecord;
