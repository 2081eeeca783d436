import {
  type ArgumentKind,
  type Constraint,
  type ShortTupleList,
  SIGNATURES,
  type TupleList,
} from "../constraints/signatures.js";
import type { Term } from "../core/term.js";
import type { Hint, Objective, SearchBlock } from "./model.js";
import { referenceTo, type Variables } from "./names.js";
import type { Printing } from "./printing.js";
import type {
  Argument,
  Call,
  ConstraintRecord,
  HintRecord,
  ObjectiveRecord,
  PrintRecord,
  Reference,
  SearchRecord,
} from "./records.js";
import { withoutRepeatedEnd } from "./search-order.js";

export const tuplesOf = ({ arity, count, values }: TupleList): number[][] =>
  Array.from({ length: count }, (_, row) => Array.from(values.subarray(row * arity, (row + 1) * arity)));

/** Writes the parts of a flat model as records that hold only scalars. */
export class RecordWriter {
  constructor(
    private readonly variables: Variables,
    /** Lists without a name are written in place. */
    private readonly listNames: ReadonlyMap<TupleList | ShortTupleList, string>,
  ) {}

  constraint(constraint: Constraint): ConstraintRecord {
    const { line, label } = constraint;
    return {
      type: "constraint",
      ...this.call(constraint),
      ...(line !== undefined && { line }),
      ...(label !== undefined && { label }),
    };
  }

  search({ terms, valueOrders, heuristic, auxiliary }: SearchBlock): SearchRecord {
    const valOrder = withoutRepeatedEnd(valueOrders);
    return {
      type: "search",
      vars: this.references(terms),
      ...(heuristic !== "static" && { varOrder: heuristic }),
      ...(valOrder.some((order) => order !== "ascend") && { valOrder }),
      ...(auxiliary && { aux: true }),
    };
  }

  objective({ direction, terms }: Objective): ObjectiveRecord {
    const value = this.references(terms);
    return { type: "objective", direction, value: value.length === 1 ? value[0] : value };
  }

  hint(hints: readonly Hint[]): HintRecord {
    return {
      type: "hint",
      vars: this.references(hints.map(({ term }) => term)),
      values: hints.map(({ value }) => value),
    };
  }

  print({ rows, names }: Printing): PrintRecord {
    return { type: "print", rows: rows.map((row) => this.references(row)), names };
  }

  private references(terms: readonly Term[]): Reference[] {
    return terms.map((term) => referenceTo(this.variables, term));
  }

  private call({ name, args }: Constraint): Call {
    return { name, args: SIGNATURES[name].map((kind, i) => this.argument(kind, args[i])) };
  }

  private argument(kind: ArgumentKind, argument: unknown): Argument {
    switch (kind) {
      case "term":
        return referenceTo(this.variables, argument as Term);
      case "terms":
        return this.references(argument as Term[]);
      case "integer":
      case "integers":
        return argument as Argument;
      case "tuples":
        return this.listNames.get(argument as TupleList) ?? tuplesOf(argument as TupleList);
      case "shortTuples":
        return this.listNames.get(argument as ShortTupleList) ?? (argument as ShortTupleList);
      case "constraint":
        return this.call(argument as Constraint);
      case "constraints":
        return (argument as Constraint[]).map((child) => this.call(child));
    }
  }
}
