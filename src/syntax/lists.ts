import { grouped, MAX_VECTOR_LENGTH } from "../core/limits.js";
import { CLOSE_BRACKET, COMMA, OPEN_BRACKET } from "./characters.js";
import type { Scanner } from "./scanner.js";

/** Entries between brackets, with commas between them and perhaps one after the last. */
export function readList<Entry>(
  scanner: Scanner,
  readEntry: (scanner: Scanner) => Entry,
  open = OPEN_BRACKET,
  close = CLOSE_BRACKET,
): Entry[] {
  const entries: Entry[] = [];
  scanner.openList(open);
  while (!scanner.accept(close)) {
    checkLength(scanner, entries);
    entries.push(readEntry(scanner));
    if (!scanner.continues(close)) break;
  }
  return entries;
}

/** The same where the commas may be left out. */
export function readLooseList<Entry>(
  scanner: Scanner,
  readEntry: (scanner: Scanner) => Entry,
  open = OPEN_BRACKET,
  close = CLOSE_BRACKET,
): Entry[] {
  const entries: Entry[] = [];
  scanner.openList(open);
  while (!scanner.accept(close)) {
    checkLength(scanner, entries);
    entries.push(readEntry(scanner));
    scanner.accept(COMMA);
  }
  return entries;
}

export const readInteger = (scanner: Scanner): number => scanner.integer();

function checkLength(scanner: Scanner, entries: readonly unknown[]): void {
  if (entries.length === MAX_VECTOR_LENGTH)
    scanner.fail(`this list has more than the limit of ${grouped(MAX_VECTOR_LENGTH)} entries`);
}
