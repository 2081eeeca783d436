import type { Model } from "../ir/model.js";
import { variableCount, variableName } from "../ir/names.js";
import type { VariableKind } from "../ir/records.js";

/** Minion's name for a variable: `m[1,0]` is `m_1_0__`. */
export const classicName = (model: Model, variable: number): string =>
  variableName(model, variable).replace(/[[,]/g, "_").replace("]", "__");

export interface Listed {
  readonly variable: number;
  readonly name: string;
  /** Minion keeps only the two ends of such a variable's domain. */
  readonly isBound: boolean;
}

/** Every declared variable, kind by kind. */
export function listVariables(model: Model, kinds: readonly VariableKind[]): Listed[] {
  const declarations = kinds.flatMap((kind) => model.declarations.filter((declaration) => declaration.kind === kind));
  return declarations.flatMap(({ first, shape, kind }) =>
    Array.from({ length: variableCount(shape) }, (_, i) => ({
      variable: first + i,
      name: classicName(model, first + i),
      isBound: kind === "bound" || kind === "sparsebound",
    })),
  );
}
