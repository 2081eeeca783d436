import { MAX_VALUE } from "../core/domain.js";
import { InputError } from "../core/errors.js";
import { grouped, MAX_RECORD_LENGTH } from "../core/limits.js";
import { EXCERPT_REACH, positionAt, type Stretch } from "../core/position.js";
import { didYouMean } from "../core/suggest.js";
import {
  COMMA,
  DELETE,
  END,
  HASH,
  isBlank,
  isDigit,
  isWordCharacter,
  MINUS,
  NEWLINE,
  PERCENT,
  SPACE,
  ZERO,
} from "./characters.js";
import type { Origin } from "./origin.js";

/** Work that pauses when it has run out of text, or has made enough records for the caller to take them. */
export type Reading<Result = void> = Generator<Pause, Result, void>;
type Pause = "starved" | "paused";

/** Records between pauses: few enough to be written and dropped before the garbage collector has to copy them. */
export const BATCH = 256;

/** Pairs of brackets in one statement, and tuples in a short tuple list. Each costs far more memory than text. */
export const MAX_LISTS = 4_000_000;

const WORD = /\w*/y;

/** Unwinds a statement that runs past the text in memory. */
const OUT_OF_TEXT = Symbol("out of text");

/**
 * Reads tokens from text that arrives in chunks. A statement is read by plain recursive descent; if the text runs out
 * first, the statement is read again from its start once there is more. So it must change nothing before its last token.
 */
export class Scanner {
  /** The offset and line of the next unread character. */
  offset = 0;
  line = 1;
  /** What starts a comment: HASH or PERCENT. */
  commentMark = HASH;
  private text = "";
  private stretch: Stretch;
  private complete = false;
  /** Where reading starts again after the text has run out. */
  private restartOffset = 0;
  private restartLine = 1;
  private lastCommentLine = 0;
  private listsInStatement = 0;

  constructor(
    source: string,
    private readonly onComment?: (comment: string, line: number) => void,
  ) {
    this.stretch = { source, text: "", line: 1, column: 1 };
  }

  /** The length of the unfinished statement. */
  get pending(): number {
    return this.text.length - this.offset;
  }

  /** Drops what has been read, but for the lead-in of an excerpt, and adds more text. */
  append(chunks: readonly string[], complete: boolean): void {
    if (this.pending > MAX_RECORD_LENGTH) {
      this.fail(`this statement or comment is longer than the limit of ${grouped(MAX_RECORD_LENGTH)} characters`);
    }
    const lineStart = this.offset === 0 ? 0 : this.text.lastIndexOf("\n", this.offset - 1) + 1;
    const kept = Math.max(lineStart, this.offset - EXCERPT_REACH);
    const column = kept - lineStart + (lineStart === 0 ? this.stretch.column : 1);
    // Unlike `+`, `join` makes a flat string, which is faster to index.
    this.text = [this.text.slice(kept), ...chunks].join("");
    this.stretch = { source: this.stretch.source, text: this.text, line: this.line, column };
    this.offset -= kept;
    this.complete = complete;
  }

  /** Reads statements until `read` returns false. */
  *each(read: () => boolean): Reading {
    for (let outcome = this.attempt(read); outcome !== "done"; outcome = this.attempt(read)) yield outcome;
  }

  /** Reads one statement. */
  *one<Result>(read: () => Result): Reading<Result> {
    let result: Result | undefined;
    yield* this.each(() => {
      result = read();
      return false;
    });
    return result as Result;
  }

  private attempt(read: () => boolean): Pause | "done" {
    try {
      for (let count = 0; count < BATCH; count++) {
        this.listsInStatement = 0;
        this.restartOffset = this.offset;
        this.restartLine = this.line;
        if (!read()) return "done";
      }
      return "paused";
    } catch (error) {
      if (error !== OUT_OF_TEXT) throw error;
      this.offset = this.restartOffset;
      this.line = this.restartLine;
      return "starved";
    }
  }

  /** Skips blanks and comments, and gives the code of the next character without taking it. */
  peek(): number {
    const code = this.codeAt(this.offset);
    return code > PERCENT && code < DELETE ? code : this.skipBlanks();
  }

  private skipBlanks(): number {
    // Blanks before a statement are never read again, so any amount of them passes in constant memory.
    const betweenStatements = this.offset === this.restartOffset;
    for (;;) {
      const code = this.codeAt(this.offset);
      if (code === NEWLINE) this.line++;
      else if (code === this.commentMark) this.skipComment();
      else if (!isBlank(code)) return code;
      if (code !== this.commentMark) this.offset++;
      if (betweenStatements) {
        this.restartOffset = this.offset;
        this.restartLine = this.line;
      }
    }
  }

  private skipComment(): void {
    const comment = this.restOfLine();
    if (this.line > this.lastCommentLine) this.onComment?.(comment, this.line);
    this.lastCommentLine = Math.max(this.lastCommentLine, this.line);
  }

