// The functions that have instructions of their own.
import type { Node } from "@babel/types";
import { block, branch, COPY_MEMORY, type Code, call, f64, i32, i64, loop, NOTHING, trapIf } from "./code.js";
import type { Frame } from "./frame.js";
import { GROW } from "./module.js";
import { binary, round, scaled, unary } from "./operators.js";
import { addressOf, after, itemOf, lengthOf, store } from "./places.js";
import { type ArrayType, itemSizeOf } from "./types.js";
import { ACTS, action, asReal, choice, constantOf, effectOf, jumpOn, lowBits, READS, type Value } from "./values.js";

export type Builtin = (args: Value[], frame: Frame, node: Node) => Value;

const onBits =
  (instruction: number): Builtin =>
  (args) => ({ type: "int", code: [args.map(lowBits), instruction], effect: effectOf(...args) });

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

/** By the name under which they are called. All but the first few stand in for functions of the project. */
export const FUNCTIONS: Record<string, Builtin> = {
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
  Number: ([{ code, effect }]) => ({ type: "int", code, effect }),
  lowestBit: onBits(i32.ctz),
  countBits: onBits(i32.popcnt),
  tidy: ([value]) =>
    value.type === "real"
      ? { type: "long", code: [value.code, i64.fromReal], effect: Math.max(value.effect, READS) }
      : value,
  grown: ([array, length]) => ({ type: array.type, code: [array.code, lowBits(length), call(GROW)], effect: ACTS }),
};

function copy([target, at, source, start, end]: Value[], frame: Frame, node: Node): Value {
  const count = binary("-", end, start, node);
  const overruns = (array: Value, from: Value): Code =>
    trapIf(binary(">", binary("+", from, count, node), lengthOf(array), node).code);
  return action([
    frame.linker.hasChecks ? [overruns(target, at), overruns(source, start)] : [],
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
    return action([at.write(start, node), block(exit, NOTHING, loop(again, step))]);
  }),
  set: keeping(([target, source, at = constantOf(0)], frame, node) =>
    copy([target, at, source, constantOf(0), lengthOf(source)], frame, node),
  ),
  copyWithin: keeping(([array, at, start, end], frame, node) => copy([array, at, array, start, end], frame, node)),
};
