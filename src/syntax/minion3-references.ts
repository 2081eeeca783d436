import type { Reference, Vector } from "../ir/records.js";
import { BANG, isDigit, isLetter, OPEN_BRACKET, startsInteger, UNDERSCORE } from "./characters.js";
import type { Dialect } from "./constraint.js";
import { readList } from "./lists.js";
import type { Scanner } from "./scanner.js";

/** Indices in the spelling that the IR keeps, which is how nearly every file has them. */
const PLAIN_INDICES = /\[(?:_|0|[1-9]\d{0,8})(?:,(?:_|0|[1-9]\d{0,8})){0,30}\]/y;

/** Reads an integer, a variable, a negated one, a matrix or a slice. */
export function readReference(scanner: Scanner): Reference {
  const first = scanner.peek();
  if (isLetter(first) || first === UNDERSCORE) return readName(scanner);
  if (startsInteger(first)) return scanner.integer("an integer or a variable");
  if (!scanner.accept(BANG)) scanner.expected("an integer or a variable");
  if (isDigit(scanner.peek())) scanner.expected("a Boolean variable");
  return `!${readName(scanner)}`;
}

function readName(scanner: Scanner): string {
  const start = scanner.skipWord("a variable");
  if (scanner.codeAt(scanner.offset) === OPEN_BRACKET && scanner.acceptPattern(PLAIN_INDICES))
    return scanner.since(start);
  const name = scanner.since(start);
  if (scanner.peek() !== OPEN_BRACKET) return name;
  const indices = readList(scanner, readIndex);
  if (indices.length === 0) scanner.fail(`give the indices, or write ${name} alone for the whole matrix`, start);
  return `${name}[${indices.join(",")}]`;
}

function readIndex(scanner: Scanner): number | "_" {
  return scanner.accept(UNDERSCORE) ? "_" : scanner.integer('an index or "_"');
}

export function readReferenceOrList(scanner: Scanner): Reference | Vector {
  return scanner.peek() === OPEN_BRACKET ? readList(scanner, readReference) : readReference(scanner);
}

export function readVector(scanner: Scanner): Vector {
  if (startsInteger(scanner.peek())) scanner.expected("a vector");
  return readReferenceOrList(scanner) as Vector;
}

export const MINION_3: Dialect = { readEntry: readReference, readOperand: readReference, atAccessor: () => false };
