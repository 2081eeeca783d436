import { UsageError } from "../core/errors.js";
import { quoted } from "../core/printable.js";

export type Path = readonly (string | number)[];

/** A record is at fault. Whoever knows where the record came from turns this into an InputError. */
export class RecordError extends Error {
  override readonly name = "RecordError";

  constructor(
    readonly reason: string,
    /** The keys and indices that lead from the record to the fault, such as `["args", 1, 0]`. */
    public path: Path = [],
  ) {
    super(reason);
  }
}

/** Lengthens an error's path as it leaves a part of a record, so that sound records never pay for paths. */
export function within(error: unknown, ...steps: Path): unknown {
  if (error instanceof RecordError) error.path = [...steps, ...error.path];
  return error;
}

/** Reads the part of a record that lies under `key`. */
export function under<Result>(key: string | number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw within(error, key);
  }
}

/** Reads each item of a list in a record. */
export function mapItems<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  let index = 0;
  try {
    return items.map((item, i) => {
      index = i;
      return read(item);
    });
  } catch (error) {
    throw within(error, index);
  }
}

/** Applies the checks for records to what a program passed in. With `subject`, the message says where in that. */
export function asUsage<Result>(subject: string | undefined, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    throw new UsageError(subject ? `${[subject, ...error.path].join(".")}: ${error.reason}` : error.reason);
  }
}

function describe(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return "a list";
  if (typeof value !== "object" || value === null) return String(value);
  return "args" in value ? "a constraint" : "an object";
}

export const expected = (what: string, found: unknown): RecordError =>
  new RecordError(`expected ${what}, found ${describe(found)}`);
