// The kinds of number that translated code tells apart. A plain `number` there is a whole one.

/** May be a fraction, or infinite. */
export type Real = number;
/** Fits in 32 bits. */
export type Int = number;
/** Holds only whole numbers, which may need more than 32 bits. */
export type Integers = Float64Array;

/** Stands in for infinity among whole numbers: no value, and no sum that a propagator is given, comes near it. */
export const FAR = 2 ** 52;

/** The same whole number, but never -0, and stored by V8 as a small integer if it is one. */
export function tidy(value: Real): number {
  return (value | 0) === value ? value | 0 : value;
}
