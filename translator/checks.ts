// The traps of the checked build. Each stands where the shipped build could do something else than JavaScript.
import { BREACHES, type Breach, IS_STALE } from "../src/kernel/manifest.js";
import {
  access,
  type Code,
  DROP,
  f64,
  fault,
  getLocal,
  i32,
  i64,
  longConstant,
  realConstant,
  type SpareLocals,
  setLocal,
  teeLocal,
  trapIf,
} from "./code.js";

/** Code for the checked build alone, and what the shipped one has in its place. */
export const ifChecked =
  (checked: Code, shipped: Code = []): Code =>
  (spare) =>
    spare ? checked : shipped;

/** Traps if a test of the value on the stack is true, and leaves the value there. */
const check =
  (kind: keyof SpareLocals, breach: Breach, test: (again: Code) => Code): Code =>
  (spare) => {
    if (!spare) return [];
    const again = getLocal(spare[kind]);
    return [trapIf([teeLocal(spare[kind]), test(again)], fault(~BREACHES.indexOf(breach))), again];
  };

const checkRange = (breach: Breach, low: number, high: number): Code =>
  check("long", breach, () => [longConstant(low), i64["-"], longConstant(high - low), i64.isAboveUnsigned]);

export const CHECK_INT = checkRange("an Int is beyond 32 bits", -(2 ** 31), 2 ** 31 - 1);

/** Beyond this range JavaScript rounds. */
export const CHECK_EXACT = checkRange(
  "an integer is beyond 53 bits",
  -Number.MAX_SAFE_INTEGER,
  Number.MAX_SAFE_INTEGER,
);

export const CHECK_WHOLE = check("real", "a fraction is used as an integer", (again) => [f64.floor, again, f64["!=="]]);

/** Integers lose the sign of zero, which only a division by zero could tell. */
export const CHECK_DIVISOR = check("real", "a divisor is 0", () => [realConstant(0), f64["==="]]);

export const CHECK_DEFINED = check("int", "undefined is used", () => i32.isZero);

export const CHECK_SOME_BIT = check("int", "no bit is set", () => i32.isZero);

/** The shipped build may grow an array where it lies, and then the original would not stay as it was. */
export const CHECK_CURRENT = check("int", "an array is used after it has grown", () => access(i32.load, IS_STALE));

/** Multiplies the two longs on the stack. A trial as reals traps if the product would wrap round. */
export const MULTIPLY_WITHOUT_WRAPPING: Code = (spare) => {
  if (!spare) return i64["*"];
  const [a, b] = [getLocal(spare.real), getLocal(spare.long)];
  const trial = [setLocal(spare.long), f64.fromLong, teeLocal(spare.real), b, f64.fromLong, f64["*"], i64.fromReal];
  return [trial, DROP, a, i64.fromReal, b, i64["*"]];
};
