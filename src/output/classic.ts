import { objectiveText } from "./captions.js";
import type { Format } from "./format.js";
import { panelsOf } from "./view.js";

/** Minion's layout, without the lines for which a solution record has no figures. */
export function classicFormat(): Format {
  return {
    solution(view) {
      const rows = view.print ?? panelsOf(view).flatMap((panel) => panel.rows);
      const lines = rows.map((row) => `Sol: ${row.map((value) => `${value} `).join("")}`);
      if (lines.length > 0) lines.push("");
      lines.push(`Solution Number: ${view.index}`, "");
      if (view.objective !== undefined) lines.push(`Solution found with Value: ${objectiveText(view.objective)}`);
      return `${lines.join("\n")}\n`;
    },
    summary: ({ seconds, nodes, solutions }) =>
      `Total Time: ${seconds}\nTotal Nodes: ${nodes}\nSolutions Found: ${solutions}\n`,
    finish: () => "",
  };
}
