import { includes } from "../core/domain.js";
import { counted } from "../core/printable.js";
import { isNegated, termOf, variableOf } from "../core/term.js";
import type { Hint } from "./model.js";
import { mapItems, RecordError, under } from "./record-error.js";
import type { HintRecord } from "./records.js";
import { readInteger } from "./values.js";
import type { VariableTable } from "./variable-table.js";

export function resolveHints(record: HintRecord, variables: VariableTable): Hint[] {
  const terms = under("vars", () => variables.vector(record.vars));
  const values = under("values", () => mapItems(record.values, readInteger));
  if (values.length !== terms.length) {
    const reason = `this hint has ${counted(terms.length, "variable")}, but ${counted(values.length, "value")}`;
    throw new RecordError(reason, ["values"]);
  }
  return terms.map((term, i) => ({ term, value: values[i] }));
}

/** The last hint for each variable, if it can be followed. Yesterday's plan need not fit today's domains. */
export function usableHints(hints: readonly Hint[], variables: VariableTable): Hint[] {
  const isHinted = new Uint8Array(variables.domains.length);
  const usable: Hint[] = [];
  for (const { term, value } of hints.slice().reverse()) {
    const variable = variableOf(term);
    if (!isHinted[variable] && variables.constantValue(term) === undefined && includes(variables.domainOf(term), value))
      usable.push({ term: termOf(variable), value: isNegated(term) ? 1 - value : value });
    isHinted[variable] = 1;
  }
  return usable.reverse();
}
