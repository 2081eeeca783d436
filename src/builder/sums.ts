import { MAX_VALUE } from "../core/domain.js";
import { grouped } from "../core/limits.js";
import {
  type Comparison,
  type Condition,
  FALSE,
  type Integer,
  type Operand,
  type Sum,
  TRUE,
  Variable,
} from "./forms.js";
import { both, junction, negation, variableFor } from "./logic.js";
import { MAX_CONSTANT, refusal } from "./mistakes.js";

const DIFFERENCE = [1, -1];

export const provisoOf = (integer: Integer): Condition =>
  typeof integer === "object" && integer.kind === "sum" ? integer.proviso : TRUE;

/** Where all of these have a value. */
export const provisoOfAll = (integers: readonly Integer[]): Condition => junction("and", integers.map(provisoOf));

/** The value, unless it is too large to be sure that no digit was lost. */
function within(limit: number, what: string, value: number): number {
  if (Math.abs(value) <= limit) return value;
  throw refusal(`${what} of ${grouped(value)} is too large: the limit is ±${grouped(limit)}`);
}

const checkWeight = (weight: number): number => within(MAX_VALUE, "a weight", weight);
const checkConstant = (constant: number): number => within(MAX_CONSTANT, "a constant", constant);

/** `Σ factors * parts`, which has a value where all of the parts do and `proviso` holds. */
export function weightedSum(parts: readonly Integer[], factors: readonly number[], proviso: Condition = TRUE): Sum {
  const variables: Variable[] = [];
  const weights: number[] = [];
  let constant = 0;
  let provisos: Condition[] | undefined;
  const addTerm = (variable: Variable, weight: number): void => {
    if (variable.place >= variables.length || variables[variable.place] !== variable) {
      variable.place = variables.push(variable) - 1;
      weights.push(checkWeight(weight));
    } else weights[variable.place] = checkWeight(weights[variable.place] + weight);
  };
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (part instanceof Variable) addTerm(part, factors[i]);
    else if (typeof part === "number") constant = checkConstant(constant + factors[i] * part);
    else {
      for (let j = 0; j < part.variables.length; j++) addTerm(part.variables[j], factors[i] * part.weights[j]);
      constant = checkConstant(constant + factors[i] * part.constant);
      if (part.proviso === TRUE) continue;
      provisos ??= [proviso];
      provisos.push(part.proviso);
    }
  }
  const hasZero = weights.includes(0);
  return {
    kind: "sum",
    variables: hasZero ? variables.filter((_, i) => weights[i] !== 0) : variables,
    weights: hasZero ? weights.filter((weight) => weight !== 0) : weights,
    constant,
    proviso: provisos ? junction("and", provisos) : proviso,
  };
}

export const provided = (proviso: Condition, integer: Integer): Integer =>
  proviso === TRUE ? integer : weightedSum([integer], [1], proviso);

/** The least value for a `sign` of -1, and the greatest for 1. It is infinite if it cannot be worked out exactly. */
function extreme(integer: Integer, sign: number): number {
  if (typeof integer === "number") return integer;
  if (integer instanceof Variable) return sign < 0 ? integer.low : integer.high;
  const { variables, weights } = integer;
  let total = integer.constant;
  for (let i = 0; i < variables.length; i++) {
    total += weights[i] * (sign * weights[i] < 0 ? variables[i].low : variables[i].high);
    if (Math.abs(total) > MAX_CONSTANT) return sign * Infinity;
  }
  return total;
}

export const least = (integer: Integer): number => extreme(integer, -1);
export const most = (integer: Integer): number => extreme(integer, 1);

export function checkBounds(low: number, high: number): void {
  if (low >= -MAX_VALUE && high <= MAX_VALUE) return;
  const reached = low < -MAX_VALUE ? low : high;
  const size = Math.abs(reached) <= MAX_CONSTANT ? `can reach ${grouped(reached)}` : "can be huge";
  throw refusal(`a value here ${size}, but must lie within ±${grouped(MAX_VALUE)}: narrow the domains`);
}

/** One variable or number that equals the integer. The caller minds its proviso. */
export function operandFor(integer: Integer): Operand {
  if (integer instanceof Variable) return integer;
  if (typeof integer === "object" && integer.named) return integer.named;
  const [low, high] = [least(integer), most(integer)];
  checkBounds(low, high);
  if (typeof integer === "number" || low === high) return low;
  const { variables, weights, constant } = integer;
  if (variables.length === 1 && weights[0] === 1 && constant === 0) return variables[0];
  integer.named = new Variable(low, high, false, integer);
  return integer.named;
}

/** 1 if the condition holds, and 0 if not. */
export function truthOf(condition: Condition): Integer {
  if (condition === TRUE || condition === FALSE) return Number(condition === TRUE);
  if (condition.kind === "not") return weightedSum([1, condition.variable], DIFFERENCE);
  return condition.kind === "variable" ? condition : variableFor(condition);
}

function comparedWithZero(sum: Sum, relation: Comparison["relation"]): Condition {
  const [low, high] = [least(sum), most(sum)];
  if (relation === "<=" && (high <= 0 || low > 0)) return high <= 0 ? TRUE : FALSE;
  if (low > 0 || high < 0 || low === high) return (low === 0 && high === 0) === (relation === "=") ? TRUE : FALSE;
  const [variable] = sum.variables;
  if (sum.variables.length > 1 || !variable.isBoolean) return { kind: "comparison", sum, relation };
  const holdsAt = (value: number): boolean => relates(sum.constant + sum.weights[0] * value, relation);
  if (holdsAt(0) === holdsAt(1)) return holdsAt(0) ? TRUE : FALSE;
  return holdsAt(1) ? variable : negation(variable);
}

export const relates = (total: number, relation: Comparison["relation"]): boolean =>
  relation === "<=" ? total <= 0 : (total === 0) === (relation === "=");

/** Like every condition on integers, it is false where one of them has no value. */
export function compare(left: Integer, relation: Comparison["relation"] | "<", right: Integer): Condition {
  const sum = relation === "<" ? weightedSum([left, right, 1], [1, -1, 1]) : weightedSum([left, right], DIFFERENCE);
  return both(sum.proviso, comparedWithZero(sum, relation === "<" ? "<=" : relation));
}
