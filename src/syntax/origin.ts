import type { Position } from "../core/errors.js";
import { positionAt, type Stretch } from "../core/position.js";

/** Where a record was written: the offset of its start, and of those of its fields that lie elsewhere. */
export interface Origin {
  readonly stretch: Stretch;
  readonly start: number;
  readonly fields?: Readonly<Record<string, number>>;
}

/**
 * The position of a part of a record. A record's lists mirror the brackets of its text, so the path can be followed
 * after the fact, and reading need not note where each entry was.
 */
export function locate({ stretch, start, fields }: Origin, path: readonly (string | number)[]): Position {
  const { text } = stretch;
  const field = fields?.[path[0]];
  let at = field ?? start;
  for (const step of field === undefined ? path : path.slice(1)) {
    if (step === "args") at = nextToken(text, at, (token) => token === "(");
    else if (typeof step === "number" && /[[({<]/.test(text.charAt(at))) at = entryOf(text, at, step);
    else break;
  }
  return positionAt(stretch, at);
}

/** The offset of the first character from `from` on that is accepted and is neither blank nor in a comment. */
function nextToken(text: string, from: number, accept: (token: string) => boolean): number {
  const tokens = /#.*|\S/g;
  tokens.lastIndex = from;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    if (match[0][0] !== "#" && accept(match[0])) return match.index;
  }
  return text.length;
}

/** The offset of an entry of the list that opens at `open`, or of its closing bracket if it has too few. */
function entryOf(text: string, open: number, index: number): number {
  let depth = 0;
  let entry = 0;
  let previous = "";
  return nextToken(text, open + 1, (token) => {
    const closes = "])}>".includes(token);
    // The comma between two rows may be left out.
    if (depth === 0 && previous === "]" && token === "[") entry++;
    previous = token;
    if (depth === 0 && (entry === index || closes)) return true;
    if (closes) depth--;
    else if ("[({<".includes(token)) depth++;
    else if (depth === 0 && token === ",") entry++;
    return false;
  });
}
