import { printable } from "../core/printable.js";
import type { Model } from "../ir/model.js";
import { ConstraintWriter } from "./dump/constraints.js";
import { aliasLines, printLine } from "./dump/names.js";
import { searchLines } from "./dump/search.js";
import { Variables } from "./dump/variables.js";

/**
 * A model as lines of MINION 3, without their line ends, that use nothing which Minion 2 lacks. They keep the
 * solutions, their order and their count, and what is printed.
 */
export function* minion3Lines(model: Model): Generator<string> {
  const variables = new Variables(model);
  const writer = new ConstraintWriter(variables);
  const constraints = model.constraints.flatMap((constraint) => {
    const statements = writer.statements(constraint);
    const { line, label } = constraint;
    const remark = [line && `line ${line}`, label && printable(label)].filter(Boolean).join(": ");
    return remark === "" ? statements : statements.map((text) => `${text}  # ${remark}`);
  });
  const search = [...searchLines(model, variables), printLine(model, variables)];
  const aliases = [...aliasLines(model, variables)];
  const { declarations, holes } = variables.declare();

  yield "MINION 3";
  yield `# Written from ${printable(model.source)}`;
  for (const [name, spelling] of variables.spellings.renamed) yield `# ${spelling} stands for ${name}`;
  yield "**VARIABLES**";
  yield* declarations;
  yield* aliases;
  yield* writer.tupleLists.lines();
  yield "**SEARCH**";
  yield* search;
  yield "**CONSTRAINTS**";
  yield* holes;
  yield* constraints;
  yield "**EOF**";
}
