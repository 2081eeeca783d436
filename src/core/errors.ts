/** A place in an input. Lines and columns count from 1. */
export interface Position {
  readonly source: string;
  readonly line: number;
  readonly column: number;
  /** The text of the line, or a stretch of a long one, and the index in it of the fault. */
  readonly excerpt?: { readonly text: string; readonly caret: number };
}

/** The input is at fault. `message` is `source:line:column: reason`. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly reason: string,
    readonly position: Position,
  ) {
    super(`${position.source}:${position.line}:${position.column}: ${reason}`);
  }
}

/** The request is at fault: a bad flag or option, or a file that cannot be read or written. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
