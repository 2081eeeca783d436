import type { Variable } from "../cells.js";
import type { Integer } from "./bound-move.js";

/** `Σ weight * variable <= limit`, with no weight 0. Weights multiply round a cycle, so they have no bound. */
export interface Inequality {
  readonly terms: ReadonlyMap<Variable, bigint>;
  readonly limit: bigint;
}

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** Rounds down. The divisor must be positive. */
export const quotient = (value: bigint, divisor: bigint): bigint => value / divisor - (value % divisor < 0n ? 1n : 0n);

function addTerm(terms: Map<Variable, bigint>, x: Variable, weight: bigint): void {
  const total = (terms.get(x) ?? 0n) + weight;
  if (total === 0n) terms.delete(x);
  else terms.set(x, total);
}

/** `sign * Σ weights[i] * vars[i] <= sign * limit`. */
export function inequalityOf(
  vars: readonly Variable[],
  weights: readonly Integer[],
  limit: Integer,
  sign: bigint,
): Inequality {
  const terms = new Map<Variable, bigint>();
  for (let i = 0; i < vars.length; i++) addTerm(terms, vars[i], sign * BigInt(weights[i]));
  return { terms, limit: sign * BigInt(limit) };
}

/** Whether an inequality gives x a minimum, or else whether it gives it a maximum. */
export function bounds({ terms }: Inequality, x: Variable, fromBelow: boolean): boolean {
  const weight = terms.get(x) ?? 0n;
  return fromBelow ? weight < 0n : weight > 0n;
}

/** Adds up multiples of two inequalities in which x has opposite signs, so that x drops out. */
export function cancel(a: Inequality, b: Inequality, x: Variable): Inequality {
  const aTimes = magnitude(b.terms.get(x) as bigint);
  const bTimes = magnitude(a.terms.get(x) as bigint);
  const terms = new Map<Variable, bigint>();
  for (const [y, weight] of a.terms) terms.set(y, aTimes * weight);
  for (const [y, weight] of b.terms) addTerm(terms, y, bTimes * weight);
  return { terms, limit: aTimes * a.limit + bTimes * b.limit };
}

/** Divides by the weights' common factor. Rounding the limit is what refutes `2x = 2y + 1`. */
export function reduced(inequality: Inequality): Inequality {
  let factor = 0n;
  for (const weight of inequality.terms.values()) {
    for (let other = magnitude(weight); other !== 0n; ) [factor, other] = [other, factor % other];
    if (factor === 1n) break;
  }
  if (factor <= 1n) return inequality;
  const terms = new Map([...inequality.terms].map(([x, weight]) => [x, weight / factor]));
  return { terms, limit: quotient(inequality.limit, factor) };
}

/** The same for inequalities that differ only in their limits. */
export function keyOf({ terms }: Inequality): string {
  return [...terms].sort(([x], [y]) => x - y).join();
}
