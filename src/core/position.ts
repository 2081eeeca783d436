import type { Position } from "./errors.js";

/** A stretch of an input, and the line and column at which it starts. */
export interface Stretch {
  readonly source: string;
  readonly text: string;
  readonly line: number;
  readonly column: number;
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
