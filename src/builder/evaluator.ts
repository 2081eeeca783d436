import { holds } from "../constraints/holds.js";
import { quoted } from "../core/printable.js";
import type { Nested } from "../ir/model.js";
import { entryAt } from "../ir/references.js";
import { type Condition, type Operand, type Sum, settleInOrder, type Variable } from "./forms.js";
import { commonOwner, conditionOf, Handle, integerOf, isCondition, type Owner } from "./handle.js";
import { mistake, refusal } from "./mistakes.js";
import { relates } from "./sums.js";

const isPlainObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** Works out expressions from a solution's values of the declared variables. The solver need not have seen them. */
export class Evaluator {
  private readonly known = new Map<Variable, number>();

  constructor(
    private readonly owner: Owner,
    private readonly values: Readonly<Record<string, Nested<number>>>,
  ) {}

  /** The same arrays and plain objects, with a value in place of each expression. */
  answer(asked: unknown): unknown {
    if (asked === undefined) throw mistake("an expression", asked);
    const inner = (item: unknown): unknown => (item === undefined ? item : this.answer(item));
    if (Array.isArray(asked)) return asked.map(inner);
    if (isPlainObject(asked)) return Object.fromEntries(Object.entries(asked).map(([key, it]) => [key, inner(it)]));
    if (asked instanceof Handle) return this.expression(asked);
    if (Object(asked) === asked) throw refusal("expected expressions, alone or in arrays and plain objects");
    return asked;
  }

  private expression(handle: Handle): number | boolean {
    commonOwner(this.owner, handle);
    if (isCondition(handle)) return this.holds(conditionOf(handle));
    const integer = integerOf(handle);
    // Adding 0 turns -0 into 0.
    if (typeof integer === "number" || integer.kind === "variable") return this.operand(integer) + 0;
    if (!this.holds(integer.proviso))
      throw refusal("this expression has no value in this solution: a divisor is 0, or an index out of range");
    const total = this.total(integer);
    if (!Number.isSafeInteger(total)) throw refusal("this expression's value is too large for a number");
    return total;
  }

  private readonly operand = (operand: Operand): number => {
    if (typeof operand === "number") return operand;
    if (!operand.definition) return this.declared(operand.reference as string);
    const isKnown = (variable: Variable): boolean => !variable.definition || this.known.has(variable);
    settleInOrder(operand, isKnown, (variable) => this.known.set(variable, this.defined(variable)));
    return this.known.get(operand) as number;
  };

  private declared(reference: string): number {
    const bracket = reference.indexOf("[");
    const name = bracket < 0 ? reference : reference.slice(0, bracket);
    if (!Object.hasOwn(this.values, name))
      throw refusal(`this solution lacks ${quoted(name)}: it was declared later, or left out of options.show`);
    return (bracket < 0 ? this.values[name] : entryAt(this.values[name], reference, bracket + 1)) as number;
  }

  private defined({ definition }: Variable): number {
    if (definition?.kind === "application") return definition.operation.compute(definition.operands.map(this.operand));
    return definition?.kind === "sum" ? this.total(definition) : Number(this.holds(definition as Condition));
  }

  /** Terms may pass 2^53 and still cancel out. */
  private total({ variables, weights, constant }: Sum): number {
    const terms = variables.map((variable, i) => BigInt(weights[i]) * BigInt(this.operand(variable)));
    return Number(terms.reduce((total, term) => total + term, BigInt(constant)));
  }

  private holds(condition: Condition): boolean {
    switch (condition.kind) {
      case "variable":
        return this.operand(condition) === 1;
      case "not":
        return this.operand(condition.variable) === 0;
      case "and":
        return condition.parts.every((part) => this.holds(part));
      case "or":
        return condition.parts.some((part) => this.holds(part));
      case "comparison":
        return relates(this.total(condition.sum), condition.relation);
      case "global":
        return holds(condition.constraint, condition.operands.map(this.operand)) !== condition.isNegated;
    }
  }
}
