import { type Domain, includes } from "../../core/domain.js";
import { Hull, type Operation } from "../../propagators/arithmetic/operations.js";

/** An integer that follows from the values of some roots, or NaN where it is undefined. A truth is 0 or 1. */
export type Formula =
  | { readonly kind: "root"; readonly parts: readonly []; readonly root: number }
  | { readonly kind: "sum"; readonly parts: Parts; readonly weights: readonly number[]; readonly offset: number }
  | { readonly kind: "calculation"; readonly parts: Parts; readonly operation: Operation }
  | { readonly kind: "extremum"; readonly parts: Parts; readonly sign: number }
  | { readonly kind: "within"; readonly parts: Parts; readonly set: Domain };

type Parts = readonly Formula[];

export const rootFormula = (root: number): Formula => ({ kind: "root", parts: [], root });
export const linear = (parts: Parts, weights: readonly number[], offset = 0): Formula => ({
  kind: "sum",
  parts,
  weights,
  offset,
});
export const within = (part: Formula, set: Domain): Formula => ({ kind: "within", parts: [part], set });

const hull = new Hull();

export function evaluate(formula: Formula, values: ArrayLike<number>): number {
  const { parts } = formula;
  switch (formula.kind) {
    case "root":
      return values[formula.root];
    case "sum": {
      let total = formula.offset;
      for (let i = 0; i < parts.length; i++) total += formula.weights[i] * evaluate(parts[i], values);
      return total;
    }
    case "calculation": {
      const x = evaluate(parts[0], values);
      const y = evaluate(parts[1], values);
      hull.cover(formula.operation, x, x, y, y);
      return hull.low === hull.high ? hull.low : Number.NaN;
    }
    case "extremum": {
      let best = -Infinity;
      for (let i = 0; i < parts.length; i++) best = Math.max(best, formula.sign * evaluate(parts[i], values));
      return formula.sign * best;
    }
    case "within":
      return Number(includes(formula.set, evaluate(parts[0], values)));
  }
}

/** Whether a formula is more than sums and logic. */
export const calculates = (formula: Formula): boolean =>
  formula.kind === "calculation" || formula.parts.some(calculates);

export function rootsIn(formula: Formula, roots = new Set<number>()): Set<number> {
  if (formula.kind === "root") roots.add(formula.root);
  for (const part of formula.parts) rootsIn(part, roots);
  return roots;
}

/** A text that is the same for formulas that are alike, and whose roots are named alike. */
export function describe(formula: Formula, nameOf: (root: number) => string): string {
  if (formula.kind === "root") return nameOf(formula.root);
  const { parts, ...details } = formula;
  return `${Object.values(details).join(" ")}(${parts.map((part) => describe(part, nameOf))})`;
}
