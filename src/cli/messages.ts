import { writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError, UsageError } from "../core/errors.js";
import { printable } from "../core/printable.js";
import { EXIT_BAD_INPUT, EXIT_BUG } from "./exit-codes.js";

/** Writes lines to standard error at once, so that they survive an exit. */
export function warn(...lines: string[]): void {
  try {
    writeSync(2, lines.map((line) => `${printable(line)}\n`).join(""));
  } catch {
    // There is nowhere left to report to; the exit code still tells.
  }
}

/** Tells the user what went wrong, and gives the exit code for it. */
export function reportError(command: string, error: unknown): number {
  if (error instanceof InputError) {
    const { excerpt } = error.position;
    warn(error.message, ...(excerpt ? [`  ${excerpt.text}`, `  ${" ".repeat(excerpt.caret)}^`] : []));
    return EXIT_BAD_INPUT;
  }
  if (error instanceof UsageError) {
    warn(`${command}: ${error.message}`);
    return EXIT_BAD_INPUT;
  }
  warn(
    `${command}: internal error: ${String(error)}`,
    "This is a bug. Please report it, with the input and the flags.",
  );
  return EXIT_BUG;
}

/** A failed system call in the user's terms: `cannot read f: no such file or directory`. */
export function fileError(action: "read" | "write", name: string, error: unknown): UsageError {
  const { errno, message } = error as NodeJS.ErrnoException;
  return new UsageError(`cannot ${action} ${name}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
}
