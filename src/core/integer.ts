// The kinds of number that translated code tells apart. A plain `number` there is a whole one.

/** May be a fraction, or infinite. @builtin */
export type Real = number;
/** Fits in 32 bits. @builtin */
export type Int = number;
/** Holds only whole numbers, which may need more than 32 bits. @builtin */
export type Integers = Float64Array;

/** Stands in for infinity among whole numbers: no value, and no sum that a propagator is given, comes near it. */
export const FAR = 2 ** 52;

/** The same whole number, but never -0, and stored by V8 as a small integer if it is one. @builtin */
export function tidy(value: Real): number {
  return (value | 0) === value ? value | 0 : value;
}

/**
 * A product that may pass 2^53, though not 2^63. There JavaScript rounds it and the kernel does not, so it is good only
 * for clamping, or for comparing with a smaller number. @builtin
 */
export function roughProduct(a: number, b: number): number {
  return a * b;
}
