import type { Int } from "../core/integer.js";

/*
 * All domains live in one array of integers, the cells, in slots of four. A variable is the index of its slot.
 *
 *   small variable (spans at most 32 values)   [ bits  | -     | -      | value of bit 0 ]
 *   large variable                             [ 0     | min   | ~max   | number of words ]
 *   each of its words, in the next slots       [ owner | value of bit 0 | 1 if sparse | bits ]
 *
 * A large variable with words can lose any value. It is dense if the words follow one another, and sparse if they skip
 * the gaps between its values. One without words is wide: it costs nothing by its width, and loses values only at its
 * ends. The maximum is stored inverted so that both bounds only ever rise.
 */
export type Variable = Int;

// The low two bits of a cell's index tell what it holds.
export const KIND = 3;
export const BITS = 0;
export const LOWER = 1;
export const UPPER = 2;
export const WORD = 3;

export const SLOT = 4;
/** Where a small variable keeps the value of bit 0, and a large one its number of words. */
export const DETAIL = 3;
export const FIRST_WORD = SLOT + WORD;
export const FIRST_BASE = SLOT + 1;
export const IS_SPARSE = SLOT + 2;

/** The variable that is always 0. It gives literals that are always true or false something to speak of. */
export const ZERO: Variable = 0;
export const NONE = -1;

export function ownerOf(cells: Int32Array, cell: Int): Variable {
  return (cell & KIND) === WORD ? cells[cell - WORD] : cell & ~KIND;
}

/** The value that bit 0 of a BITS or WORD cell stands for. */
export function baseOf(cells: Int32Array, cell: Int): number {
  return (cell & KIND) === WORD ? baseOfWord(cells, cell) : cells[cell + DETAIL];
}

export function baseOfWord(cells: Int32Array, cell: Int): number {
  return cells[cell - 2];
}

export function isBound(cell: Int): boolean {
  return ((cell + 1) & 2) !== 0;
}

// Why a cell changed: the id of a propagator, or one of these.
/** A choice of the search, or a change whose cause has been forgotten. */
export const DECISION = -1;
/** True in every solution that is still wanted. */
export const GIVEN = -2;
/** A variable's words and bounds were brought into step. */
export const IN_STEP = -3;
export const IMPLICATION = -4;
export const CLAUSE = -5;

// The fields of a trail entry.
export const CELL = 0;
export const BEFORE = 1;
export const AFTER = 2;
export const CAUSE = 3;
export const HINT = 4;
export const ENTRY = 5;
