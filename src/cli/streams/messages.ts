import { fstatSync, writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError, UsageError } from "../../core/errors.js";
import { isOutOfMemory } from "../../core/out-of-memory.js";
import { printable } from "../../core/printable.js";
import { EXIT_BAD_INPUT, EXIT_BUG, EXIT_NO_MEMORY } from "../process/exit-codes.js";
import { IS_WINDOWS } from "../process/platform.js";
import { STANDARD_ERROR } from "../supervision/handover.js";

/** A supervised process ran out of memory. The message is advice. */
export class OutOfMemory extends Error {}

let delayed: Promise<unknown> | undefined;

/** Writes lines to standard error, at once unless it is a full pipe that standard output shares. */
export function warn(...lines: string[]): void {
  const text = lines.map((line) => `${printable(line)}\n`).join("");
  try {
    // A Windows console would read the bytes in a code page of its own.
    if (IS_WINDOWS && STANDARD_ERROR === 2 && fstatSync(2).isCharacterDevice()) process.stderr.write(text);
    else writeSync(STANDARD_ERROR, text);
  } catch (error) {
    // After any other error there is nowhere left to report to; the exit code still tells.
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    delayed = new Promise((done) => process.stderr.once("error", done).write(text, done));
  }
}

export async function flushWarnings(): Promise<void> {
  await delayed;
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
  if (error instanceof OutOfMemory || isOutOfMemory(error)) {
    warn(`${command}: out of memory${error instanceof OutOfMemory ? error.message : ""}`);
    return EXIT_NO_MEMORY;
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
