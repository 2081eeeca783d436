import { MAX_VALUE } from "../core/domain.js";
import { grouped, MAX_NAME_LENGTH, MAX_NAMES } from "../core/limits.js";
import { quoted } from "../core/printable.js";
import { expected, RecordError } from "./record-error.js";

export function readInteger(value: unknown): number {
  if (typeof value === "number" && Math.abs(value) > MAX_VALUE) {
    throw new RecordError(`this number is out of range: integers lie within ±${MAX_VALUE}`);
  }
  if (!Number.isInteger(value)) throw expected("an integer", value);
  return (value as number) | 0; // Turns -0 into 0.
}

export function readList(value: unknown, what: string): readonly unknown[] {
  if (!Array.isArray(value)) throw expected(what, value);
  return value;
}

export function checkLimit(count: number, limit: number, what: string): void {
  if (count > limit) throw new RecordError(`too many ${what}: the limit is ${grouped(limit)}`);
}

const NAME = /^\w+$/;

/** Checks the `name` of a record that declares one. */
export function checkNewName(name: string, taken: ReadonlyMap<string, unknown> | ReadonlySet<string>): void {
  const fault = (reason: string): RecordError => new RecordError(reason, ["name"]);
  if (name.length > MAX_NAME_LENGTH) throw fault(`a name may have at most ${grouped(MAX_NAME_LENGTH)} characters`);
  if (!NAME.test(name)) throw fault(`${quoted(name)} cannot be a name: use ASCII letters, digits and "_"`);
  if (taken.has(name)) throw fault(`${quoted(name)} is already declared`);
  checkLimit(taken.size + 1, MAX_NAMES, "names");
}
