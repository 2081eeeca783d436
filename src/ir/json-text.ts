// JSON.parse says neither where a value lies nor, reliably, where it failed. These walks do, once there is an error.
import { MAX_JSON_DEPTH } from "../core/limits.js";
import { quoted } from "../core/printable.js";
import type { Path } from "./record-error.js";

class JsonFault {
  constructor(
    readonly reason: string,
    readonly offset: number,
  ) {}
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids these in strings
const PLAIN_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
/** What is left of a text that ends between tokens, or in the middle of one. */
const UNFINISHED = /^[\w.+\\-]{0,5}$/;
const WORD = /\w{1,20}|./suy;

class Walker {
  offset = 0;

  constructor(private readonly text: string) {}

  /** Passes over a value; or, given a path into it, stops at the start of as much of that path as exists. */
  value(depth: number, path?: Path): boolean {
    this.match(SPACE);
    if (path?.length === depth) return true;
    if (depth > MAX_JSON_DEPTH)
      throw new JsonFault(`nested too deeply: the limit is ${MAX_JSON_DEPTH} brackets`, this.offset);
    const start = this.offset;
    if (this.take("{")) {
      if (this.members("}", depth, path)) return true;
    } else if (this.take("[")) {
      if (this.members("]", depth, path)) return true;
    } else if (this.text[start] === '"') this.string();
    else if (!this.match(SCALAR)) throw this.unexpected("a value");
    if (path) this.offset = start;
    return path !== undefined;
  }

  private members(closer: string, depth: number, path?: Path): boolean {
    if (this.take(closer)) return false;
    let index = 0;
    do {
      const key = closer === "}" ? this.key() : index++;
      if (this.value(depth + 1, key === path?.[depth] ? path : undefined)) return true;
    } while (this.take(","));
    if (!this.take(closer)) throw this.unexpected(`"," or "${closer}"`);
    return false;
  }

  private key(): string {
    this.match(SPACE);
    const start = this.offset;
    if (this.text[start] !== '"') throw this.unexpected("a key in double quotes");
    this.string();
    const key = JSON.parse(this.text.slice(start, this.offset));
    if (!this.take(":")) throw this.unexpected('":"');
    return key;
  }

  private string(): void {
    this.offset++;
    do this.match(PLAIN_CHARACTERS);
    while (this.match(ESCAPE));
    if (this.text[this.offset] !== '"') throw this.unexpected("the string's closing quote");
    this.offset++;
  }

  private take(symbol: string): boolean {
    this.match(SPACE);
    if (this.text[this.offset] !== symbol) return false;
    this.offset++;
    return true;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  private unexpected(wanted: string): JsonFault {
    const { text, offset } = this;
    if (UNFINISHED.test(text.slice(offset)))
      return new JsonFault("the input is cut off in the middle of a record", text.trimEnd().length);
    this.match(WORD);
    const found = text[offset] === "\n" ? "the end of the line" : quoted(text.slice(offset, this.offset));
    return new JsonFault(`invalid JSON: expected ${wanted}, found ${found}`, offset);
  }
}

/** The first thing wrong with the JSON value that starts the text. */
export function findFault(text: string): JsonFault | undefined {
  try {
    new Walker(text).value(0);
    return undefined;
  } catch (fault) {
    if (fault instanceof JsonFault) return fault;
    throw fault;
  }
}

/** Where the part at `path` starts in valid JSON. */
export function offsetOf(text: string, path: Path): number {
  const walker = new Walker(text);
  try {
    walker.value(0, path);
  } catch (fault) {
    if (!(fault instanceof JsonFault)) throw fault;
  }
  return walker.offset;
}
