// The expressions that are made from a list.
import { lookUp, maximum, minimum } from "./arithmetic.js";
import type { BoolExpr, IntExpr, IntLike, List } from "./expressions.js";
import type { Integer } from "./forms.js";
import { conditionOf, handleFor, integerOf, isCondition } from "./handle.js";
import { junction } from "./logic.js";
import { checkSameShape, itemsOf, leavesOf, refusal, wideNumber } from "./mistakes.js";
import { compare, weightedSum } from "./sums.js";

/** The sum of the values, each times its weight if there are weights. A condition counts as 0 or 1. */
export function sum(values: List<IntLike>, weights?: List<number>): IntExpr {
  const parts = leavesOf(values).map(integerOf);
  if (weights !== undefined) checkSameShape(values, weights, "the values and the weights");
  const factors = weights ? leavesOf(weights).map((weight) => wideNumber(weight)) : parts.map(() => 1);
  return handleFor(weightedSum(parts, factors), values);
}

function someIntegers(values: unknown, needer: string): Integer[] {
  const integers = leavesOf(values).map(integerOf);
  if (integers.length === 0) throw refusal(`${needer} needs a list that is not empty`);
  return integers;
}

export function min(values: List<IntLike>): IntExpr {
  return handleFor(minimum(someIntegers(values, "min")), values);
}

export function max(values: List<IntLike>): IntExpr {
  return handleFor(maximum(someIntegers(values, "max")), values);
}

/** Whether all of the conditions hold, as they do if there are none. */
export function allOf(conditions: List<BoolExpr>): BoolExpr {
  return handleFor(junction("and", leavesOf(conditions).map(conditionOf)), conditions);
}

/** Whether at least one of the conditions holds. */
export function anyOf(conditions: List<BoolExpr>): BoolExpr {
  return handleFor(junction("or", leavesOf(conditions).map(conditionOf)), conditions);
}

/** `list[index]` or `matrix[row][column]`, counting from 0. Out of range, any comparison with the result is false. */
export function element(list: readonly BoolExpr[], index: IntLike): BoolExpr;
export function element(list: readonly IntLike[], index: IntLike): IntExpr;
export function element(matrix: readonly (readonly BoolExpr[])[], row: IntLike, column: IntLike): BoolExpr;
export function element(matrix: readonly (readonly IntLike[])[], row: IntLike, column: IntLike): IntExpr;
export function element(matrix: unknown, ...indices: IntLike[]): IntExpr {
  if (indices.length === 0) throw refusal("element needs an index");
  let entries = [matrix];
  const shape = indices.map((index) => {
    const rows = entries.map(itemsOf);
    const { length } = rows[0];
    if (length === 0) throw refusal("element needs a list that is not empty");
    if (rows.some((row) => row.length !== length)) throw refusal("element needs rows of one length");
    if (typeof index === "number" && (index < 0 || index >= length))
      throw refusal(`index ${index} is out of range: it runs from 0 to ${length - 1}`);
    entries = rows.flat();
    return length;
  });
  const entry = lookUp(entries.map(integerOf), shape, indices.map(integerOf));
  return handleFor(entries.every(isCondition) ? compare(entry, "=", 1) : entry, [entries, indices]);
}
