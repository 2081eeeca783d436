import type { Node } from "@babel/types";
import { CHECK_INT, ifChecked } from "./checks.js";
import {
  block,
  branch,
  branchIf,
  type Code,
  DROP,
  f64,
  i32,
  i64,
  intConstant,
  type Label,
  longConstant,
  NOTHING,
  realConstant,
  SELECT,
} from "./code.js";
import { Untranslatable } from "./sources.js";
import { canStandFor, isInteger, isNumber, joined, machineTypeOf, specialised, type Type } from "./types.js";

// How much evaluating a value may do. It is safe to skip one that only reads, and to add one that only computes.
export const COMPUTES = 0;
export const READS = 1;
export const ACTS = 2;

/** Branches to a label if the truth of a value is `sense`. */
export type Jump = (sense: boolean, target: Label) => Code;

/** A translated expression. Just one of its forms is written, and that once, unless it only computes. */
export interface Value {
  readonly type: Type;
  readonly code: Code;
  readonly effect: number;
  readonly constant?: number;
  /** It is a local that is never assigned again, so it need not be copied to be kept. */
  readonly isKept?: boolean;
  /** For a pinned array, the number of its region. */
  readonly region?: number;
  /** It comes straight from `tidy`, so in JavaScript too it is not -0. */
  readonly isTidy?: boolean;
  /** For a long, a bound on its absolute value, which may spare it a check. */
  readonly magnitude?: number;
  /** For a long, cheaper code for its low 32 bits, which are all that an index or a bit operation needs. */
  readonly low?: Code;
  readonly jump?: Jump;
  /** Cheaper code for when only what it does is wanted. */
  readonly deed?: Code;
  /** If it is something plus a constant, or one integer over another. */
  readonly sum?: readonly [Value, number];
  readonly quotient?: readonly [Value, Value];
}

export const effectOf = (...values: Value[]): number => Math.max(...values.map((value) => value.effect));

export function magnitudeOf({ type, constant, magnitude }: Value): number {
  return constant !== undefined ? Math.abs(constant) : type === "int" ? 2 ** 31 : (magnitude ?? Infinity);
}

export function constantOf(constant: number, given?: Type): Value {
  const type =
    given ??
    ((constant | 0) === constant
      ? "int"
      : Number.isInteger(constant) && Math.abs(constant) <= 2 ** 62
        ? "long"
        : "real");
  const code = type === "real" ? realConstant(constant) : (type === "long" ? longConstant : intConstant)(constant);
  return { type, code, constant, effect: COMPUTES };
}

export const action = (code: Code): Value => ({ type: "void", code, effect: ACTS });

/** Evaluates a value only for what it does. */
export function discard(value: Value): Code {
  if (value.effect < ACTS) return [];
  return value.deed ?? (value.type === "void" ? value.code : [value.code, DROP]);
}

/** The effect of taking `lowBits`. What can trap may not be worked out on the chance that it is wanted. */
export const effectOfBits = (...values: Value[]): number =>
  Math.max(effectOf(...values), values.some((value) => value.type === "real") ? READS : COMPUTES);

/** What `| 0` gives. A real that is not finite traps. */
export function lowBits(value: Value): Code {
  if (value.constant !== undefined) return intConstant(value.constant);
  if (value.type === "real") return [value.code, i64.fromReal, i32.fromLong];
  return value.type === "long" ? (value.low ?? [value.code, i32.fromLong]) : value.code;
}

export function asLong(value: Value): Code {
  if (value.constant !== undefined) return longConstant(value.constant);
  return value.type === "long" ? value.code : [value.code, i64.fromInt];
}

export function asReal(value: Value): Code {
  if (value.constant !== undefined) return realConstant(value.constant);
  return value.type === "real" ? value.code : [value.code, value.type === "long" ? f64.fromLong : f64.fromInt];
}

/** An integer that must fit in 32 bits. */
function asInt(value: Value): Code {
  if (value.type === "int" || magnitudeOf(value) < 2 ** 31) return lowBits(value);
  return ifChecked([asLong(value), CHECK_INT, i32.fromLong], lowBits(value));
}

/** The code for a value where a type is due. `node` is blamed if that could lose anything. */
export function convert(value: Value, type: Type, node: Node): Code {
  if (type === "unknown" || value.type === "unknown") throw new Untranslatable(node, "this type cannot be translated");
  if (isNumber(type) !== isNumber(value.type)) throw new Untranslatable(node, "numbers mix with something else");
  if (isInteger(type) && value.type === "real") throw new Untranslatable(node, "a Real is used as an integer");
  if (isNumber(type)) return (type === "int" ? asInt : type === "long" ? asLong : asReal)(value);
  if (!canStandFor(value.type, type))
    throw new Untranslatable(node, "this is kept in another way than the type that is due");
  return value.code;
}

export function jumpOn(value: Value, sense: boolean, target: Label): Code {
  if (value.constant !== undefined) return (value.constant !== 0) === sense ? branch(target) : [];
  return value.jump?.(sense, target) ?? [value.code, sense ? [] : i32.isZero, branchIf(target)];
}

export function ifElse(test: Value, result: number, then: Code, otherwise: Code): Code {
  const [done, refused] = [Symbol(), Symbol()];
  return block(done, result, [block(refused, NOTHING, [jumpOn(test, false, refused), then, branch(done)]), otherwise]);
}

/** `test ? a : b`. */
export function choice(test: Value, a: Value, b: Value, node: Node): Value {
  if (test.constant !== undefined) return test.constant !== 0 ? a : b;
  const type = joined(a.type, b.type);
  // A branch that the processor cannot predict costs more than working out both sides.
  const isBranchless = effectOf(a, b) === COMPUTES && test.effect < ACTS && !test.jump;
  const choose = (as: Type, form: (value: Value) => Code): Code => {
    const [first, second] = [form(a), form(b)];
    const branching = ifElse(test, machineTypeOf(as), first, second);
    // The checks of the side that is not chosen must not run.
    return isBranchless ? ifChecked(branching, [first, second, test.code, SELECT]) : branching;
  };
  const jump: Jump = (sense, target) => ifElse(test, NOTHING, jumpOn(a, sense, target), jumpOn(b, sense, target));
  return {
    type,
    code: choose(type, (value) => convert(value, type, node)),
    low: type === "long" ? choose("int", lowBits) : undefined,
    jump: type === "bool" ? jump : undefined,
    magnitude: Math.max(magnitudeOf(a), magnitudeOf(b)),
    effect: effectOf(test, a, b),
  };
}

/** A value as a parameter or a result of some type. It keeps its own type where that is narrower. */
export function fitted(value: Value, type: Type, node: Node): Value {
  const code = convert(value, specialised(type, value.type), node);
  if (value.type === type || (type === "long" && value.type === "int")) return value;
  if (typeof type === "object") return { ...value, type: specialised(type, value.type) };
  if (isNumber(type) && value.constant !== undefined && (type !== "int" || (value.constant | 0) === value.constant))
    return constantOf(value.constant, type);
  return { type: specialised(type, value.type), code, effect: value.effect };
}
