import type { Int } from "../core/integer.js";
import { BITS, baseOf, isBound, KIND, LOWER, ownerOf, UPPER, type Variable, ZERO } from "./cells.js";

/**
 * A statement about one cell, so that no literal has to be created before it is used.
 * On bits or a word it says "the value is one of the operand's bits". On a bound it says "this cell stays below the
 * operand": that is `x < operand` for a minimum and `x > ~operand` for a maximum.
 */
export interface Literal {
  readonly cell: Int;
  readonly operand: Int;
}

/** A literal on a small variable. Only these can be negated, so only these serve as conditions. */
export type Condition = Literal;

export const TRUE: Condition = { cell: ZERO, operand: 1 };
export const FALSE: Condition = { cell: ZERO, operand: ~1 };

export function not(condition: Condition): Condition {
  return { cell: condition.cell, operand: ~condition.operand };
}

export function largeAtMost(x: Variable, value: number): Literal {
  return { cell: x + LOWER, operand: value + 1 };
}

export function largeAtLeast(x: Variable, value: number): Literal {
  return { cell: x + UPPER, operand: ~(value - 1) };
}

/** Whether the literal is false when its cell holds `content`. */
export function isFalseAt(cell: Int, operand: Int, content: Int): boolean {
  return isBound(cell) ? content >= operand : (content & operand) === 0;
}

/** @inline */
export function isTrue(cells: Int32Array, cell: Int, operand: Int): boolean {
  return (cell & KIND) === BITS ? (cells[cell] & ~operand) === 0 : isTrueOfLarge(cells, cell, operand);
}

function isTrueOfLarge(cells: Int32Array, cell: Int, operand: Int): boolean {
  if (isBound(cell)) return ~cells[cell ^ (LOWER | UPPER)] < operand;
  const x = ownerOf(cells, cell);
  const base = baseOf(cells, cell);
  return (cells[cell] & ~operand) === 0 && cells[x + LOWER] >= base && ~cells[x + UPPER] - base < 32;
}

/** The operand of "this literal or that one", for two on the same cell. */
export function either(cell: Int, operand: Int, other: Int): Int {
  return isBound(cell) ? Math.max(operand, other) : operand | other;
}

/**
 * The list in which a literal waits to become false. A small variable has two, so that making a Boolean true never
 * visits the literals that wait for it to be false: one for literals that include bit 0, and one for the rest.
 */
export function listOf(cell: Int, operand: Int): Int {
  return (cell & KIND) === BITS ? cell + (~operand & 1) : cell;
}
