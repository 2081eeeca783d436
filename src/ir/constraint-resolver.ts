import { CATALOGUE, SPELLINGS } from "../constraints/catalogue.js";
import { FUSED_REIFICATIONS, OLD_SHAPES, type WrittenArguments } from "../constraints/old-shapes.js";
import {
  type ArgumentKind,
  type ArgumentTypes,
  type Constraint,
  type ConstraintName,
  SIGNATURES,
  type TupleList,
} from "../constraints/signatures.js";
import { MAX_NESTING } from "../core/limits.js";
import { counted, quoted } from "../core/printable.js";
import { didYouMean } from "../core/suggest.js";
import { type Term, variableOf } from "../core/term.js";
import { variableName } from "./names.js";
import { expected, mapItems, RecordError, within } from "./record-error.js";
import type { Call } from "./records.js";
import { entriesOf } from "./references.js";
import type { TupleLists } from "./tuple-lists.js";
import { readInteger, readList } from "./values.js";
import type { VariableTable } from "./variable-table.js";

function checkCount({ name, args }: Call, count: number, parameters: string): void {
  if (args.length === count) return;
  const reason = `${name}(${parameters}) takes ${counted(count, "argument")}, not ${args.length}`;
  throw new RecordError(reason, args.length > count ? ["args", count] : ["name"]);
}

/** Turns constraints as they are written into checked constraints of a flat model. */
export class ConstraintResolver {
  constructor(
    private readonly variables: VariableTable,
    private readonly lists: TupleLists,
  ) {}

  resolve(call: Call, line?: number, label?: string, depth = 0): Constraint {
    if (depth > MAX_NESTING)
      throw new RecordError(`constraints are nested too deeply: the limit is ${MAX_NESTING} levels`);
    const spelt = SPELLINGS.get(call.name) ?? SPELLINGS.get(call.name.toLowerCase());
    const reshaped = spelt === undefined ? this.unfuse(call) : OLD_SHAPES.get(spelt)?.(this.written(call));
    const name = reshaped?.name ?? (spelt as ConstraintName);
    const args = reshaped?.args ?? this.readArguments(name, call, depth);
    const fault = CATALOGUE[name].check?.(args as never, this.variables.domainOf);
    if (fault) {
      const argument = spelt === undefined ? call.args.length - 1 : fault.argument;
      throw new RecordError(`${call.name} ${fault.reason}`, ["args", argument]);
    }
    // Most have no label, and a key that is left out takes no memory.
    if (label !== undefined) return { name, args, line, label } as Constraint;
    return (line === undefined ? { name, args } : { name, args, line }) as Constraint;
  }

  private readArguments(name: ConstraintName, call: Call, depth: number): readonly unknown[] {
    const kinds: readonly ArgumentKind[] = SIGNATURES[name];
    checkCount(call, kinds.length, CATALOGUE[name].parameters);
    const args = new Array<unknown>(kinds.length);
    for (let i = 0; i < kinds.length; i++) args[i] = this.argument(call, i, kinds[i], depth);
    // A list without tuples fits any number of variables.
    if (kinds[1] === "tuples" && (args[1] as TupleList).count === 0) {
      args[1] = { ...(args[1] as TupleList), arity: (args[0] as Term[]).length };
    }
    return args;
  }

  private argument(call: Call, index: number, kind: ArgumentKind, depth: number): unknown {
    const written: unknown = call.args[index];
    try {
      switch (kind) {
        case "term":
          return this.variables.term(written);
        case "terms":
          return this.variables.vector(written);
        case "integer":
          return typeof written === "string" ? this.valueOf(this.variables.term(written)) : readInteger(written);
        case "integers":
          return this.integers(written);
        case "tuples":
          return this.lists.tuples(written);
        case "shortTuples":
          return this.lists.shortTuples(written);
        case "constraint":
          return this.child(written, depth);
        case "constraints":
          return mapItems(readList(written, "a list of constraints"), (child) => this.child(child, depth));
      }
    } catch (error) {
      throw within(error, "args", index);
    }
  }

  private child(written: unknown, depth: number): Constraint {
    if (typeof written !== "object" || written === null || !("args" in written))
      throw expected("a constraint", written);
    return this.resolve(written as Call, undefined, undefined, depth + 1);
  }

  private integers(written: unknown): readonly number[] {
    if (Array.isArray(written) && written.every((item) => typeof item === "number"))
      return mapItems(written, readInteger);
    return this.variables.vector(written).map((term) => this.valueOf(term));
  }

  private valueOf(term: Term): number {
    const value = this.variables.constantValue(term);
    if (value !== undefined) return value;
    throw new RecordError(
      `expected a constant, but ${quoted(variableName(this.variables, variableOf(term)))} is a variable`,
    );
  }

  private isConstant(reference: unknown): boolean {
    if (typeof reference === "number") return true;
    return entriesOf(this.variables.resolve(reference)).every(
      (term) => this.variables.constantValue(term) !== undefined,
    );
  }

  private written(call: Call): WrittenArguments {
    const { variables } = this;
    const ask = (index: number, test: (argument: unknown) => boolean): boolean => {
      try {
        return test(call.args[index]);
      } catch (error) {
        throw within(error, "args", index);
      }
    };
    return {
      count: call.args.length,
      domainOf: variables.domainOf,
      constant: (value) => variables.constant(value),
      read: (index, kind) => this.argument(call, index, kind, 0) as ArgumentTypes[typeof kind],
      isVector: (index) =>
        typeof call.args[index] !== "number" &&
        ask(index, (it) => Array.isArray(it) || typeof variables.resolve(it) !== "number"),
      isConstant: (index) =>
        typeof call.args[index] === "number" ||
        ask(index, (it) =>
          Array.isArray(it) ? !mapItems(it, (item) => this.isConstant(item)).includes(false) : this.isConstant(it),
        ),
    };
  }

  /** The only names outside the catalogue are the fused reifications. */
  private unfuse(call: Call): Constraint {
    const name = FUSED_REIFICATIONS.get(call.name.toLowerCase());
    if (name === undefined) {
      throw new RecordError(`unknown constraint ${quoted(call.name)}${didYouMean(call.name, SPELLINGS.keys())}`, [
        "name",
      ]);
    }
    checkCount(call, 3, "x, y, r");
    const [x, y, control] = call.args.map((_, i) => this.argument(call, i, "term", 0) as Term);
    return { name: "reify", args: [{ name, args: [x, y] }, control] };
  }
}
