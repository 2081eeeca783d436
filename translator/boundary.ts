// The routines through which JavaScript and translated code call each other. Numbers cross as doubles.
import { ARGUMENTS } from "../src/kernel/manifest.js";
import { access, type Code, call, DROP, F64, f64, getLocal, I32, i32, i64, intConstant, NOTHING } from "./code.js";
import { CALL_OUT, type Routine } from "./module.js";
import { fixedAddressOf, machineTypeOf, type Type } from "./types.js";
import { asReal, COMPUTES } from "./values.js";

function fromDouble(type: Type): Code {
  const machineType = machineTypeOf(type);
  if (machineType === NOTHING) return DROP;
  return machineType === F64 ? [] : [i64.fromReal, machineType === I32 ? i32.fromLong : []];
}

const toDouble = (type: Type, code: Code): Code => asReal({ type, code, effect: COMPUTES });

/** Has `Kernel` call a method in JavaScript. The first type is the receiver's. */
export function calloutRoutine(name: string, number: number, types: readonly Type[], result: Type): Routine {
  let passed = 0;
  const [receiver, ...args] = types.map((type) => {
    const address = fixedAddressOf(type);
    return address === undefined ? getLocal(passed++) : intConstant(address);
  });
  const stores = args.map((code, i) => [
    intConstant(0),
    toDouble(types[1 + i], code),
    access(f64.store, ARGUMENTS + 8 * i),
  ]);
  return {
    name,
    parameters: types.filter((type) => fixedAddressOf(type) === undefined).map(machineTypeOf),
    result: machineTypeOf(result),
    locals: [],
    body: [stores, intConstant(number), receiver, call(CALL_OUT), fromDouble(result)],
  };
}

/** Lets JavaScript call a routine. */
export function entryRoutine(name: string, index: number, types: readonly Type[], result: Type): Routine {
  const args = types.map((type, i) => (fixedAddressOf(type) === undefined ? [getLocal(i), fromDouble(type)] : []));
  return {
    name,
    parameters: types.map(() => F64),
    result: F64,
    locals: [],
    body: result === "void" ? [args, call(index), intConstant(0), f64.fromInt] : toDouble(result, [args, call(index)]),
    isExported: true,
  };
}
