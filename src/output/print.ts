import type { SolutionRecord, SummaryRecord } from "../ir/solutions.js";
import { classicFormat } from "./classic.js";
import { csvFormat } from "./csv.js";
import type { Format } from "./format.js";
import { gridFormat } from "./grid.js";
import type { Selection } from "./matrix.js";
import { svgFormat } from "./svg.js";
import { type View, viewOf } from "./view.js";

export const FORMATS = {
  grid: gridFormat,
  classic: classicFormat,
  csv: csvFormat,
  svg: svgFormat,
} satisfies Record<string, (coloured: boolean) => Format>;

export interface PrintOptions {
  readonly format: Format;
  readonly selection?: Selection;
  /** Show only the last solution. */
  readonly last?: boolean;
  /** Stops waiting for more records. */
  readonly signal: AbortSignal;
}

/** Writes each solution as it arrives. Whatever was held back is written however the stream ends. */
export async function printSolutions(
  records: AsyncIterable<SolutionRecord | SummaryRecord>,
  write: (text: string) => Promise<void> | undefined,
  { format, selection, last, signal }: PrintOptions,
): Promise<void> {
  let latest: View | undefined;
  const summaries: SummaryRecord[] = [];
  const read = async (): Promise<void> => {
    let count = 0;
    for await (const record of records) {
      if (signal.aborted) return;
      if (record.type === "solution") latest = viewOf(record, ++count, selection);
      else if (last) summaries.push(record);
      if (!last) await write(record.type === "solution" ? format.solution(latest as View) : format.summary(record));
    }
  };
  try {
    await Promise.race([read(), new Promise((aborted) => signal.addEventListener("abort", aborted))]);
  } finally {
    if (last && latest) await write(format.solution(latest));
    for (const summary of summaries) await write(format.summary(summary));
    await write(format.finish());
  }
}
