import { InputError } from "../core/errors.js";
import { grouped, MAX_JSON_DEPTH, MAX_RECORD_LENGTH } from "../core/limits.js";
import { EXCERPT_REACH, positionAt, type Stretch } from "../core/position.js";
import { quoted } from "../core/printable.js";
import { findFault, offsetOf } from "./json-text.js";
import type { Lines } from "./lines.js";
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

/** Finds the JSON objects in lines: one a line, several, spread over many, or gathered in a list. */
class ObjectSplitter {
  private line = 1;
  /** How many characters of the current line came in earlier pieces. */
  private lead = 0;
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

  *push({ ended, unended }: Lines): Generator<JsonObject> {
    const { source } = this;
    for (const text of ended) {
      // Nearly always a line is one object, and JSON.parse needs no help to find its end.
      const mayBeWhole = !this.open && this.list === "outside" && text[0] === "{" && text[text.length - 1] === "}";
      const value = mayBeWhole ? tryParse(text) : undefined;
      if (value) {
        this.sawObject = true;
        yield { source, line: this.line, column: this.lead + 1, text, value };
      } else yield* this.gather(`${text}\n`);
      this.line++;
      this.lead = 0;
    }
    yield* this.gather(unended);
    this.lead += unended.length;
  }

  /** Takes a piece of one line, character by character. */
  private *gather(piece: string): Generator<JsonObject> {
    for (let at = 0; at < piece.length; ) {
      if (this.open) {
        const end = this.scan(piece, at);
        this.open.text += piece.slice(at, end < 0 ? undefined : end);
        if (this.open.text.length > MAX_RECORD_LENGTH) {
          throw this.faultIn(
            this.open,
            `this record is too long: the limit is ${grouped(MAX_RECORD_LENGTH)} characters`,
          );
        }
        if (end < 0) break;
        at = end;
        yield this.parse(this.open);
      } else if (piece[at] !== "{" || this.list === "item") this.pass(piece, at++);
      else {
        this.sawObject = true;
        if (this.list !== "outside") this.list = "item";
        this.open = { source: this.source, line: this.line, column: this.lead + at + 1, text: "" };
      }
    }
  }

  finish(): void {
    if (this.open) this.parse(this.open);
    if (this.list === "outside") return;
    const position = { source: this.source, line: this.line, column: this.lead + 1 };
    throw new InputError('the input is cut off: its list has no closing "]"', position);
  }

  /** Takes a character between objects. */
  private pass(piece: string, at: number): void {
    const character = piece[at];
    const { list } = this;
    if (character === "[" && list === "outside") this.list = "opened";
    else if (character === "," && list === "item") this.list = "comma";
    else if (character === "]" && (list === "item" || list === "opened")) this.list = "outside";
    else if (!" \t\r\n".includes(character)) {
      const text = piece.slice(at, at + EXCERPT_REACH);
      const wanted = list === "item" ? '"," or "]"' : "a JSON record in braces";
      const recognised = this.sawObject ? undefined : this.recognise(text);
      const stretch = { source: this.source, line: this.line, column: this.lead + at + 1, text };
      throw new InputError(
        recognised ?? `expected ${wanted}, found ${quoted(text.split(/\s/)[0])}`,
        positionAt(stretch, 0),
      );
    }
  }

  /** The offset just past the open object, or past what rules it out as JSON; -1 if it goes on in the next piece. */
  private scan(piece: string, from: number): number {
    for (let at = from; at < piece.length; at++) {
      const character = piece[at];
      if (character === "\n" && this.inString) return at + 1;
      if (this.escaped) this.escaped = false;
      else if (character === '"') this.inString = !this.inString;
      else if (this.inString) this.escaped = character === "\\";
      else if (character === "{" || character === "[") {
        if (++this.depth > MAX_JSON_DEPTH + 1) return at + 1;
      } else if ((character === "}" || character === "]") && --this.depth === 0) return at + 1;
    }
    return -1;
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
  lines: AsyncIterable<Lines>,
  source: string,
  recognise: Recogniser,
): AsyncGenerator<Iterable<JsonObject>> {
  const splitter = new ObjectSplitter(source, recognise);
  for await (const chunk of lines) yield splitter.push(chunk);
  splitter.finish();
}

/** What to call a model that has not been through minion-parse, going by its start. */
export function languageOf(start: string): string | undefined {
  if (/^(#|\*\*|minion)/i.test(start)) return "Minion text";
  return /^(%|(var|array|predicate|constraint|solve|int|bool|set)\b)/.test(start) ? "FlatZinc" : undefined;
}
