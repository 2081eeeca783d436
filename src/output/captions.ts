import { counted } from "../core/printable.js";
import type { SummaryRecord } from "../ir/solutions.js";
import type { View } from "./view.js";

export const objectiveText = (objective: NonNullable<View["objective"]>): string =>
  typeof objective === "number" ? String(objective) : `[${objective.join(", ")}]`;

export const summaryText = ({ status, solutions, nodes, seconds }: SummaryRecord): string =>
  `${status}: ${counted(solutions, "solution")}, ${counted(nodes, "node")}, ${seconds} s`;
