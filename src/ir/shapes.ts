// Small checks from which the shape of each record is put together. Each throws a RecordError.
import { MAX_JSON_DEPTH, MAX_NESTING } from "../core/limits.js";
import { quoted } from "../core/printable.js";
import { didYouMean } from "../core/suggest.js";
import { asUsage, expected, RecordError, under, within } from "./record-error.js";
import { readInteger, readList } from "./values.js";

export type Shape = (value: unknown, depth: number) => void;

export const satisfying =
  (what: string, test: (value: unknown) => boolean): Shape =>
  (value) => {
    if (!test(value)) throw expected(what, value);
  };

export const integer: Shape = readInteger;
export const text = satisfying("a string", (value) => typeof value === "string");
export const flag = satisfying("true or false", (value) => typeof value === "boolean");
export const atLeast = (least: number): Shape =>
  satisfying(`an integer of ${least} or more`, (value) => Number.isInteger(value) && (value as number) >= least);

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const oneOf =
  (words: readonly string[]): Shape =>
  (value) => {
    if (words.includes(value as string)) return;
    const { reason } = expected(`one of ${words.join(", ")}`, value);
    throw new RecordError(reason + (typeof value === "string" ? didYouMean(value, words) : ""));
  };

function checkDepth(depth: number): void {
  if (depth > MAX_JSON_DEPTH)
    throw new RecordError(`nested too deeply: the limit is ${MAX_NESTING} levels of constraints`);
}

export const listOf =
  (item: Shape): Shape =>
  (value, depth) => {
    const items = readList(value, "a list");
    checkDepth(depth);
    let i = 0;
    try {
      for (; i < items.length; i++) item(items[i], depth + 1);
    } catch (error) {
      throw within(error, i);
    }
  };

/** A list with one item of each shape. */
export const tuple =
  (...shapes: Shape[]): Shape =>
  (value, depth) => {
    const items = readList(value, "a list");
    if (items.length !== shapes.length)
      throw new RecordError(`expected a list of ${shapes.length} items, found ${items.length}`);
    for (const [i, shape] of shapes.entries()) under(i, () => shape(items[i], depth + 1));
  };

export const versionOf =
  (format: string, known: number): Shape =>
  (value, depth) => {
    atLeast(1)(value, depth);
    if (value !== known) throw new RecordError(`this is ${format} version ${value}, and this release reads ${known}`);
  };

/** A list has the first shape, and anything else the second. */
export const listOr =
  (list: Shape, single: Shape): Shape =>
  (value, depth) =>
    (Array.isArray(value) ? list : single)(value, depth);

/** A leaf, or lists of them to any depth. */
export function nested(leaf: Shape): Shape {
  const list = listOf((value, depth) => whole(value, depth));
  const whole = listOr(list, leaf);
  return whole;
}

export function object(required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape {
  const shapes = new Map(Object.entries({ ...required, ...optional }));
  const needed = Object.keys(required);
  return (value, depth) => {
    if (!isObject(value)) throw expected("an object", value);
    checkDepth(depth);
    for (const key in value) {
      const shape = shapes.get(key);
      if (!shape) throw new RecordError(`unknown key ${quoted(key)}${didYouMean(key, shapes.keys())}`, [key]);
      try {
        shape(value[key], depth + 1);
      } catch (error) {
        throw within(error, key);
      }
    }
    for (const key of needed) if (value[key] === undefined) throw new RecordError(`the key "${key}" is missing`);
  };
}

/** Checks a record by the shape for its `type`. */
export function checkRecord(record: Record<string, unknown>, shapes: Readonly<Record<string, Shape>>): void {
  const { type } = record;
  if (type === undefined) throw new RecordError('the key "type" is missing');
  if (typeof type !== "string") throw within(expected("a string", type), "type");
  if (!Object.hasOwn(shapes, type)) {
    throw new RecordError(`unknown record type ${quoted(type)}${didYouMean(type, Object.keys(shapes))}`, ["type"]);
  }
  shapes[type](record, 0);
}

/** A check of a function's options, any of which may be missing. It throws a UsageError. */
export function optionsChecker<Options>(shapes: Record<keyof Options, Shape>): (options: Options) => void {
  const optional =
    (shape: Shape): Shape =>
    (value, depth) =>
      value === undefined ? undefined : shape(value, depth);
  const entries = Object.entries<Shape>(shapes).map(([name, shape]) => [name, optional(shape)]);
  const whole = object({}, Object.fromEntries(entries));
  return (options) => asUsage("options", () => whole(options, 0));
}
