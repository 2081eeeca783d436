import type { Constraint } from "../constraints/signatures.js";
import type { Hint, Objective, SearchBlock } from "./model.js";
import { ModelBuilder } from "./model-builder.js";
import type { Printing } from "./printing.js";
import { RecordWriter } from "./record-writer.js";
import type { IrRecord } from "./records.js";

/** Gives a function that checks the records of one model in turn, and expands each one's matrix expressions. */
export function createFlattener(source: string): (record: IrRecord) => IrRecord {
  const builder = new ModelBuilder(source, { keepConstraints: false });
  const writer = new RecordWriter(builder.variables, builder.lists.names);
  return (record) => {
    const resolved = builder.add(record);
    switch (record.type) {
      case "constraint":
        return writer.constraint(resolved as Constraint);
      case "search":
        return { ...writer.search(resolved as SearchBlock), line: record.line };
      case "objective":
        return { ...writer.objective(resolved as Objective), line: record.line };
      case "print":
        return { ...writer.print(resolved as Printing), line: record.line };
      case "hint":
        return { ...writer.hint(resolved as Hint[]), line: record.line };
      default:
        return record;
    }
  };
}
