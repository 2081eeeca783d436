import { type ArgumentKind, SIGNATURES, type TupleList } from "../constraints/signatures.js";
import { type Term, variableOf } from "../core/term.js";
import { tuplesOf } from "../ir/record-writer.js";
import type { Argument, Call, Reference, VarRecord } from "../ir/records.js";
import { linearCall, negated } from "./comparisons.js";
import {
  type Condition,
  type Definition,
  FALSE,
  type Global,
  type Operand,
  settleInOrder,
  type Variable,
} from "./forms.js";
import { RecordStore } from "./record-store.js";

/** The names of added variables. A program may declare none like them. */
export const ADDED_NAME = /^_\d+$/;

/** These propagate better than a negation that is worked out. */
const OPPOSITES: Readonly<Record<string, string>> = { "w-inset": "w-notinset", table: "negativetable" };

/** A range this long is mostly a loose bound, and not worth a bit for each value. */
const WIDE = 1024;

export function varRecord(
  name: string,
  { low, high, isBoolean }: Pick<Variable, "low" | "high" | "isBoolean">,
): VarRecord {
  if (isBoolean) return { type: "var", name, kind: "bool" };
  return { type: "var", name, ...(high - low >= WIDE && { kind: "bound" }), domain: [[low, high]] };
}

const isDeclared = (variable: Variable): boolean => variable.reference !== undefined;
const isLiteral = ({ kind }: Condition): boolean => kind === "variable" || kind === "not";

/** Turns conditions into records. It declares and defines each added variable when a record first needs it. */
export class Flattener {
  readonly records = new RecordStore();
  /** The added variables, by the text of their definitions. So equal parts share one, wherever they were made. */
  private readonly added = new Map<string, string>();
  private readonly tupleLists = new Map<TupleList, string>();

  /** Adds to `records` the constraints that make a condition hold. Definitions always go to the flattener's own. */
  require(condition: Condition, label: string | undefined, records = this.records): void {
    if (condition.kind === "and") {
      for (const part of condition.parts) this.require(part, label, records);
      return;
    }
    const { name, args } = this.call(condition);
    records.push({ type: "constraint", name, args, label });
  }

  readonly refer = (operand: Operand): Reference => {
    if (typeof operand === "number") return operand;
    if (!isDeclared(operand)) settleInOrder(operand, isDeclared, (variable) => this.define(variable));
    return operand.reference as string;
  };

  private define(variable: Variable): void {
    const definition = variable.definition as Definition;
    const key = JSON.stringify(this.defining(definition, ""));
    variable.reference = this.added.get(key);
    if (variable.reference !== undefined) return;
    const name = `_${this.added.size + 1}`;
    variable.reference = name;
    this.added.set(key, name);
    this.records.push(varRecord(name, variable));
    this.records.push({ type: "constraint", ...this.defining(definition, name) });
  }

  private defining(definition: Definition, result: string): Call {
    if (definition.kind === "application") {
      const { operation, operands } = definition;
      return { name: operation.name, args: operation.args(operands.map(this.refer), result) };
    }
    if (definition.kind !== "sum") return { name: "reify", args: [this.call(definition), result] };
    const { weights, variables, constant } = definition;
    return linearCall([...weights, -1], [...variables.map(this.refer), result], "=", 0 - constant);
  }

  private call(condition: Condition): Call {
    switch (condition.kind) {
      case "variable":
        return { name: "w-literal", args: [this.refer(condition), 1] };
      case "not":
        return { name: "w-literal", args: [this.refer(condition.variable), 0] };
      case "comparison": {
        const { weights, variables, constant } = condition.sum;
        return linearCall(weights, variables.map(this.refer), condition.relation, 0 - constant);
      }
      case "global":
        return this.globalCall(condition);
      default: {
        const { kind, parts } = condition;
        if (condition === FALSE) return { name: "false", args: [] };
        if (kind === "or" && parts.every(isLiteral)) return { name: "or", args: [parts.map((it) => this.literal(it))] };
        return { name: `watched-${kind}`, args: [parts.map((part) => this.call(part))] };
      }
    }
  }

  private literal(literal: Condition): Reference {
    return literal.kind === "not" ? `!${this.refer(literal.variable)}` : this.refer(literal as Variable);
  }

  private globalCall({ constraint, operands, isNegated }: Global): Call {
    const { name } = constraint;
    const refer = (term: Term): Reference => this.refer(operands[variableOf(term)]);
    const args = SIGNATURES[name].map((kind: ArgumentKind, i): Argument => {
      const argument: unknown = constraint.args[i];
      if (kind === "tuples") return this.nameOf(argument as TupleList);
      if (kind === "terms") return (argument as Term[]).map(refer);
      return kind === "term" ? refer(argument as Term) : (argument as Argument);
    });
    if (!isNegated) return { name, args };
    return name in OPPOSITES ? { name: OPPOSITES[name], args } : negated({ name, args });
  }

  private nameOf(list: TupleList): string {
    const known = this.tupleLists.get(list);
    if (known) return known;
    const name = `table${this.tupleLists.size}`;
    this.tupleLists.set(list, name);
    this.records.push({ type: "tuples", name, arity: list.arity, tuples: tuplesOf(list) });
    return name;
  }
}
