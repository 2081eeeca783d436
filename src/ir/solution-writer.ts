import { UsageError } from "../core/errors.js";
import { didYouMean } from "../core/suggest.js";
import type { Term } from "../core/term.js";
import type { Model, Nested } from "./model.js";
import { Columns, type Part, Template } from "./template.js";

/** Writes solution records as JSON. */
export class SolutionWriter {
  /** The terms whose values `write` needs for each solution, each once. */
  readonly terms: readonly Term[];
  private readonly template: Template;
  private firstIndex = 0;

  /** `names` are what each record's `values` holds. */
  constructor(model: Model, names: readonly string[]) {
    const columns = new Columns();
    const parts: Part[] = ['{"type":"solution","index":', (solution) => this.firstIndex + solution, ',"values":{'];
    const appendValue = (value: Nested<Term>): void => {
      if (typeof value === "number") {
        parts.push(columns.of(value));
        return;
      }
      parts.push("[");
      value.forEach((item, i) => {
        if (i > 0) parts.push(",");
        appendValue(item);
      });
      parts.push("]");
    };
    names.forEach((name, i) => {
      parts.push(`${i > 0 ? "," : ""}${JSON.stringify(name)}:`);
      appendValue(model.names.get(name) as Nested<Term>);
    });
    parts.push('},"print":');
    appendValue(model.print);
    if (model.objective) {
      const { terms } = model.objective;
      parts.push(',"objective":');
      appendValue(terms.length === 1 ? terms[0] : terms);
    }
    parts.push("}\n");
    this.terms = columns.terms;
    this.template = new Template(parts, columns);
  }

  /** The lines for `count` solutions, numbered from `firstIndex`, whose values lie end to end. */
  write(values: Int32Array, count: number, firstIndex: number): string {
    this.firstIndex = firstIndex;
    return this.template.fill(values, count);
  }
}

/** The names that `show` asks for: by default those that the model prints. */
export function shownNames(model: Model, show?: "all" | readonly string[]): readonly string[] {
  if (show === undefined) return model.printedNames;
  if (show === "all") return [...model.names.keys()];
  const unknown = show.find((name) => !model.names.has(name));
  if (unknown !== undefined) {
    throw new UsageError(`the model has nothing named "${unknown}"${didYouMean(unknown, model.names.keys())}`);
  }
  return [...new Set(show)];
}
