import type { SummaryRecord } from "../ir/solutions.js";
import type { View } from "./view.js";

/** Turns a stream of solutions into text, piece by piece. */
export interface Format {
  solution(view: View): string;
  summary(summary: SummaryRecord): string;
  /** Whatever had to wait for the end of the stream. */
  finish(): string;
}
