import type { Constraint } from "../constraints/signatures.js";
import { MAX_CONSTRAINTS } from "../core/limits.js";
import { ConstraintResolver } from "./constraint-resolver.js";
import { resolveHints, usableHints } from "./hints.js";
import type { Hint, Model, Objective, SearchBlock } from "./model.js";
import { checkPart, constraintsOfPart } from "./part.js";
import { defaultPrinting, joinPrintings, type Printing, resolvePrint } from "./printing.js";
import { RecordError, under } from "./record-error.js";
import type { IrRecord, ObjectiveRecord, PartRecord, SearchRecord } from "./records.js";
import { entriesOf } from "./references.js";
import { completeOrder } from "./search-order.js";
import { TupleLists } from "./tuple-lists.js";
import { checkLimit } from "./values.js";
import { VariableTable } from "./variable-table.js";

export interface BuilderOptions {
  /** False checks each constraint and forgets it, so that memory does not grow with their number. */
  readonly keepConstraints?: boolean;
}

/** What a record adds to a model, if it can hold matrix expressions. */
export type Resolved = Constraint | SearchBlock | Objective | Printing | readonly Hint[];

/** Builds a flat model from records, checking each against those before it. */
export class ModelBuilder {
  readonly variables = new VariableTable();
  readonly lists = new TupleLists();
  private readonly resolver = new ConstraintResolver(this.variables, this.lists);
  private readonly constraints?: Constraint[];
  private readonly blocks: SearchBlock[] = [];
  private readonly printings: Printing[] = [];
  private readonly hints: Hint[][] = [];
  private objective?: Objective;
  private part?: Model["part"];
  private constraintCount = 0;
  private namedSource?: string;

  /** `source` names the model unless its first `model` record does. */
  constructor(
    private readonly source: string,
    { keepConstraints = true }: BuilderOptions = {},
  ) {
    if (keepConstraints) this.constraints = [];
  }

  /** Throws a RecordError if the record does not fit. The record must have the shape that its type states. */
  add(record: IrRecord): Resolved | undefined {
    switch (record.type) {
      case "constraint":
        return this.addConstraint(this.resolver.resolve(record, record.line, record.label));
      case "search":
        return this.addBlock(record);
      case "objective":
        return this.setObjective(record);
      case "print":
        this.printings.push(resolvePrint(record, this.variables));
        return this.printings.at(-1);
      case "hint":
        this.hints.push(resolveHints(record, this.variables));
        return this.hints.at(-1);
      case "var":
        this.variables.declare(record);
        break;
      case "alias":
        this.variables.alias(record);
        break;
      case "tuples":
      case "shorttuples":
        this.lists.declare(record);
        break;
      case "part":
        this.confine(record);
        break;
      case "model":
        this.namedSource ??= record.source;
        break;
      default:
        record.type satisfies "end";
    }
    return undefined;
  }

  finish(): Model {
    const { variables, objective, printings } = this;
    const printing = printings.length > 0 ? joinPrintings(printings) : defaultPrinting(variables);
    const hints = this.hints.length > 0 ? usableHints(this.hints.flat(), variables) : [];
    return {
      source: this.namedSource ?? this.source,
      domains: variables.domains,
      declarations: variables.declarations,
      constraints: this.constraints ?? [],
      blocks: completeOrder(this.blocks, variables),
      ...(objective && objective.terms.length > 0 && { objective }),
      ...(hints.length > 0 && { hints }),
      print: printing.rows,
      names: variables.names,
      printedNames: printing.names,
      ...(this.part && { part: this.part }),
    };
  }

  private addConstraint(constraint: Constraint): Constraint {
    checkLimit(++this.constraintCount, MAX_CONSTRAINTS, "constraints");
    this.constraints?.push(constraint);
    return constraint;
  }

  private confine(record: PartRecord): void {
    const model = this.finish();
    checkPart(record, model, this.constraints !== undefined);
    for (const constraint of constraintsOfPart(model, record)) this.addConstraint(constraint);
    this.part = { index: record.index, of: record.of, where: record.where };
  }

  private addBlock({ vars, varOrder = "static", valOrder = [], aux = false }: SearchRecord): SearchBlock {
    if (this.part) throw new RecordError("no search block may follow a part, which was cut for the order before it");
    if (this.blocks.at(-1)?.auxiliary) throw new RecordError("no search block may follow the auxiliary (AUX) one");
    const terms = under("vars", () => this.variables.vector(vars));
    const valueOrders = terms.map((_, i) => valOrder[i] ?? valOrder.at(-1) ?? "ascend");
    const block = { terms, valueOrders, heuristic: varOrder, auxiliary: aux };
    this.blocks.push(block);
    return block;
  }

  private setObjective({ direction, value }: ObjectiveRecord): Objective {
    if (this.objective) throw new RecordError("the model already has an objective");
    const { variables } = this;
    const terms = under("value", () =>
      Array.isArray(value) ? variables.vector(value) : entriesOf(variables.resolve(value)),
    );
    this.objective = { direction, terms };
    return this.objective;
  }
}
