import { grouped, MAX_TUPLE_VALUES, MAX_VECTOR_LENGTH } from "../core/limits.js";
import { CLOSE_PAREN, COMMA, OPEN_BRACKET, OPEN_PAREN, startsInteger } from "./characters.js";
import type { Emit } from "./emit.js";
import { readLooseList } from "./lists.js";
import { MAX_LISTS, type Reading, type Scanner } from "./scanner.js";

/** Reads `count arity value...`, after the list's name unless it is given one. */
export function* readTupleList(scanner: Scanner, emit: Emit, givenName?: string): Reading {
  const { name, count, arity, line, origin } = yield* scanner.one(() => {
    const start = scanner.here();
    const { line } = scanner;
    const name = givenName ?? scanner.word("the name of a tuple list");
    const count = scanner.count("tuples", MAX_TUPLE_VALUES);
    const arity = scanner.count("values in a tuple", MAX_VECTOR_LENGTH);
    if (count * arity > MAX_TUPLE_VALUES) {
      scanner.fail(`this tuple list has more than the limit of ${grouped(MAX_TUPLE_VALUES)} values`, start);
    }
    // Tuples of no values take no text, so a few bytes could ask for millions. They are all the same tuple.
    return { name, count: arity === 0 ? Math.min(count, 1) : count, arity, line, origin: scanner.origin(start) };
  });
  // Packed until the list proves whole: an array for each tuple takes many times the memory.
  const values = new Int32Array(count * arity);
  let read = 0;
  yield* scanner.each(() => {
    if (read === values.length) return false;
    if (!startsInteger(scanner.peek())) {
      scanner.expected(`a value of tuple ${Math.floor(read / arity) + 1} of the ${count} in ${name}`);
    }
    values[read] = scanner.integer();
    read++;
    return true;
  });
  const tuples = new Array<number[]>(count);
  for (let i = 0; i < count; i++) {
    tuples[i] = new Array<number>(arity);
    for (let j = 0; j < arity; j++) tuples[i][j] = values[i * arity + j];
  }
  emit({ type: "tuples", name, arity, tuples, line }, origin);
}

/** Reads `name count [(position,value),...]...`. */
export function* readShortTupleList(scanner: Scanner, emit: Emit): Reading {
  const { name, count, line, origin } = yield* scanner.one(() => {
    const start = scanner.here();
    const { line } = scanner;
    const name = scanner.word("the name of a short tuple list");
    return { name, count: scanner.count("short tuples", MAX_LISTS), line, origin: scanner.origin(start) };
  });
  const tuples: [number, number][][] = [];
  yield* scanner.each(() => {
    if (tuples.length === count) return false;
    if (scanner.peek() !== OPEN_BRACKET)
      scanner.expected(`short tuple ${tuples.length + 1} of the ${count} in ${name}`);
    tuples.push(readLooseList(scanner, readPair));
    return true;
  });
  emit({ type: "shorttuples", name, tuples, line }, origin);
}

function readPair(scanner: Scanner): [number, number] {
  scanner.openList(OPEN_PAREN);
  const start = scanner.here();
  const position = scanner.integer("a position");
  if (position < 0) scanner.fail("a position cannot be negative", start);
  scanner.expect(COMMA);
  const value = scanner.integer();
  scanner.expect(CLOSE_PAREN);
  return [position, value];
}
