// Fields and items, which lie in memory.
import type { Node } from "@babel/types";
import { ITEMS, type TypedArrayName } from "../src/kernel/manifest.js";
import { CHECK_CURRENT, CHECK_DEFINED, CHECK_WHOLE } from "./checks.js";
import { access, type Code, DROP, f64, i32, i64, intConstant, regionAddress, trapIf } from "./code.js";
import type { Frame, Place } from "./frame.js";
import { scaled } from "./operators.js";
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
import {
  ACTS,
  asLong,
  asReal,
  COMPUTES,
  constantOf,
  convert,
  discard,
  effectOf,
  lowBits,
  READS,
  type Value,
} from "./values.js";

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
  /** For an item, checks that its array has not grown since `base` was worked out. */
  readonly recheck?: Code;
}

const pointer = (code: Code, effect: number): Value => ({ type: "int", code, effect });

/** A value with some code before it. */
export function after(first: Code, value: Value, effect = ACTS): Value {
  const { type, code, low, jump, constant, magnitude } = value;
  if (Array.isArray(first) && first.length === 0) return value;
  return {
    type,
    code: [first, code],
    low: low && [first, low],
    jump: jump && constant === undefined ? (sense, target) => [first, jump(sense, target)] : undefined,
    magnitude,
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
  const base = address === undefined ? present(object) : after(discard(object), constantOf(address));
  return { type, base, offset: () => field.offset, isMutable: field.isMutable && region === undefined, region };
}

/** With checks, traps where JavaScript would throw for `undefined`. */
export function present(object: Value): Value {
  return { ...object, code: [object.code, CHECK_DEFINED] };
}

export function lengthOf(array: Value): Value {
  return pointer([array.code, CHECK_DEFINED, CHECK_CURRENT, access(i32.load, 0)], Math.max(array.effect, READS));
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
  // Both builds trap if it is.
  const addressIn = (items: Value, at: Value): Code =>
    region !== undefined ? scaled(at, size) : [items.code, scaled(at, size), i32["+"]];
  const effect = Math.max(effectOf(array, index), READS);
  const item = { ...common, offset: () => ITEMS + size * folded, region };
  if (!frame.linker.hasChecks) return { ...item, base: pointer(addressIn(array, moving), effect) };
  const [items, at] = [frame.keep(array, node), frame.keep(index, node)];
  // The length of `undefined`, and of an array that has grown, reads as 0.
  const check = trapIf([asLong(at.value), items.value.code, access(i32.load, 0), i64.fromInt, i64.isAtLeastUnsigned]);
  const unfolded = pointer([lowBits(at.value), folded === 0 ? [] : [intConstant(folded), i32["-"]]], COMPUTES);
  const base = pointer([items.prepare, at.prepare, check, addressIn(items.value, unfolded)], effect);
  return { ...item, base, recheck: [items.value.code, CHECK_CURRENT, DROP] };
}

export function load({ type, base, offset, typed, region }: Location): Value {
  if (region !== undefined && !typed)
    return after(discard(base), { type, code: regionAddress(region), effect: COMPUTES, isKept: true, region });
  const address = fixedAddressOf(type);
  if (address !== undefined) return after(discard(base), constantOf(address, type));
  const using = (instruction: number): Code => [base.code, () => access(instruction, offset(), region)];
  const effect = Math.max(base.effect, READS);
  if (typed === "Float64Array")
    return { type, code: [using(f64.load), type === "long" ? [CHECK_WHOLE, i64.fromReal] : []], effect };
  if (type === "long") return { type, code: using(i64.load), low: using(i32.load), effect };
  return { type, code: using(type === "real" ? f64.load : typed === "Uint8Array" ? i32.loadByte : i32.load), effect };
}

export function store(location: Location, value: Value, node: Node): Code {
  const { type, base, offset, typed, isMutable, region, recheck = [] } = location;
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
  // A typed array of integers wraps round in JavaScript too.
  const stored = isDouble ? asReal(value) : typed ? lowBits(value) : code;
  return [base.code, stored, value.effect === ACTS ? recheck : [], () => access(instruction, offset(), region)];
}

export function placeAt(frame: Frame, location: Location, node: Node): Required<Place> {
  const { prepare, value: base } = frame.keep(location.base, node);
  const kept = { ...location, base };
  return { prepare, value: load(kept), write: (value, at) => [location.recheck ?? [], store(kept, value, at)] };
}

/** The address of an item, which may be the one past the last. */
export function addressOf(array: Value, index: Value): Code {
  return [array.code, scaled(index, itemSizeOf(array.type as ArrayType)), i32["+"], intConstant(ITEMS), i32["+"]];
}
