import { quoted } from "../core/printable.js";
import { didYouMean } from "../core/suggest.js";
import { type Term, termOf } from "../core/term.js";
import { mapItems, RecordError, under } from "./record-error.js";
import type { PrintRecord } from "./records.js";
import { parseReference, rowsOf } from "./references.js";
import type { VariableTable } from "./variable-table.js";

export interface Printing {
  readonly rows: readonly (readonly Term[])[];
  readonly names: readonly string[];
}

function namesOf({ rows, names }: PrintRecord, variables: VariableTable): readonly string[] {
  if (names) {
    const unknown = names.findIndex((name) => !variables.names.has(name));
    if (unknown < 0) return names;
    const name = names[unknown];
    throw new RecordError(`unknown variable ${quoted(name)}${didYouMean(name, variables.names.keys())}`, [
      "names",
      unknown,
    ]);
  }
  const mentioned = new Set<string>();
  for (const reference of rows.flat()) {
    if (typeof reference !== "string") continue;
    mentioned.add(variables.names.has(reference) ? reference : parseReference(reference).name);
  }
  return [...mentioned];
}

export function resolvePrint(record: PrintRecord, variables: VariableTable): Printing {
  const resolve = (row: unknown): Printing["rows"] => {
    if (Array.isArray(row)) return [variables.vector(row)];
    const rows = rowsOf(variables.resolve(row));
    for (const { length } of rows) variables.countEntries(Math.max(length, 1));
    return rows;
  };
  return { rows: under("rows", () => mapItems(record.rows, resolve)).flat(), names: namesOf(record, variables) };
}

/** Every declared variable, in order. */
export function defaultPrinting({ declarations, names }: VariableTable): Printing {
  const rows: (readonly Term[])[] = [];
  for (const { name, shape, first } of declarations) {
    rowsOf(shape.length === 0 ? termOf(first) : (names.get(name) ?? []), rows);
  }
  return { rows, names: declarations.map(({ name }) => name) };
}

export function joinPrintings(printings: readonly Printing[]): Printing {
  return { rows: printings.flatMap(({ rows }) => rows), names: [...new Set(printings.flatMap(({ names }) => names))] };
}
