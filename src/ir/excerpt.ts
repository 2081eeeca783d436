import { termsOf } from "../constraints/scope.js";
import type { Constraint } from "../constraints/signatures.js";
import { termOf, variableOf } from "../core/term.js";
import type { Model } from "./model.js";
import { declarationOf } from "./names.js";
import type { IrRecord } from "./records.js";
import { recordsOf } from "./records-of.js";

/** The IR of a model with only these constraints, the declarations that they need, and a search on their variables. */
export function* excerptOf(model: Model, constraints: readonly Constraint[]): Generator<IrRecord> {
  const mentioned = new Set(constraints.flatMap(termsOf).map(variableOf));
  const variables = [...mentioned].filter((variable) => declarationOf(model, variable)).sort((a, b) => a - b);
  const terms = variables.map((variable) => termOf(variable));
  const needed = new Set(variables.map((variable) => declarationOf(model, variable)));
  const excerpt: Model = {
    source: model.source,
    domains: model.domains,
    declarations: model.declarations.filter((declaration) => needed.has(declaration)),
    constraints,
    blocks: terms.length === 0 ? [] : [{ terms, valueOrders: ["ascend"], heuristic: "static", auxiliary: false }],
    print: [],
    names: new Map(),
    printedNames: [],
  };
  for (const record of recordsOf(excerpt)) if (record.type !== "print") yield record;
}
