import type { Node } from "@babel/types";
import { type Code, f64, i32, i64, intConstant, longConstant } from "./code.js";
import { Untranslatable } from "./sources.js";
import { isInteger, isNumber, joined } from "./types.js";
import { asLong, asReal, constantOf, effectOf, jumpOn, lowBits, READS, type Value } from "./values.js";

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
  if (a.constant !== undefined && b.constant !== undefined && operator in FOLDS) {
    const result = FOLDS[operator](a.constant, b.constant);
    return constantOf(Number(result), typeof result === "boolean" ? "bool" : undefined);
  }
  const effect = effectOf(a, b);
  if (["===", "!==", "<", ">", "<=", ">="].includes(operator))
    return { type: "bool", code: compare(operator as Comparison, a, b), effect };
  if (!isNumber(a.type) || !isNumber(b.type)) throw new Untranslatable(node, `${operator} needs numbers`);
  if (["&", "|", "^", "<<", ">>"].includes(operator))
    return { type: "int", code: [lowBits(a), lowBits(b), i32[operator as Bitwise]], effect };
  const areIntegers = isInteger(a.type) && isInteger(b.type);
  switch (operator) {
    case ">>>": {
      const low = [lowBits(a), lowBits(b), i32[">>>"]];
      return { type: "long", code: [low, i64.fromUnsigned], low, effect };
    }
    case "+":
    case "-":
    case "*": {
      if (!areIntegers) return { type: "real", code: [asReal(a), asReal(b), f64[operator]], effect };
      const addend =
        operator === "*" || b.constant === undefined ? undefined : operator === "+" ? b.constant : -b.constant;
      const low = [lowBits(a), lowBits(b), i32[operator]];
      const sum = addend === undefined ? undefined : ([a.sum?.[0] ?? a, (a.sum?.[1] ?? 0) + addend] as const);
      return { type: "long", code: [asLong(a), asLong(b), i64[operator]], low, sum, effect };
    }
    case "/": {
      const code = [asReal(a), asReal(b), f64["/"]];
      return { type: "real", code, quotient: areIntegers ? [a, b] : undefined, effect: Math.max(effect, READS) };
    }
    case "%":
      if (areIntegers) return { type: "long", code: [asLong(a), asLong(b), i64["%"]], effect: Math.max(effect, READS) };
  }
  throw new Untranslatable(node, `${operator} cannot be translated here`);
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
  const shift = Math.log2(quotient[1].constant ?? 3);
  if (!Number.isInteger(shift)) return { type: "long", code: [code, f64[direction], i64.fromReal], effect };
  const bias = direction === "ceil" ? [longConstant(2 ** shift - 1), i64["+"]] : [];
  return { type: "long", code: [asLong(quotient[0]), bias, longConstant(shift), i64[">>"]], effect };
}

/** Multiplies an index by the size of an item. */
export function scaled(index: Value, size: number): Code {
  if (index.constant !== undefined) return intConstant(index.constant * size);
  return [lowBits(index), size === 1 ? [] : [intConstant(Math.log2(size)), i32["<<"]]];
}
