import { counted } from "../core/printable.js";
import type { SummaryRecord } from "../ir/solutions.js";
import type { View } from "./view.js";

export const objectiveText = (objective: NonNullable<View["objective"]>): string =>
  typeof objective === "number" ? String(objective) : `[${objective.join(", ")}]`;

export function summaryText({ status, solutions, nodes, seconds, bound }: SummaryRecord): string {
  const proved = bound === undefined || status === "optimal" ? "" : `, bound ${objectiveText(bound)}`;
  return `${status}: ${counted(solutions, "solution")}, ${counted(nodes, "node")}, ${seconds} s${proved}`;
}
