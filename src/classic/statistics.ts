import { type Report, type Result, secondsText } from "./report.js";
import type { Settings } from "./settings.js";

export type Statistics = readonly (readonly [key: string, value: string])[];

/** The figures of a finished run, under Minion's keys and in its order. */
export function statisticsOf({ words, file, search }: Settings, { times }: Report, result: Result): Statistics {
  const figures = {
    CommandLineArguments: words.join(","),
    Filename: file,
    MinionVersion: -1,
    Nodes: result.nodes,
    Preprocess: search.preprocess?.replace("None", "none") ?? "none",
    RandomSeed: search.seed,
    Satisfiable: Number(result.solutions > 0),
    SolutionsFound: result.solutions,
    TimeOut: Number(result.stoppedBy === "time"),
  };
  return [
    ...Object.entries(figures).map(([key, value]) => [key, String(value)] as const),
    ...Object.entries(times).map(([key, seconds]) => [key, secondsText(seconds)] as const),
  ].sort(([a], [b]) => (a < b ? -1 : 1));
}

export const tableHeading = (statistics: Statistics): string => `#${statistics.map(([key]) => `"${key}" `).join("")}\n`;

/** Readers split this line on spaces, so a field must hold none. */
export const tableRow = (statistics: Statistics): string =>
  `${statistics.map(([, value]) => `${value.replace(/[\s\p{Cc}]/gu, "_")} `).join("")}\n`;

export const jsonRow = (statistics: Statistics): string =>
  `{${statistics.map(([key, value]) => `"${key}" : ${JSON.stringify(value)}`).join(" , ")}}\n`;
