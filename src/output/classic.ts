import type { Format } from "./format.js";
import { cellText } from "./matrix.js";
import { panelsOf } from "./view.js";

// These give text in parts, so that a `Value` can be a number or a gap to be filled in later.

/** Each value is followed by a space. */
export function valueLine<Value>(values: readonly Value[], prefix = ""): (Value | string)[] {
  return [prefix, ...values.flatMap((value) => [value, " "]), "\n"];
}

/** `details` are lines that follow the solution's number. */
export function solutionBlock<Value>(
  rows: readonly (readonly Value[])[],
  index: Value,
  details: readonly (Value | string)[] = [],
): (Value | string)[] {
  const lines = rows.flatMap((row) => valueLine(row, "Sol: "));
  return [...lines, rows.length > 0 ? "\n" : "", "Solution Number: ", index, "\n", ...details, "\n"];
}

export function objectiveLine<Value>(values: readonly Value[]): (Value | string)[] {
  const list = values.flatMap((value) => [", ", value]).slice(1);
  return ["Solution found with Value: ", ...(values.length > 1 ? ["[", ...list, "]"] : list), "\n"];
}

/** Minion's layout, without the lines for which a solution record has no figures. */
export function classicFormat(): Format {
  return {
    solution(view) {
      const rows = view.print ?? panelsOf(view).flatMap((panel) => panel.rows.map((row) => row.map(cellText)));
      const objective = view.objective === undefined ? [] : objectiveLine([view.objective].flat());
      return [...solutionBlock<number | string>(rows, view.index), ...objective].join("");
    },
    summary: ({ seconds, nodes, solutions }) =>
      `Total Time: ${seconds}\nTotal Nodes: ${nodes}\nSolutions Found: ${solutions}\n`,
    finish: () => "",
  };
}
