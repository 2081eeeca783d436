import { CLOSE_BRACE, DOT, OPEN_BRACE } from "./characters.js";
import { readLooseList } from "./lists.js";
import type { Scanner } from "./scanner.js";

export type DomainPart = number | readonly [number, number];

/** Reads values and ranges in braces, such as `{1,5..9}`. They must ascend, which catches many a slip. */
export function readDomain(scanner: Scanner): DomainPart[] {
  const start = scanner.here();
  let previous = -Infinity;
  const readPart = (): DomainPart => {
    const at = scanner.here();
    const low = scanner.integer();
    if (low <= previous) scanner.fail(`the values of a domain must ascend, but ${low} follows ${previous}`, at);
    previous = low;
    if (!scanner.accept(DOT)) return low;
    if (!scanner.accept(DOT)) scanner.fail('values are integers, and a range is written "low..high"', at);
    previous = readRangeEnd(scanner, low, at);
    return [low, previous];
  };
  const parts = readLooseList(scanner, readPart, OPEN_BRACE, CLOSE_BRACE);
  if (parts.length === 0) scanner.fail("a domain needs at least one value", start);
  return parts;
}

export function readRangeEnd(scanner: Scanner, low: number, start: number): number {
  const high = scanner.integer("an upper bound");
  if (high < low) scanner.fail(`the range ${low}..${high} runs backwards`, start);
  return high;
}
