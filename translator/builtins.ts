// The functions that have instructions of their own.
import type { Node } from "@babel/types";
import { CHECK_CURRENT, CHECK_SOME_BIT, CHECK_WHOLE, ifChecked, MULTIPLY_WITHOUT_WRAPPING } from "./checks.js";
import { block, branch, COPY_MEMORY, type Code, call, f64, i32, i64, loop, NOTHING, trapIf } from "./code.js";
import type { Frame } from "./frame.js";
import { GROW } from "./module.js";
import { binary, round, scaled, unary } from "./operators.js";
import { addressOf, after, itemOf, lengthOf, store } from "./places.js";
import { Untranslatable } from "./sources.js";
import { type ArrayType, isArray, itemSizeOf } from "./types.js";
import {
  ACTS,
  action,
  asReal,
  choice,
  constantOf,
  convert,
  effectOf,
  effectOfBits,
  jumpOn,
  lowBits,
  READS,
  type Value,
} from "./values.js";

export type Builtin = (args: Value[], frame: Frame, node: Node) => Value;

const onBits =
  (instruction: number): Builtin =>
  (args) => ({ type: "int", code: [args.map(lowBits), instruction], effect: effectOfBits(...args) });

/** Evaluates the arguments once each, for a builtin that uses them more often. */
const keeping =
  (builtin: Builtin): Builtin =>
  (args, frame, node) => {
    const places = args.map((value) => frame.keep(value, node));
    const values = places.map((place) => place.value);
    const prepare = places.map((place) => place.prepare);
    return after(prepare, builtin(values, frame, node), effectOf(...args));
  };

function extreme(name: "min" | "max"): Builtin {
  const ofIntegers = keeping(([a, b], _, node) => choice(binary(name === "min" ? "<" : ">", a, b, node), a, b, node));
  return (args, frame, node) =>
    args.reduce((a, b) =>
      a.type === "real" || b.type === "real"
        ? { type: "real", code: [asReal(a), asReal(b), f64[name]], effect: effectOf(a, b) }
        : ofIntegers([a, b], frame, node),
    );
}

/** The functions of the language. */
export const GLOBALS: Record<string, Builtin> = {
  "Math.min": extreme("min"),
  "Math.max": extreme("max"),
  "Math.floor": ([value]) => round("floor", value),
  "Math.ceil": ([value]) => round("ceil", value),
  "Math.sqrt": ([value]) => ({ type: "real", code: [asReal(value), f64.sqrt], effect: value.effect }),
  "Math.clz32": onBits(i32.clz),
  "Math.imul": onBits(i32["*"]),
  "Math.abs": keeping(([value], _, node) =>
    value.type === "real"
      ? { type: "real", code: [value.code, f64.abs], effect: value.effect }
      : choice(binary("<", value, constantOf(0), node), unary("-", value, node), value, node),
  ),
  Number: ([value], _, node) => ({ type: "int", code: convert(value, "bool", node), effect: value.effect }),
};

/** The functions of the project that are marked `@builtin`. */
export const STAND_INS: Record<string, Builtin> = {
  lowestBit: ([bits], _, node) => ({
    type: "int",
    code: [convert(bits, "int", node), CHECK_SOME_BIT, i32.ctz],
    effect: bits.effect,
  }),
  countBits: ([bits], _, node) => ({
    type: "int",
    code: [convert(bits, "int", node), i32.popcnt],
    effect: bits.effect,
  }),
  tidy: ([value]) =>
    value.type === "real"
      ? {
          type: "long",
          code: [value.code, CHECK_WHOLE, i64.fromReal],
          effect: Math.max(value.effect, READS),
          isTidy: true,
        }
      : { ...value, isTidy: true },
  roughProduct: ([a, b], _, node) => ({
    type: "long",
    code: [convert(a, "long", node), convert(b, "long", node), MULTIPLY_WITHOUT_WRAPPING],
    effect: effectOf(a, b),
  }),
  grown: ([array, length], _, node) => ({
    type: array.type,
    code: [array.code, CHECK_CURRENT, convert(length, "int", node), call(GROW)],
    effect: ACTS,
  }),
};

/** JavaScript cuts a range short at the end of its array, and counts a negative place from there. */
function checkOrder(places: Value[], node: Node): Code {
  for (const place of places) convert(place, "long", node);
  return ifChecked(places.slice(1).map((place, i) => trapIf(binary(">", places[i], place, node).code)));
}

function copy([target, at, source, start, end]: Value[], node: Node): Value {
  const { typed } = target.type as ArrayType;
  if (!typed || !isArray(source.type) || source.type.typed !== typed)
    throw new Untranslatable(node, "items can be copied only between typed arrays of one kind");
  const count = binary("-", end, start, node);
  return action([
    checkOrder([constantOf(0), start, end, lengthOf(source)], node),
    checkOrder([constantOf(0), at, binary("-", lengthOf(target), count, node)], node),
    addressOf(target, at),
    addressOf(source, start),
    scaled(count, itemSizeOf(target.type as ArrayType)),
    COPY_MEMORY,
  ]);
}

/** The methods of typed arrays. Their ranges must lie within the array. */
export const ARRAY_METHODS: Record<string, Builtin> = {
  fill: keeping(([array, value, start = constantOf(0), end = lengthOf(array)], frame, node) => {
    const [at, exit, again] = [frame.local("long"), Symbol(), Symbol()];
    const step = [
      jumpOn(binary("<", at.value, end, node), false, exit),
      store(itemOf(frame, array, at.value, node), value, node),
      at.write(binary("+", at.value, constantOf(1), node), node),
      branch(again),
    ];
    return action([
      checkOrder([constantOf(0), end], node),
      at.write(start, node),
      block(exit, NOTHING, loop(again, step)),
    ]);
  }),
  set: keeping(([target, source, at = constantOf(0)], _, node) =>
    copy([target, at, source, constantOf(0), lengthOf(source)], node),
  ),
  copyWithin: keeping(([array, at, start, end = lengthOf(array)], _, node) =>
    copy([array, at, array, start, end], node),
  ),
};
