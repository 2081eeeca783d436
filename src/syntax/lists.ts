import { grouped, MAX_VECTOR_LENGTH } from "../core/limits.js";
import { CLOSE_BRACKET, COMMA, OPEN_BRACKET } from "./characters.js";
import type { Scanner } from "./scanner.js";

/** Makes a reader of the entries between brackets. A comma may follow the last. */
const listReader =
  (needsCommas: boolean) =>
  <Entry>(
    scanner: Scanner,
    readEntry: (scanner: Scanner) => Entry,
    open = OPEN_BRACKET,
    close = CLOSE_BRACKET,
  ): Entry[] => {
    const entries: Entry[] = [];
    scanner.openList(open);
    while (!scanner.accept(close)) {
      if (entries.length === MAX_VECTOR_LENGTH)
        scanner.fail(`this list has more than the limit of ${grouped(MAX_VECTOR_LENGTH)} entries`);
      entries.push(readEntry(scanner));
      if (!needsCommas) scanner.accept(COMMA);
      else if (!scanner.continues(close)) break;
    }
    return entries;
  };

export const readList = listReader(true);
/** For lists whose commas may be left out. */
export const readLooseList = listReader(false);

export const readInteger = (scanner: Scanner): number => scanner.integer();
