// Whatever is not linear: each result is a variable, which a constraint of the catalogue defines.
import { type Integer, type Operand, type Operation, Variable } from "./forms.js";
import { both, junction } from "./logic.js";
import { checkBounds, compare, least, most, operandFor, provided, provisoOfAll, truthOf, weightedSum } from "./sums.js";

type Compute = Operation["compute"];
type Bounds = readonly [low: number, high: number];

const binary = (name: string, compute: Compute): Operation => ({ name, compute, args: ([x, y], z) => [x, y, z] });
const ofList = (name: string, compute: Compute): Operation => ({ name, compute, args: (list, x) => [list, x] });

const smallest: Compute = (values) => values.reduce((a, b) => Math.min(a, b));
const largest: Compute = (values) => values.reduce((a, b) => Math.max(a, b));
const quotient: Compute = ([x, y]) => (y === 0 ? 0 : Math.floor(x / y));
const remainder: Compute = ([x, y]) => (y === 0 ? 0 : x % y);
const entry = (name: string): Operation => ({
  name,
  compute: ([index, ...entries]) => entries[index] ?? 0,
  args: ([index, ...entries], result) => [entries, index, result],
});

const ABS: Operation = { name: "abs", compute: ([x]) => Math.abs(x), args: ([x], result) => [result, x] };
const PRODUCT = binary("product", ([x, y]) => x * y);
const MIN = ofList("min", smallest);
const MAX = ofList("max", largest);
// A definition must not fail, so a partial function has a second form, which gives 0 where it has no value.
const DIV = { safe: binary("div", quotient), orZero: binary("div_undefzero", quotient) };
const MOD = { safe: binary("modulo", remainder), orZero: binary("modulo_undefzero", remainder) };
const ELEMENT = { safe: entry("element"), orZero: entry("element_undefzero") };

const isNumber = (operand: Operand): operand is number => typeof operand === "number";

function apply(operation: Operation, inputs: readonly Integer[], [low, high]: Bounds): Integer {
  const operands = inputs.map(operandFor);
  checkBounds(low, high);
  const result = operands.every(isNumber)
    ? operation.compute(operands)
    : new Variable(low, high, false, { kind: "application", operation, operands });
  return provided(provisoOfAll(inputs), result);
}

export const opposite = (x: Integer): Integer => weightedSum([x], [-1]);

export function absolute(x: Integer): Integer {
  if (least(x) >= 0) return x;
  return most(x) <= 0 ? opposite(x) : apply(ABS, [x], [0, Math.max(-least(x), most(x))]);
}

export function product(x: Integer, y: Integer): Integer {
  // A factor of 0 adds nothing to a sum but its proviso.
  if (least(y) === most(y)) return weightedSum([x, y], [least(y), 0]);
  if (least(x) === most(x)) return product(y, x);
  const corners = [least(x), most(x)].flatMap((end) => [end * least(y), end * most(y)]);
  return apply(PRODUCT, [x, y], [smallest(corners), largest(corners)]);
}

export const minimum = (xs: readonly Integer[]): Integer =>
  apply(MIN, xs, [smallest(xs.map(least)), smallest(xs.map(most))]);

export const maximum = (xs: readonly Integer[]): Integer =>
  apply(MAX, xs, [largest(xs.map(least)), largest(xs.map(most))]);

/** -1 or 1. */
const signOf = (x: Integer): Integer => weightedSum([1, truthOf(compare(x, "<", 0))], [1, -2]);

/** The catalogue rounds down and JavaScript towards 0. They agree on magnitudes, so the sign is put back afterwards. */
export function divide(dividend: Integer, divisor: Integer, wanted: "quotient" | "remainder"): Integer {
  const [x, y] = [absolute(dividend), absolute(divisor)];
  const form = least(y) > 0 ? "safe" : "orZero";
  const lowestQuotient = form === "safe" ? Math.floor(least(x) / most(y)) : 0;
  const magnitude =
    wanted === "quotient"
      ? apply(DIV[form], [x, y], [lowestQuotient, Math.floor(most(x) / Math.max(least(y), 1))])
      : apply(MOD[form], [x, y], [0, Math.min(most(x), Math.max(most(y) - 1, 0))]);
  const sign = wanted === "quotient" ? product(signOf(dividend), signOf(divisor)) : signOf(dividend);
  return provided(compare(divisor, "!=", 0), product(magnitude, sign));
}

/** The entry of a matrix of this shape, given with its last index running fastest. */
export function lookUp(entries: readonly Integer[], shape: readonly number[], indices: readonly Integer[]): Integer {
  const index = indices.reduce((outer, inner, axis) => weightedSum([outer, inner], [shape[axis], 1]));
  const areInRange = indices.map((i, axis) => both(compare(0, "<=", i), compare(i, "<", shape[axis])));
  const form = least(index) >= 0 && most(index) < entries.length ? "safe" : "orZero";
  const results = entries.slice(Math.max(least(index), 0), Math.max(most(index) + 1, 0));
  if (form === "orZero") results.push(0);
  const bounds = [smallest(results.map(least)), largest(results.map(most))] as const;
  return provided(junction("and", areInRange), apply(ELEMENT[form], [index, ...entries], bounds));
}
