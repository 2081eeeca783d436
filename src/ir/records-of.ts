import { type Constraint, type ShortTupleList, SIGNATURES, type TupleList } from "../constraints/signatures.js";
import { rangesOf, sizeOf } from "../core/domain.js";
import type { Term } from "../core/term.js";
import type { Declaration, Model, Nested } from "./model.js";
import { referenceTo } from "./names.js";
import { RecordWriter, tuplesOf } from "./record-writer.js";
import { IR_VERSION, type IrRecord, type NestedReferences, type VarRecord } from "./records.js";

type ListNames = Map<TupleList | ShortTupleList, string>;

function varRecord({ name, shape, kind, domain }: Declaration): VarRecord {
  const implied = kind === "bool" && sizeOf(domain) === 2;
  return {
    type: "var",
    name,
    ...(shape.length > 0 && { shape }),
    kind,
    ...(!implied && { domain: rangesOf(domain).map((range) => (range[0] === range[1] ? range[0] : range)) }),
  };
}

/** Names the tuple lists that a constraint is the first to use, and adds their records to `records`. */
function declareLists(constraint: Constraint, names: ListNames, records: IrRecord[]): IrRecord[] {
  SIGNATURES[constraint.name].forEach((kind, i) => {
    const argument = constraint.args[i];
    if (kind === "constraint" || kind === "constraints") {
      for (const child of [argument].flat() as Constraint[]) declareLists(child, names, records);
    } else if (kind === "tuples" || kind === "shortTuples") {
      const list = argument as TupleList | ShortTupleList;
      if (names.has(list)) return;
      const name = `table${names.size}`;
      names.set(list, name);
      if ("arity" in list) records.push({ type: "tuples", name, arity: list.arity, tuples: tuplesOf(list) });
      else records.push({ type: "shorttuples", name, tuples: list });
    }
  });
  return records;
}

/** A whole IR stream of flat records that means the same as the model. Tuple lists get new names. */
export function* recordsOf(model: Model): Generator<IrRecord> {
  yield { type: "model", ir: IR_VERSION, source: model.source };
  for (const declaration of model.declarations) yield varRecord(declaration);

  const declared = new Set(model.declarations.map(({ name }) => name));
  const references = (value: Nested<Term>): NestedReferences =>
    typeof value === "number" ? referenceTo(model, value) : value.map(references);
  for (const [name, value] of model.names)
    if (!declared.has(name)) yield { type: "alias", name, value: references(value) };

  const listNames: ListNames = new Map();
  const writer = new RecordWriter(model, listNames);
  for (const block of model.blocks) yield writer.search(block);
  if (model.objective) yield writer.objective(model.objective);
  if (model.hints) yield writer.hint(model.hints);
  yield writer.print({ rows: model.print, names: model.printedNames });
  for (const constraint of model.constraints) {
    yield* declareLists(constraint, listNames, []);
    yield writer.constraint(constraint);
  }
  yield { type: "end" };
}
