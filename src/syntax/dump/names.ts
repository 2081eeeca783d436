import type { Term } from "../../core/term.js";
import type { Model, Nested } from "../../ir/model.js";
import { rowsOf } from "../../ir/references.js";
import type { Variables } from "./variables.js";

/** The shape of a scalar or matrix, or undefined if its rows differ in length or it has no entries. */
function shapeOf(value: Nested<Term>): number[] | undefined {
  if (typeof value === "number") return [];
  const inner = value.map((entry) => shapeOf(entry));
  const first = inner[0]?.join();
  return inner[0] && inner.every((shape) => shape?.join() === first) ? [value.length, ...inner[0]] : undefined;
}

/** The aliases. MINION 3 cannot declare a ragged one; its entries are written out wherever it was used. */
export function* aliasLines(model: Model, variables: Variables): Generator<string> {
  const declared = new Set(model.declarations.map(({ name }) => name));
  const write = (value: Nested<Term>): string =>
    typeof value === "number" ? variables.term(value) : `[${value.map(write).join(",")}]`;
  for (const [name, value] of model.names) {
    const shape = declared.has(name) ? undefined : shapeOf(value);
    if (!shape) continue;
    yield `ALIAS ${variables.spellings.of(name)}${shape.length > 0 ? `[${shape.join(",")}]` : ""} = ${write(value)}`;
  }
}

/** The PRINT statement. A printed matrix goes by its name, so that it keeps that name in solutions. */
export function printLine(model: Model, variables: Variables): string {
  const { print } = model;
  if (print.length === 0) return "PRINT NONE";
  const matricesByFirstTerm = new Map<Term, { name: string; rows: (readonly Term[])[] }>();
  for (const name of model.printedNames) {
    const value = model.names.get(name);
    if (typeof value !== "object" || !shapeOf(value)) continue;
    const rows = rowsOf(value);
    if (!matricesByFirstTerm.has(rows[0][0])) matricesByFirstTerm.set(rows[0][0], { name, rows });
  }
  const entries: string[] = [];
  for (let at = 0; at < print.length; ) {
    const matrix = matricesByFirstTerm.get(print[at][0]);
    const isWhole = matrix?.rows.every(
      (row, i) => row.length === print[at + i]?.length && row.every((term, j) => term === print[at + i][j]),
    );
    entries.push(matrix && isWhole ? variables.spellings.of(matrix.name) : variables.vector(print[at]));
    at += matrix && isWhole ? matrix.rows.length : 1;
  }
  return `PRINT [${entries.join(",")}]`;
}
