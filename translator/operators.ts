import type { Node } from "@babel/types";
import { CHECK_DIVISOR, CHECK_EXACT, ifChecked } from "./checks.js";
import { type Code, f64, i32, i64, intConstant, longConstant } from "./code.js";
import { Untranslatable } from "./sources.js";
import { isInteger, isNumber, isObject, joined } from "./types.js";
import {
  asLong,
  asReal,
  constantOf,
  effectOf,
  effectOfBits,
  jumpOn,
  lowBits,
  magnitudeOf,
  READS,
  type Value,
} from "./values.js";

const FOLDS: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
};

type Comparison = "===" | "!==" | "<" | ">" | "<=" | ">=";
type Bitwise = "&" | "|" | "^" | "<<" | ">>";

export function binary(operator: string, a: Value, b: Value, node: Node): Value {
  const isEquality = operator === "===" || operator === "!==";
  if (!(isNumber(a.type) && isNumber(b.type)) && !(isEquality && areComparable(a, b)))
    throw new Untranslatable(node, isEquality ? "these cannot be compared" : `${operator} needs numbers`);
  const dividesByZero = operator === "/" && b.constant === 0;
  if (a.constant !== undefined && b.constant !== undefined && operator in FOLDS && !dividesByZero) {
    const result = FOLDS[operator](a.constant, b.constant);
    const quotient = operator === "/" && isInteger(a.type) && isInteger(b.type) ? ([a, b] as const) : undefined;
    return { ...constantOf(Number(result), typeof result === "boolean" ? "bool" : undefined), quotient };
  }
  const effect = effectOf(a, b);
  if (isEquality || ["<", ">", "<=", ">="].includes(operator))
    return { type: "bool", code: compare(operator as Comparison, a, b), effect };
  if (["&", "|", "^", "<<", ">>"].includes(operator))
    return { type: "int", code: [lowBits(a), lowBits(b), i32[operator as Bitwise]], effect: effectOfBits(a, b) };
  const areIntegers = isInteger(a.type) && isInteger(b.type);
  switch (operator) {
    case ">>>": {
      const low = [lowBits(a), lowBits(b), i32[">>>"]];
      return { type: "long", code: [low, i64.fromUnsigned], low, magnitude: 2 ** 32, effect: effectOfBits(a, b) };
    }
    case "+":
    case "-":
    case "*":
      if (areIntegers) return arithmetic(operator, a, b);
      return { type: "real", code: [asReal(a), asReal(b), f64[operator]], effect };
    case "/": {
      const code = [asReal(a), asReal(b), b.constant || b.isTidy ? [] : CHECK_DIVISOR, f64["/"]];
      return { type: "real", code, quotient: areIntegers ? [a, b] : undefined, effect: Math.max(effect, READS) };
    }
    case "%":
      if (areIntegers) return { type: "long", code: [asLong(a), asLong(b), i64["%"]], effect: Math.max(effect, READS) };
  }
  throw new Untranslatable(node, `${operator} cannot be translated here`);
}

/** On integers, whose result must be one that JavaScript has not rounded. */
function arithmetic(operator: "+" | "-" | "*", a: Value, b: Value): Value {
  const addend = operator === "*" || b.constant === undefined ? undefined : (FOLDS[operator](0, b.constant) as number);
  const sum = addend === undefined ? undefined : ([a.sum?.[0] ?? a, (a.sum?.[1] ?? 0) + addend] as const);
  const code = [asLong(a), asLong(b), i64[operator]];
  const low = [lowBits(a), lowBits(b), i32[operator]];
  const magnitude = operator === "*" ? magnitudeOf(a) * magnitudeOf(b) : magnitudeOf(a) + magnitudeOf(b);
  const effect = effectOf(a, b);
  if (magnitude < 2 ** 53) return { type: "long", code, low, sum, magnitude, effect };
  // A product could wrap round in 64 bits, and then look small.
  const exact = [operator === "*" ? [asReal(a), asReal(b), f64["*"], i64.fromReal] : code, CHECK_EXACT];
  return { type: "long", code: ifChecked(exact, code), low: ifChecked([exact, i32.fromLong], low), sum, effect };
}

/** Of things other than numbers. False, `undefined` and the number 0 have the same bits. */
function areComparable(a: Value, b: Value): boolean {
  if (a.type === "truth") return b.type === "bool" && b.constant === 1;
  const isReference = ({ type }: Value): boolean => typeof type === "object" || type === "text" || type === "undefined";
  return (
    (a.type === "bool" && b.type === "bool") ||
    (isObject(a.type) && isObject(b.type)) ||
    (isReference(a) && isReference(b) && joined(a.type, b.type) !== "unknown")
  );
}

function compare(operator: Comparison, a: Value, b: Value): Code {
  const type = joined(a.type, b.type);
  if (type === "real") return [asReal(a), asReal(b), f64[operator]];
  return type === "long" ? [asLong(a), asLong(b), i64[operator]] : [a.code, b.code, i32[operator]];
}

export function unary(operator: string, value: Value, node: Node): Value {
  const { constant, effect } = value;
  if (operator === "~") return binary("^", value, constantOf(-1), node);
  if (operator === "-") {
    if (value.type !== "real") return binary("-", constantOf(0), value, node);
    return constant === undefined ? { type: "real", code: [value.code, f64.negate], effect } : constantOf(-constant);
  }
  if (operator !== "!") throw new Untranslatable(node, `${operator} cannot be translated`);
  if (constant !== undefined) return constantOf(Number(constant === 0), "bool");
  const negated: Value = { type: "bool", code: [value.code, i32.isZero], effect };
  return value.jump ? { ...negated, jump: (sense, target) => jumpOn(value, !sense, target) } : negated;
}

/** `Math.floor` or `Math.ceil`. Of one integer over another it is an integer, and division by 0 traps. */
export function round(direction: "floor" | "ceil", value: Value): Value {
  if (isInteger(value.type)) return value;
  const { code, quotient, effect } = value;
  if (!quotient) return { type: "real", code: [code, f64[direction]], effect };
  const shift = Math.round(Math.log2(quotient[1].constant ?? Number.NaN));
  if (shift < 0 || 2 ** shift !== quotient[1].constant)
    return { type: "long", code: [code, f64[direction], i64.fromReal], effect };
  const bias = direction === "ceil" ? [longConstant(2 ** shift - 1), i64["+"]] : [];
  return { type: "long", code: [asLong(quotient[0]), bias, longConstant(shift), i64[">>"]], effect };
}

/** Multiplies an index by the size of an item. */
export function scaled(index: Value, size: number): Code {
  if (index.constant !== undefined) return intConstant(index.constant * size);
  return [lowBits(index), size === 1 ? [] : [intConstant(Math.log2(size)), i32["<<"]]];
}
