import { printable } from "../core/printable.js";
import { objectiveText, summaryText } from "./captions.js";
import { cellWidths } from "./cell-widths.js";
import type { Format } from "./format.js";
import { cellText, isAbsent } from "./matrix.js";
import { terminalColour } from "./palette.js";
import { panelsOf, type Row } from "./view.js";

const plainRow = (row: Row, width: number): string => row.map((value) => cellText(value).padStart(width)).join(" ");

/** Black on a light colour reads well in dark and light terminals alike. */
function colouredRow(row: Row, width: number): string {
  const colourOf = (value: number): string => (isAbsent(value) ? "0" : `38;5;16;48;5;${terminalColour(value)}`);
  const cells = row.map((value) => `\x1b[${colourOf(value)}m ${cellText(value).padStart(width)} `);
  return `${cells.join("")}\x1b[0m`;
}

/** Aligned rows, with an empty line between solutions. */
export function gridFormat(coloured: boolean): Format {
  const drawRow = coloured ? colouredRow : plainRow;
  let started = false;
  const paragraph = (lines: readonly string[]): string => {
    const gap = started ? "\n" : "";
    started = true;
    return `${gap}${lines.join("\n")}\n`;
  };
  return {
    solution(view) {
      const lines: string[] = [];
      for (const { title, rows } of panelsOf(view)) {
        if (title !== undefined) lines.push(`${printable(title)}:`);
        const widths = cellWidths(rows);
        for (const [i, row] of rows.entries()) lines.push(drawRow(row, widths[i]));
      }
      if (lines.length === 0) lines.push(`solution ${view.index}`);
      if (view.objective !== undefined) lines.push(`objective: ${objectiveText(view.objective)}`);
      return paragraph(lines);
    },
    summary: (summary) => paragraph([summaryText(summary)]),
    finish: () => "",
  };
}
