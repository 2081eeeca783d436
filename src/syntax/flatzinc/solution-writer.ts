import { type Domain, valuesOf } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import type { Model } from "../../ir/model.js";
import { entriesOf } from "../../ir/references.js";
import { Columns, type Part, Template } from "../../ir/template.js";
import type { OutputItem } from "./declarations.js";

const rangeText = (indices: Domain): string => (indices.length === 0 ? "1..0" : indices.join(".."));
const setText = (set: Domain): string => (set.length === 2 ? rangeText(set) : `{${[...valuesOf(set)]}}`);

/** Writes solutions as FlatZinc has them, each with its line of dashes. */
export class FlatZincWriter {
  /** The terms whose values `write` needs for each solution, each once. */
  readonly terms: readonly Term[];
  private readonly template: Template;
  private values: Int32Array = new Int32Array();

  constructor(model: Model, outputs: readonly OutputItem[]) {
    const columns = new Columns();
    const parts: Part[] = [];
    for (const { name, isBoolean, indexSets, sets } of outputs) {
      parts.push(
        indexSets ? `${name} = array${indexSets.length}d(${indexSets.map(rangeText).join(", ")}, [` : `${name} = `,
      );
      if (sets) parts.push(sets.map(setText).join(", "));
      entriesOf(model.names.get(name) ?? []).forEach((term, i) => {
        const column = columns.of(term);
        if (i > 0) parts.push(", ");
        parts.push(isBoolean ? (solution) => this.truthAt(solution, column) : column);
      });
      parts.push(indexSets ? "]);\n" : ";\n");
    }
    parts.push("----------\n");
    this.terms = columns.terms;
    this.template = new Template(parts, columns);
  }

  /** The text of `count` solutions whose values lie end to end. */
  write(values: Int32Array, count: number): string {
    this.values = values;
    return this.template.fill(values, count);
  }

  private truthAt(solution: number, column: number): string {
    return this.values[solution * this.terms.length + column] === 1 ? "true" : "false";
  }
}