  restOfLine(): string {
    const start = this.offset;
    const end = this.text.indexOf("\n", start);
    if (end < 0 && !this.complete) throw OUT_OF_TEXT;
    this.offset = end < 0 ? this.text.length : end;
    return this.text.slice(start, this.offset);
  }

  codeAt(offset: number): number {
    if (offset < this.text.length) return this.text.charCodeAt(offset);
    if (this.complete) return END;
    throw OUT_OF_TEXT;
  }

  /** The offset of the next token. */
  here(): number {
    this.peek();
    return this.offset;
  }

  since(start: number): string {
    return this.text.slice(start, this.offset);
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.offset++;
    return true;
  }

  expect(code: number): void {
    if (!this.accept(code)) this.expected(`"${String.fromCharCode(code)}"`);
  }

  /** Takes a sticky pattern if it matches right here. It may also fail because the text in memory ends. */
  acceptPattern(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  /**
   * Moves past a run of characters, by a sticky pattern that always matches, and gives the code of the next.
   * Until V8 has optimised a loop, which in a short run is never, a pattern is several times faster.
   */
  skipRun(pattern: RegExp): number {
    this.acceptPattern(pattern);
    return this.codeAt(this.offset);
  }

  openList(bracket: number): void {
    this.expect(bracket);
    if (++this.listsInStatement > MAX_LISTS) {
      this.fail(`this statement has more than the limit of ${grouped(MAX_LISTS)} pairs of brackets`, this.offset - 1);
    }
  }

  /** After an entry of a list: takes the comma and returns true, or takes the closing bracket. */
  continues(close: number): boolean {
    const code = this.peek();
    if (code !== COMMA && code !== close) this.expected(`"," or "${String.fromCharCode(close)}"`);
    this.offset++;
    return code === COMMA;
  }

  /** Moves past a run of letters, digits and underscores, and returns its start. */
  skipWord(what: string): number {
    const start = this.here();
    this.skipRun(WORD);
    if (this.offset === start) this.expected(what);
    return start;
  }

  word(what: string): string {
    return this.since(this.skipWord(what));
  }

  /** One of the given words, in any case. `orElse` names what else could have stood here, for the message. */
  keyword<Word extends string>(words: readonly Word[], orElse = ""): Word {
    const start = this.here();
    this.skipRun(WORD);
    const written = this.since(start);
    if (words.includes(written as Word)) return written as Word;
    const word = words.find((candidate) => candidate.toLowerCase() === written.toLowerCase());
    if (word !== undefined) return word;
    this.offset = start;
    const choice = words.length === 1 ? words[0] : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
    return this.expected(choice + orElse, didYouMean(written, words));
  }

  integer(what = "an integer"): number {
    const negative = this.peek() === MINUS;
    const first = this.offset + (negative ? 1 : 0);
    let end = first;
    let value = 0;
    let code = this.codeAt(end);
    for (; isDigit(code); code = this.codeAt(++end)) {
      value = value * 10 + (code - ZERO);
      if (value > MAX_VALUE)
        this.fail(`this number is too large: the limit is ${grouped(MAX_VALUE)}, positive or negative`);
    }
    if (end === first || isWordCharacter(code)) this.expected(what);
    this.offset = end;
    return negative ? -value | 0 : value;
  }

  /** A number of things, which may not be negative. */
  count(things: string, limit = MAX_VALUE): number {
    const start = this.here();
    const count = this.integer(`the number of ${things}`);
    if (count < 0) this.fail(`the number of ${things} cannot be negative`, start);
    if (count > limit) this.fail(`too many ${things}: the limit is ${grouped(limit)}`, start);
    return count;
  }

  origin(start: number, fields?: Origin["fields"]): Origin {
    return { stretch: this.stretch, start, fields };
  }

  /** Refuses the next token. */
  expected(what: string, hint = ""): never {
    if (this.peek() === END) {
      // The end of the last line that has text on it shows more than the empty line below it.
      const lastToken = this.text.trimEnd().length;
      this.fail(`expected ${what}, but the input ends`, lastToken);
    }
    let end = this.offset + 1;
    const first = this.codeAt(this.offset);
    const isWord = isWordCharacter(first) || first === MINUS;
    while (isWord && end < this.offset + 40 && isWordCharacter(this.codeAt(end))) end++;
    const isPlain = first > SPACE && first < DELETE;
    const codePoint = (this.text.codePointAt(this.offset) as number).toString(16).toUpperCase().padStart(4, "0");
    const found = isPlain ? JSON.stringify(this.text.slice(this.offset, end)) : `the character U+${codePoint}`;
    this.fail(`expected ${what}, but found ${found}${hint}`);
  }

  fail(reason: string, offset = this.offset): never {
    throw new InputError(reason, positionAt(this.stretch, offset));
  }
}
