import { InputError } from "../core/errors.js";
import { grouped, MAX_JSON_DEPTH, MAX_RECORD_LENGTH } from "../core/limits.js";
import { EXCERPT_REACH, positionAt, type Stretch } from "../core/position.js";
import { quoted } from "../core/printable.js";
import { findFault, offsetOf } from "./json-text.js";
import { RecordError } from "./record-error.js";

export interface JsonObject extends Stretch {
  readonly value: Record<string, unknown>;
}

/** Turns a RecordError about an object into an InputError at the exact place. Other errors pass through. */
export function locate(error: unknown, object: JsonObject): unknown {
  if (!(error instanceof RecordError)) return error;
  return new InputError(error.reason, positionAt(object, offsetOf(object.text, error.path)));
}

/** Says what text that is not JSON seems to be, if it can tell. */
export type Recogniser = (start: string) => string | undefined;

/** Outside any list; just after `[`; after an item of the list; after a comma. */
type ListState = "outside" | "opened" | "item" | "comma";

/** Cuts text into JSON objects: one a line, spread over lines, or gathered in a list. Each character is seen once. */
class ObjectSplitter {
  private line = 1;
  /** The offset in the current chunk at which the current line starts; negative if it began in an earlier one. */
  private lineStart = 0;
  private list: ListState = "outside";
  /** The object being gathered, so far. */
  private open?: { source: string; line: number; column: number; text: string };
  private depth = 0;
  private inString = false;
  private escaped = false;
  private sawObject = false;

  constructor(
    private readonly source: string,
    private readonly recognise: Recogniser,
  ) {}

  *push(chunk: string): Generator<JsonObject> {
    let lineEnd = -1;
    for (let at = 0; at < chunk.length; ) {
      if (this.open) {
        const end = this.scan(chunk, at);
        this.open.text += chunk.slice(at, end < 0 ? undefined : end);
        if (this.open.text.length > MAX_RECORD_LENGTH) {
          throw this.faultIn(
            this.open,
            `this record is too long: the limit is ${grouped(MAX_RECORD_LENGTH)} characters`,
          );
        }
        if (end < 0) break;
        at = end;
        yield this.parse(this.open);
      } else if (chunk[at] !== "{" || this.list === "item") this.pass(chunk, at++);
      else {
        const { source, line } = this;
        const column = at - this.lineStart + 1;
        this.sawObject = true;
        if (this.list !== "outside") this.list = "item";
        else if (lineEnd < at) {
          // Nearly always the rest of the line is one object, and JSON.parse needs no help to find its end.
          lineEnd = chunk.indexOf("\n", at);
          if (lineEnd < 0) lineEnd = chunk.length;
          const text = chunk.slice(at, lineEnd);
          const value = chunk[lineEnd - 1] === "}" ? tryParse(text) : undefined;
          if (value) {
            at = lineEnd;
            yield { source, line, column, text, value };
            continue;
          }
        }
        this.open = { source, line, column, text: "" };
      }
    }
    this.lineStart -= chunk.length;
  }

  finish(): void {
    if (this.open) this.parse(this.open);
    if (this.list === "outside") return;
    const position = { source: this.source, line: this.line, column: 1 - this.lineStart };
    throw new InputError('the input is cut off: its list has no closing "]"', position);
  }

  /** Takes a character between objects. */
  private pass(chunk: string, at: number): void {
    const character = chunk[at];
    const { list } = this;
    if (character === "\n") this.newLine(at);
    else if (character === "[" && list === "outside") this.list = "opened";
    else if (character === "," && list === "item") this.list = "comma";
    else if (character === "]" && (list === "item" || list === "opened")) this.list = "outside";
    else if (character !== " " && character !== "\t" && character !== "\r") {
      const text = chunk.slice(at, at + EXCERPT_REACH);
      const wanted = list === "item" ? '"," or "]"' : "a JSON record in braces";
      const recognised = this.sawObject ? undefined : this.recognise(text);
      const stretch = { source: this.source, line: this.line, column: at - this.lineStart + 1, text };
      throw new InputError(
        recognised ?? `expected ${wanted}, found ${quoted(text.split(/\s/)[0])}`,
        positionAt(stretch, 0),
      );
    }
  }

  /** The offset just past the open object, or past what rules it out as JSON; -1 if it goes on in the next chunk. */
  private scan(chunk: string, from: number): number {
    for (let at = from; at < chunk.length; at++) {
      const character = chunk[at];
      if (character === "\n") {
        if (this.inString) return at + 1;
        this.newLine(at);
      } else if (this.escaped) this.escaped = false;
      else if (character === '"') this.inString = !this.inString;
      else if (this.inString) this.escaped = character === "\\";
      else if (character === "{" || character === "[") {
        if (++this.depth > MAX_JSON_DEPTH + 1) return at + 1;
      } else if ((character === "}" || character === "]") && --this.depth === 0) return at + 1;
    }
    return -1;
  }

  private newLine(at: number): void {
    this.line++;
    this.lineStart = at + 1;
  }

  private parse(stretch: Stretch): JsonObject {
    this.open = undefined;
    const value = tryParse(stretch.text);
    if (value) return { ...stretch, value };
    throw this.faultIn(stretch, "invalid JSON");
  }

  private faultIn(stretch: Stretch, otherwise: string): InputError {
    const fault = findFault(stretch.text);
    const tooLong = stretch.text.length > MAX_RECORD_LENGTH && fault?.offset === stretch.text.trimEnd().length;
    if (!fault || tooLong) return new InputError(otherwise, positionAt(stretch, 0));
    return new InputError(fault.reason, positionAt(stretch, fault.offset));
  }
}

function tryParse(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * The JSON objects of a text, in a batch for each chunk: waiting for each object would cost more than parsing it.
 * A batch is parsed as it is read, and must be read to its end before the next is asked for.
 */
export async function* readJsonObjects(
  text: AsyncIterable<string>,
  source: string,
  recognise: Recogniser,
): AsyncGenerator<Iterable<JsonObject>> {
  const splitter = new ObjectSplitter(source, recognise);
  for await (const chunk of text) yield splitter.push(chunk);
  splitter.finish();
}

export const isMinionText = (start: string): boolean => /^(#|\*\*|minion)/i.test(start);
