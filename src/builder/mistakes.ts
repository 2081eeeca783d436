// Checks of what a program passes in. JavaScript has no type checker, so they repeat what the types say.
import { MAX_VALUE } from "../core/domain.js";
import { UsageError } from "../core/errors.js";
import { grouped } from "../core/limits.js";
import { counted } from "../core/printable.js";
import { expected } from "../ir/record-error.js";

/** For the constant of a sum. It leaves room to add two, or to see that a product is too large, without rounding. */
export const MAX_CONSTANT = 1e15;

/** An error whose stack reaches the program's own line, which can lie beyond the ten frames that V8 keeps. */
export function refusal(message: string): UsageError {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, "stackTraceLimit", stackTraceLimit + 20);
  const error = new UsageError(message);
  Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  return error;
}

function adviceOn(found: unknown): string {
  if (found === undefined) return "; is an index out of range?";
  if (typeof found === "boolean")
    return "; JavaScript's own operators cannot make a condition: write x.eq(y), not x === y";
  if (typeof found === "bigint") return "n, a BigInt";
  return typeof found === "number" && Number.isFinite(found) && !Number.isInteger(found)
    ? "; count in smaller units"
    : "";
}

export const mistake = (what: string, found: unknown): UsageError =>
  refusal(expected(what, typeof found === "function" ? {} : found).reason + adviceOn(found));

/** A whole number that a sum can hold. */
export function wideNumber(value: unknown, what = "an integer", limit = MAX_CONSTANT): number {
  if (typeof value !== "number" || !Number.isInteger(value)) throw mistake(what, value);
  if (Math.abs(value) > limit) throw refusal(`${value} is out of range: the limit here is ±${grouped(limit)}`);
  return value;
}

/** A whole number that a variable can hold. */
export const wholeNumber = (value: unknown): number => wideNumber(value, "an integer", MAX_VALUE);

/** A copy, in which a hole has become `undefined`. */
export function itemsOf(list: unknown): unknown[] {
  if (!Array.isArray(list)) throw mistake("a list", list);
  return [...list];
}

/** All that is in a list, and in the lists within it. */
export function leavesOf(list: unknown, leaves: unknown[] = []): unknown[] {
  if (!Array.isArray(list)) throw mistake("a list", list);
  for (const item of list) Array.isArray(item) ? leavesOf(item, leaves) : leaves.push(item);
  return leaves;
}

/** Throws unless both are single things, or lists of one shape. */
export function checkSameShape(first: unknown, second: unknown, what: string): void {
  const describe = (it: unknown): string => (Array.isArray(it) ? `a list of ${counted(it.length, "item")}` : "no list");
  if (!Array.isArray(first) && !Array.isArray(second)) return;
  if (!Array.isArray(first) || !Array.isArray(second) || first.length !== second.length)
    throw refusal(
      `${what} differ in shape: the first have ${describe(first)} where the second have ${describe(second)}`,
    );
  for (let i = 0; i < first.length; i++) checkSameShape(first[i], second[i], what);
}
