import type { Result, Task } from "./solvers.js";

export const ANSWER_WIDTH = 20;

/** Prints the heading of a Markdown table, and gives a function that prints its rows. */
export function table(headings: readonly string[]): (cells: readonly string[]) => void {
  const widths = headings.map((heading, i) => Math.max(heading.length, i === 0 ? 20 : 9));
  const row = (cells: readonly string[]): void =>
    console.log(
      `| ${cells.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(" | ")} |`,
    );
  row(headings);
  row(widths.map((width, i) => "-".repeat(width - 1) + (i === 0 ? "-" : ":")));
  return row;
}

export const figure = (value: number | undefined, digits = 0): string =>
  value === undefined || Number.isNaN(value) ? "-" : value.toFixed(digits);

export function timeOf({ answer, status, seconds }: Result): string {
  if (answer !== undefined) return figure(seconds, 2);
  return status === null ? "timed out" : `exit ${status}`;
}

/** A ratio exists only between two runs that finished. */
export function ratio(top: Result, bottom: Result, of: "seconds" | "megabytes"): number | undefined {
  const [a, b] = [top, bottom].map((result) => (result.answer === undefined ? undefined : result[of]));
  return a === undefined || b === undefined ? undefined : a / b;
}

/** Our answer. If there is none, or Minion's is another, the benchmark fails. */
export function verdict(task: Task, ours: Result, theirs: Result | undefined, anyOrder: boolean): string {
  const essence = (answer: string): string => (anyOrder ? answer.replace(/^first.*/, "first") : answer);
  const { answer } = ours;
  if (answer === undefined) {
    process.exitCode = 1;
    return "FAILED";
  }
  if (theirs?.answer !== undefined && essence(answer) !== essence(theirs.answer)) {
    console.error(`${task.name}: our answer is "${answer}", and Minion's is "${theirs.answer}"`);
    process.exitCode = 1;
    return "DIFFERS";
  }
  return answer.length > ANSWER_WIDTH ? `${answer.slice(0, ANSWER_WIDTH - 3)}...` : answer;
}
