// The types that a programmer sees. `handle.ts` implements them all with one class.
import type { Nested } from "../ir/model.js";

/** A whole number, or an expression that has one as its value. */
export type IntLike = IntExpr | number;

/** An integer that depends on a model's variables. It never changes: each method gives a new expression. */
export interface IntExpr {
  plus(other: IntLike): IntExpr;
  minus(other: IntLike): IntExpr;
  times(other: IntLike): IntExpr;
  /** As `Math.trunc(this / divisor)`. Where the divisor is 0, any comparison with the result is false. */
  div(divisor: IntLike): IntExpr;
  /** As `this % divisor`. Where the divisor is 0, any comparison with the result is false. */
  mod(divisor: IntLike): IntExpr;
  neg(): IntExpr;
  abs(): IntExpr;
  eq(other: IntLike): BoolExpr;
  ne(other: IntLike): BoolExpr;
  lt(other: IntLike): BoolExpr;
  le(other: IntLike): BoolExpr;
  gt(other: IntLike): BoolExpr;
  ge(other: IntLike): BoolExpr;
  /** Whether it is one of these values. */
  in(values: readonly number[]): BoolExpr;
}

/** A condition, which binds only once it is given to `model.add`. As an integer it is 1 if it holds, and 0 if not. */
export interface BoolExpr extends IntExpr {
  and(other: BoolExpr): BoolExpr;
  or(other: BoolExpr): BoolExpr;
  implies(other: BoolExpr): BoolExpr;
  not(): BoolExpr;
}

export interface IntVar extends IntExpr {
  /** As the IR has it: `x`, or `grid[1,2]`. */
  readonly name: string;
}

export interface BoolVar extends IntVar, BoolExpr {}

/** Something that takes time: from `start` up to, but not at, `end`. Unless it is `present`, it takes no resource. */
export interface Task {
  readonly start: IntExpr;
  readonly duration: IntExpr;
  readonly end: IntExpr;
  readonly present: BoolExpr;
}

/** A list, or lists of them to any depth, which count as one list. */
export type List<Item> = readonly Nested<Item>[];

/** A longer tuple would only slow the type checker down. */
type LongestTuple = 64;

type Row<Item, Length, Start extends Item[] = []> = number extends Length
  ? readonly Item[]
  : Length extends Start["length"]
    ? Readonly<Start>
    : Start["length"] extends LongestTuple
      ? readonly Item[]
      : Row<Item, Length, [...Start, Item]>;

/** Nested arrays. Where a length is a literal they are tuples, so an index out of range is a type error. */
export type Matrix<Item, Shape> = Shape extends readonly [infer Length, ...infer Rest]
  ? Row<Matrix<Item, Rest>, Length>
  : Shape extends readonly []
    ? Item
    : Nested<Item>;

/** The same arrays and objects, with a value in place of each expression. */
export type Value<Asked> = Asked extends BoolExpr
  ? boolean
  : Asked extends IntExpr
    ? number
    : { -readonly [Key in keyof Asked]: Value<Asked[Key]> };
