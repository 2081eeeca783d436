import { type Domain, fromRanges, intersect, MAX_VALUE } from "../../core/domain.js";
import { grouped } from "../../core/limits.js";
import { quoted } from "../../core/printable.js";
import { didYouMean } from "../../core/suggest.js";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  DOT,
  isDigit,
  isLetter,
  OPEN_BRACE,
  OPEN_BRACKET,
  startsInteger,
} from "../characters.js";
import { readList } from "../lists.js";
import type { Scanner } from "../scanner.js";

export class Variable {
  constructor(
    /** What the IR calls it. */
    readonly reference: string,
    readonly domain: Domain,
    readonly isBoolean: boolean,
  ) {}
}

export class IntegerSet {
  /** The part that a variable can reach. */
  readonly domain: Domain;

  /** Its ends may be of any size, or infinite. */
  constructor(readonly stated: Domain) {
    this.domain = intersect(stated, [-MAX_VALUE, MAX_VALUE]);
  }
}

export class List {
  constructor(
    readonly items: readonly Value[],
    /** Only a declared array has one. */
    readonly name?: string,
  ) {}
}

export type Value = number | boolean | Variable | IntegerSet | List;
export type Symbols = ReadonlyMap<string, Value>;

export function refuseFloat(scanner: Scanner, start: number): never {
  const advice = 'write "div" for "/", and count decimal amounts in whole units, such as prices in cents';
  return scanner.fail(`floats are not supported: this solver has only integers and Booleans; ${advice}`, start);
}

function refuseSize(scanner: Scanner, start: number): never {
  return scanner.fail(`this number is too large: the limit is ${grouped(MAX_VALUE)}, positive or negative`, start);
}

/** The offset after the sign and the digits that start the next token. */
function endOfDigits(scanner: Scanner): number {
  let end = scanner.here() + 1;
  while (isDigit(scanner.codeAt(end))) end++;
  return end;
}

/** Whether the next token, which starts like a number, is a float. */
export function isFloat(scanner: Scanner): boolean {
  const end = endOfDigits(scanner);
  const next = scanner.codeAt(end);
  return next === DOT ? isDigit(scanner.codeAt(end + 1)) : "eE".includes(String.fromCharCode(next));
}

export function readInteger(scanner: Scanner): number {
  if (!startsInteger(scanner.peek())) return scanner.expected("an integer");
  const end = endOfDigits(scanner);
  const next = scanner.codeAt(end);
  if (next !== DOT && !isLetter(next)) return scanner.integer();
  if (isFloat(scanner)) refuseFloat(scanner, scanner.offset);
  return next === DOT ? scanner.integer() : readInOtherBase(scanner);
}

function readInOtherBase(scanner: Scanner): number {
  const start = scanner.offset;
  const sign = isDigit(scanner.peek()) ? 1 : -1;
  if (sign < 0) scanner.offset++;
  const digits = scanner.word("an integer");
  if (!/^0(x[\da-fA-F]+|o[0-7]+)$/.test(digits)) {
    scanner.offset = start;
    scanner.expected("an integer");
  }
  if (Number(digits) > MAX_VALUE) refuseSize(scanner, start);
  return (sign * Number(digits)) | 0;
}

/** Takes a character twice over, as in `..` and `::`, if it comes next. */
export function acceptDouble(scanner: Scanner, code: number): boolean {
  if (scanner.peek() !== code || scanner.codeAt(scanner.offset + 1) !== code) return false;
  scanner.offset += 2;
  return true;
}

export function readIdentifier(scanner: Scanner, what: string): string {
  return isDigit(scanner.peek()) ? scanner.expected(what) : scanner.word(what);
}

/** Infinity, or a decimal integer that may pass 32 bits but has no more digits than MiniZinc's 64 allow. */
const FAR_END = /([-+]?infinity|-?\d{10,19})(?!\w|\.\d)/y;

/** Reads an integer that bounds a set, and so need not be one that a variable can take. */
function readEnd(scanner: Scanner): number {
  const start = scanner.here();
  const end = endOfDigits(scanner);
  const isShort = end - start < 10 && isDigit(scanner.codeAt(end - 1));
  if (isShort || !scanner.acceptPattern(FAR_END)) return readInteger(scanner);
  return Number(scanner.since(start).replace("infinity", "Infinity"));
}

/** Reads an integer, or the ranges of a range or of a set in braces. */
function readRanges(scanner: Scanner): number | [number, number][] {
  if (scanner.peek() === OPEN_BRACE) {
    return readList(scanner, readEnd, OPEN_BRACE, CLOSE_BRACE).map((value) => [value, value]);
  }
  const start = scanner.offset;
  const low = readEnd(scanner);
  if (acceptDouble(scanner, DOT)) return [[low, readEnd(scanner)]];
  return Math.abs(low) > MAX_VALUE ? refuseSize(scanner, start) : low;
}

/** Reads an integer or a set. MiniZinc writes an infinite set with gaps as a union. */
export function readLiteral(scanner: Scanner): number | IntegerSet {
  const first = readRanges(scanner);
  if (typeof first === "number") return first;
  const parts = [first];
  while (scanner.peek() === "u".charCodeAt(0)) {
    scanner.keyword(["union"]);
    const part = readRanges(scanner);
    parts.push(typeof part === "number" ? scanner.expected('".."') : part);
  }
  return new IntegerSet(fromRanges(parts.flat()));
}

export const startsLiteral = (code: number): boolean => startsInteger(code) || code === OPEN_BRACE;

export function lookUp(scanner: Scanner, symbols: Symbols, name: string, start: number): Value {
  return symbols.get(name) ?? scanner.fail(`unknown name ${quoted(name)}${didYouMean(name, symbols.keys())}`, start);
}

/** Reads the index after an array's name, as older FlatZinc has it. */
export function readEntry(scanner: Scanner, array: Value): Value {
  if (!(array instanceof List)) return scanner.fail("only an array can be indexed");
  scanner.expect(OPEN_BRACKET);
  const start = scanner.here();
  const index = readInteger(scanner);
  scanner.expect(CLOSE_BRACKET);
  const { items } = array;
  return items[index - 1] ?? scanner.fail(`index ${index} is out of range: the array has 1..${items.length}`, start);
}

/** Reads anything but an array in brackets. */
function readItem(scanner: Scanner, symbols: Symbols): Value {
  if (startsLiteral(scanner.peek())) return readLiteral(scanner);
  const start = scanner.offset;
  const value = lookUp(scanner, symbols, scanner.word("a name or a value"), start);
  return scanner.peek() === OPEN_BRACKET ? readEntry(scanner, value) : value;
}

export function readValue(scanner: Scanner, symbols: Symbols): Value {
  if (scanner.peek() !== OPEN_BRACKET) return readItem(scanner, symbols);
  return new List(readList(scanner, () => readItem(scanner, symbols)));
}

/** What a message calls a value. */
export function describe(value: Value): string {
  if (value instanceof Variable) {
    return `the ${value.isBoolean ? "Boolean" : "integer"} variable ${quoted(value.reference)}`;
  }
  if (value instanceof List) return "an array";
  return value instanceof IntegerSet ? "a set" : String(value);
}
