/** A constant plus weighted atoms, which may repeat. `Draft` says what an atom stands for. */
export interface Expression {
  readonly atoms: readonly number[];
  readonly weights: readonly number[];
  readonly constant: number;
}

const ONCE = [1];

export const constantOf = (constant: number): Expression => ({ atoms: [], weights: [], constant });
export const atomOf = (atom: number): Expression => ({ atoms: [atom], weights: ONCE, constant: 0 });

export const ZERO = constantOf(0);
export const ONE = constantOf(1);

/** Without weights, each part counts once. A constant that could be inexact becomes NaN, which no row accepts. */
export function total(parts: readonly Expression[], factors?: readonly number[], offset = 0): Expression {
  const atoms: number[] = [];
  const weights: number[] = [];
  let [constant, magnitude] = [offset, Math.abs(offset)];
  for (let i = 0; i < parts.length; i++) {
    const [part, factor] = [parts[i], factors ? factors[i] : 1];
    constant += factor * part.constant;
    magnitude += Math.abs(factor * part.constant);
    for (let k = 0; k < part.atoms.length; k++) {
      atoms.push(part.atoms[k]);
      weights.push(factor * part.weights[k]);
      magnitude += Math.abs(factor * part.weights[k]);
    }
  }
  return { atoms, weights, constant: magnitude <= 2 ** 51 ? constant : Number.NaN };
}

export const plus = (a: Expression, b: Expression): Expression => (b === ZERO ? a : a === ZERO ? b : total([a, b]));
export const minus = (a: Expression, b: Expression): Expression => total([a, b], [1, -1]);
/** Of an expression that is 0 or 1. */
export const not = (a: Expression): Expression => total([a], [-1], 1);
