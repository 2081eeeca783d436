import { isNegated, type Term, variableOf } from "../core/term.js";
import type { Declaration, Model } from "./model.js";
import type { Reference } from "./records.js";

export type Variables = Pick<Model, "declarations" | "domains">;

export const variableCount = (shape: readonly number[]): number => shape.reduce((count, length) => count * length, 1);

/** The declaration that covers a variable. A constant has none. */
export function declarationOf({ declarations }: Variables, variable: number): Declaration | undefined {
  let low = 0;
  let high = declarations.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (declarations[middle].first <= variable) low = middle + 1;
    else high = middle;
  }
  const latest = declarations[low - 1];
  return latest && variable < latest.first + variableCount(latest.shape) ? latest : undefined;
}

/** The indices of the entry at an offset into a matrix. */
export function indicesOf(offset: number, shape: readonly number[]): number[] {
  const indices = new Array<number>(shape.length);
  for (let axis = shape.length - 1, rest = offset; axis >= 0; axis--) {
    indices[axis] = rest % shape[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return indices;
}

function nameWithin({ name, shape, first }: Declaration, variable: number): string {
  return shape.length === 0 ? name : `${name}[${indicesOf(variable - first, shape).join(",")}]`;
}

/** How the IR refers to a term: `"m[0,1]"`, `"!b"`, or a constant's value. */
export function referenceTo(model: Variables, term: Term): Reference {
  const variable = variableOf(term);
  const declaration = declarationOf(model, variable);
  if (!declaration) return model.domains[variable][0];
  return (isNegated(term) ? "!" : "") + nameWithin(declaration, variable);
}

/** `m[0,1]`, say. A constant's name is its value. */
export function variableName(model: Variables, variable: number): string {
  const declaration = declarationOf(model, variable);
  return declaration ? nameWithin(declaration, variable) : String(model.domains[variable][0]);
}
