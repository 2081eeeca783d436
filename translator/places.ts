// Fields and items, which lie in memory.
import type { Node } from "@babel/types";
import { FAULT, ITEMS, type TypedArrayName } from "../src/kernel/manifest.js";
import { access, type Code, f64, i32, i64, intConstant, regionAddress, trapIf, UNREACHABLE } from "./code.js";
import type { Frame, Place } from "./frame.js";
import { binary, scaled } from "./operators.js";
import { Untranslatable } from "./sources.js";
import {
  type ArrayType,
  type Field,
  fixedAddressOf,
  isArray,
  isInteger,
  itemSizeOf,
  type ObjectType,
  type Type,
} from "./types.js";
import { ACTS, asLong, asReal, COMPUTES, constantOf, convert, discard, effectOf, READS, type Value } from "./values.js";

/** A constant part of an index, up to this, goes into the instruction. */
const MAX_FOLDED = 64;

/** Something at `base + offset`. The offset of a field is not known until all code has been translated. */
export interface Location {
  readonly type: Type;
  readonly base: Value;
  readonly offset: () => number;
  /** For an item of a typed array, which may be kept as another type than it is used as. */
  readonly typed?: TypedArrayName;
  readonly isMutable: boolean;
  /** The region of the pinned array that this field holds, or that this item is in. */
  readonly region?: number;
}

const pointer = (code: Code, effect: number): Value => ({ type: "int", code, effect });

/** Traps, and leaves `Kernel` a note of why. A call would cost the loop around it its registers. */
export const fault = (cause: number): Code => [
  intConstant(0),
  intConstant(cause),
  access(i32.store, FAULT),
  UNREACHABLE,
];

/** A value with some code before it. */
export function after(first: Code, value: Value, effect = ACTS): Value {
  const { type, code, low, jump, constant } = value;
  if (Array.isArray(first) && first.length === 0) return value;
  return {
    type,
    code: [first, code],
    low: low && [first, low],
    jump: jump && constant === undefined ? (sense, target) => [first, jump(sense, target)] : undefined,
    deed: [first, discard(value)],
    effect: Math.max(effect, value.effect),
  };
}

export function fieldOf(frame: Frame, object: Value, field: Field, node: Node): Location {
  const type = field.type();
  if (type === "unknown") throw new Untranslatable(node, `the type of ${field.name} cannot be translated`);
  field.isUsed = true;
  const { shape } = object.type as ObjectType;
  const { address } = shape;
  const region = isArray(type) && type.typed ? frame.linker.shapes.regionOf(shape, field) : undefined;
  const base = address === undefined ? present(frame, object, node) : after(discard(object), constantOf(address));
  return { type, base, offset: () => field.offset, isMutable: field.isMutable && region === undefined, region };
}

/** With checks, traps where JavaScript would throw for `undefined`. */
function present(frame: Frame, object: Value, node: Node): Value {
  if (!frame.linker.hasChecks) return object;
  const { prepare, value } = frame.keep(object, node);
  return after([prepare, trapIf([value.code, i32.isZero])], value, Math.max(object.effect, READS));
}

export function lengthOf(array: Value): Value {
  return pointer([array.code, access(i32.load, 0)], Math.max(array.effect, READS));
}

export function itemOf(frame: Frame, array: Value, index: Value, node: Node): Location {
  if (!isInteger(index.type)) throw new Untranslatable(node, "an index must be an integer");
  const type = array.type as ArrayType;
  const size = itemSizeOf(type);
  const common = { type: type.item, typed: type.typed, isMutable: type.typed !== undefined };
  const [rest, addend] = index.constant !== undefined ? [constantOf(0), index.constant] : (index.sum ?? [index, 0]);
  const folds = ITEMS + size * addend >= 0 && addend <= MAX_FOLDED;
  const [moving, folded] = folds ? [rest, addend] : [index, 0];
  const { region } = array;
  // An offset does not wrap round, so where it holds the array's address, the rest of the index may not be negative.
  const addressIn = (items: Value, at: Value): Code =>
    region !== undefined ? scaled(at, size) : [items.code, scaled(at, size), i32["+"]];
  let code = addressIn(array, moving);
  if (frame.linker.hasChecks) {
    const [items, at] = [frame.keep(present(frame, array, node), node), frame.keep(moving, node)];
    const whole = binary("+", at.value, constantOf(folded), node);
    const check = trapIf([asLong(whole), asLong(lengthOf(items.value)), i64.isAtLeastUnsigned]);
    code = [items.prepare, at.prepare, check, addressIn(items.value, at.value)];
  }
  const base = pointer(code, Math.max(effectOf(array, index), READS));
  return { ...common, base, offset: () => ITEMS + size * folded, region };
}

export function load({ type, base, offset, typed, region }: Location): Value {
  if (region !== undefined && !typed)
    return after(discard(base), { type, code: regionAddress(region), effect: COMPUTES, isKept: true, region });
  const address = fixedAddressOf(type);
  if (address !== undefined) return after(discard(base), constantOf(address, type));
  const using = (instruction: number): Code => [base.code, () => access(instruction, offset(), region)];
  const effect = Math.max(base.effect, READS);
  if (typed === "Float64Array") return { type, code: [using(f64.load), type === "long" ? i64.fromReal : []], effect };
  if (type === "long") return { type, code: using(i64.load), low: using(i32.load), effect };
  return { type, code: using(type === "real" ? f64.load : typed === "Uint8Array" ? i32.loadByte : i32.load), effect };
}

export function store({ type, base, offset, typed, isMutable, region }: Location, value: Value, node: Node): Code {
  if (!isMutable) throw new Untranslatable(node, "only typed arrays and mutable fields can be written");
  const isDouble = type === "real" || typed === "Float64Array";
  const instruction = isDouble
    ? f64.store
    : type === "long"
      ? i64.store
      : typed === "Uint8Array"
        ? i32.storeByte
        : i32.store;
  const code = convert(value, type, node);
  return [base.code, isDouble ? asReal(value) : code, () => access(instruction, offset(), region)];
}

export function placeAt(frame: Frame, location: Location, node: Node): Required<Place> {
  const { prepare, value: base } = frame.keep(location.base, node);
  const kept = { ...location, base };
  return { prepare, value: load(kept), write: (value, at) => store(kept, value, at) };
}

/** The address of an item, which may be the one past the last. */
export function addressOf(array: Value, index: Value): Code {
  return [array.code, scaled(index, itemSizeOf(array.type as ArrayType)), i32["+"], intConstant(ITEMS), i32["+"]];
}
