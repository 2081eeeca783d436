import { MAX_NESTING } from "../../core/limits.js";
import {
  BACKSLASH,
  CLOSE_PAREN,
  COLON,
  END,
  NEWLINE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  startsInteger,
} from "../characters.js";
import { readList } from "../lists.js";
import type { Scanner } from "../scanner.js";
import {
  acceptDouble,
  isFloat,
  lookUp,
  readEntry,
  readIdentifier,
  readLiteral,
  type Symbols,
  startsLiteral,
  type Value,
} from "./values.js";

/** A name, perhaps with arguments. Whether a bare one is a variable is left to whoever knows the annotation. */
export class Annotation {
  constructor(
    readonly name: string,
    readonly args: readonly Detail[],
    readonly start: number,
  ) {}
}

/** An argument of an annotation. Strings and floats mean nothing to the solver, and are read as null. */
export type Detail = Annotation | Value | null | readonly Detail[];

const NONE: readonly never[] = [];

export function readAnnotations(scanner: Scanner, symbols: Symbols): readonly Annotation[] {
  if (scanner.peek() !== COLON) return NONE;
  const annotations: Annotation[] = [];
  while (acceptDouble(scanner, COLON)) {
    const detail = readDetail(scanner, symbols, 0);
    if (detail instanceof Annotation) annotations.push(detail);
  }
  return annotations;
}

function readDetail(scanner: Scanner, symbols: Symbols, depth: number): Detail {
  if (depth > MAX_NESTING) scanner.fail(`annotations are nested too deeply: the limit is ${MAX_NESTING} levels`);
  const code = scanner.peek();
  const readInner = (): Detail => readDetail(scanner, symbols, depth + 1);
  if (code === OPEN_BRACKET) return readList(scanner, readInner);
  if (code === QUOTE) return skipString(scanner);
  if (startsInteger(code) && isFloat(scanner)) return skipFloat(scanner);
  if (startsLiteral(code)) return readLiteral(scanner);
  const start = scanner.offset;
  const name = readIdentifier(scanner, "an annotation");
  if (scanner.peek() === OPEN_BRACKET) return readEntry(scanner, lookUp(scanner, symbols, name, start));
  const args = scanner.peek() === OPEN_PAREN ? readList(scanner, readInner, OPEN_PAREN, CLOSE_PAREN) : NONE;
  return new Annotation(name, args, start);
}

function skipString(scanner: Scanner): null {
  let at = scanner.offset + 1;
  for (let isEscaped = false; isEscaped || scanner.codeAt(at) !== QUOTE; at++) {
    const code = scanner.codeAt(at);
    if (code === END || code === NEWLINE) scanner.fail("this string is not closed on its line");
    isEscaped = !isEscaped && code === BACKSLASH;
  }
  scanner.offset = at + 1;
  return null;
}

/** Skips a float, or a range of them. */
function skipFloat(scanner: Scanner): null {
  while (/[\d.eE+-]/.test(String.fromCharCode(scanner.codeAt(scanner.offset)))) scanner.offset++;
  return null;
}
