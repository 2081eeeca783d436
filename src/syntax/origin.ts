import type { Position } from "../core/errors.js";

/** The stretch of the input that is in memory, and the line and column at which it starts. */
export interface Stretch {
  readonly source: string;
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

/** Where a record was written: the offset of its start, and of those of its fields that lie elsewhere. */
export interface Origin {
  readonly stretch: Stretch;
  readonly start: number;
  readonly fields?: Readonly<Record<string, number>>;
}

/** How much of a long line an excerpt shows on either side of the fault. */
export const EXCERPT_REACH = 60;

export function positionAt(stretch: Stretch, offset: number): Position {
  const { source, text } = stretch;
  let line = stretch.line;
  let lineStart = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    line++;
    lineStart = at + 1;
  }
  const column = offset - lineStart + (lineStart === 0 ? stretch.column : 1);
  const from = Math.max(lineStart, offset - EXCERPT_REACH);
  const [shown] = text.slice(from, offset + EXCERPT_REACH).split("\n");
  return { source, line, column, excerpt: { text: shown, caret: offset - from } };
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
