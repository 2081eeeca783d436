// What an expression is behind its handle. Forms are shallow: a part that a constraint could not hold in place has
// become a variable with a definition. So nothing recurses to a depth that the programmer sets.
import type { Constraint } from "../constraints/signatures.js";

export class Variable {
  readonly kind = "variable";
  /** What the IR calls it. One with a definition is declared, and gets this, only when a record needs it. */
  reference: string | undefined = undefined;
  /** Scratch for `weightedSum`: its place in the last sum that had it. */
  place = 0;

  constructor(
    readonly low: number,
    readonly high: number,
    readonly isBoolean: boolean,
    readonly definition?: Definition,
  ) {}
}

/** What a constraint of the catalogue takes. A number lies within ±MAX_VALUE. */
export type Operand = Variable | number;

/** `Σ weights * variables + constant`. No variable comes twice, and no weight is 0. */
export interface Sum {
  readonly kind: "sum";
  readonly variables: readonly Variable[];
  readonly weights: readonly number[];
  readonly constant: number;
  /** Where this is false the expression has no value, as when a divisor is 0. */
  readonly proviso: Condition;
  /** The variable that stands for it, once one was needed. */
  named?: Variable;
}

export type Integer = Sum | Variable | number;

export interface Comparison {
  readonly kind: "comparison";
  /** Its proviso plays no part here. */
  readonly sum: Sum;
  /** Of the sum to 0. */
  readonly relation: "<=" | "=" | "!=";
  named?: Variable;
}

export interface Junction {
  readonly kind: "and" | "or";
  readonly parts: readonly Condition[];
  /** How many conditions it holds, at any depth. */
  readonly size: number;
  named?: Variable;
}

/** A constraint of the catalogue, or its negation. Its terms number the operands, not a model's variables. */
export interface Global {
  readonly kind: "global";
  readonly constraint: Constraint;
  readonly operands: readonly Operand[];
  readonly isNegated: boolean;
  named?: Variable;
}

export interface NegatedVariable {
  readonly kind: "not";
  readonly variable: Variable;
}

/** A variable here is a Boolean one. */
export type Condition = Variable | NegatedVariable | Comparison | Junction | Global;

export const TRUE: Junction = { kind: "and", parts: [], size: 0 };
export const FALSE: Junction = { kind: "or", parts: [], size: 0 };

export interface Application {
  readonly kind: "application";
  readonly operation: Operation;
  readonly operands: readonly Operand[];
}

/** A constraint of the catalogue that has exactly one result, whatever its operands are. */
export interface Operation {
  readonly name: string;
  args<Item>(operands: readonly Item[], result: Item): (Item | readonly Item[])[];
  compute(operands: readonly number[]): number;
}

/**
 * Gives its variable exactly one value within its bounds, for any values of the model's own variables. So it changes no
 * count, and is never the cause of a conflict.
 */
export type Definition = Sum | Application | Comparison | Junction | Global;

function inputsOf(form: Definition | Condition): readonly Operand[] {
  switch (form.kind) {
    case "variable":
      return [form];
    case "not":
      return [form.variable];
    case "sum":
      return form.variables;
    case "comparison":
      return form.sum.variables;
    case "and":
    case "or":
      return form.parts.flatMap(inputsOf);
    default:
      return form.operands;
  }
}

/** Settles a variable, and before it each that its definition rests on, however long the chain. */
export function settleInOrder(
  root: Variable,
  isSettled: (variable: Variable) => boolean,
  settle: (variable: Variable) => void,
): void {
  const stack = [root];
  while (stack.length > 0) {
    const height = stack.length;
    const top = stack[height - 1];
    if (top.definition && !isSettled(top))
      for (const input of inputsOf(top.definition))
        if (typeof input === "object" && !isSettled(input)) stack.push(input);
    if (stack.length > height) continue;
    stack.pop();
    if (!isSettled(top)) settle(top);
  }
}
