import { UsageError } from "../core/errors.js";
import { printable } from "../core/printable.js";
import type { Nested } from "../ir/model.js";
import type { Format } from "./format.js";
import { isAbsent, type Matrix, referenceTo } from "./matrix.js";
import type { View } from "./view.js";

/** A table with a heading, a line for each solution and a column for each variable. */
export function csvFormat(): Format {
  let layout: string | undefined;
  return {
    solution(view) {
      const columns = columnsOf(view);
      const cells: (number | "")[] = [];
      // The brackets and names without the values: cheaper to compare than the heading itself.
      const outline = columns.map(({ name, value }) => `${name}=${collect(value, cells)}`).join();
      const heading = layout === undefined ? `${columns.flatMap(headingsOf).map(field).join(",")}\n` : "";
      layout ??= outline;
      if (outline !== layout) throw new UsageError(`solution ${view.index} does not fit the columns of the first`);
      return `${heading}${cells.join(",")}\n`;
    },
    summary: () => "",
    finish: () => "",
  };
}

function columnsOf({ index, objective, matrices, print = [] }: View): Matrix[] {
  const isTaken = ({ name, value }: Matrix): boolean =>
    name === "solution" ? typeof value === "number" : name === "objective" && typeof value === typeof objective;
  // No variable has a dot in its name, so this gives no heading twice.
  const variables = matrices.map((it) => (isTaken(it) ? { ...it, name: `values.${it.name}` } : it));
  return [
    { name: "solution", value: index },
    ...(variables.length > 0 ? variables : [{ name: "print", value: print }]),
    ...(objective === undefined ? [] : [{ name: "objective", value: objective }]),
  ];
}

/** Adds the entries to `cells`, and returns a text that stands for the shape. */
function collect(value: Nested<number>, cells: (number | "")[]): string {
  if (typeof value !== "number") return `[${value.map((entry) => collect(entry, cells)).join("")}]`;
  cells.push(isAbsent(value) ? "" : value);
  return ".";
}

function headingsOf(matrix: Matrix): string[] {
  const below = (value: Nested<number>, indices: readonly number[]): string[] =>
    typeof value === "number"
      ? [referenceTo(matrix, indices)]
      : value.flatMap((entry, i) => below(entry, [...indices, i]));
  return below(matrix.value, []);
}

function field(name: string): string {
  // A spreadsheet would run a name that starts like a formula.
  const text = printable(name).replace(/^\s*[=+\-@]/, "'$&");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
