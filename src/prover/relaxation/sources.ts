// The relations that the relaxation may use under a proof, each with the reason for its rows.
import type { Fact } from "../../checker/normal-form/formula.js";
import type { Call, NormalForm } from "../../checker/normal-form/normal-form.js";
import { rowsOf } from "../../checker/normal-form/rows.js";
import type { Lookup, Relation } from "../../compile/relation.js";
import { highest, lowest, sizeOf } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { guarded, sumOf } from "../statements.js";

/** The checker follows a lookup's equation with an open entry value by value. */
const MAX_SPAN_OF_RESULT = 4096;

export type Source =
  /** Rows of the normal form give its upper and its lower limit. */
  | { readonly by: "rows"; readonly upper?: string; readonly lower?: string; readonly guard?: Fact }
  /** A case for each entry. */
  | { readonly by: "index"; readonly lookup: Lookup }
  /** A case for each term, since it excludes the others. That shows only the upper limit. */
  | { readonly by: "exclusion" }
  | { readonly by: "propagation" };

export class Sources extends Map<Relation, Source> {
  /** The constraint that the latest item came from, counting from 1. */
  private constraint = 0;

  constructor(readonly form: NormalForm) {
    super();
  }

  /** Takes the items in order, each with the relation that it became. That may have absorbed the one before. */
  note(index: number, relation: Relation, absorbed: Relation | undefined): void {
    const { form } = this;
    while (form.firstItems[this.constraint] <= index) this.constraint++;
    const item = form.items[index];
    const nameOf = (line: number): string =>
      `#${this.constraint}.${index - form.firstItems[this.constraint - 1] + 1}.${line}`;
    const first = absorbed && this.get(absorbed);
    if (absorbed) this.delete(absorbed);
    if (first?.by === "rows") this.set(relation, { ...first, lower: nameOf(1) });
    else if (item.kind === "clause") this.set(relation, { by: "rows", lower: nameOf(1) });
    else if (item.kind === "row") this.set(relation, { by: "rows", upper: nameOf(1), guard: item.guard });
    else if (item.kind === "basic") this.noteCall(item, relation, nameOf);
  }

  /** A call that has rows is relaxed by way of new relations for those. */
  private noteCall(call: Call, relation: Relation, nameOf: (line: number) => string): void {
    const { constraint, guard } = call;
    const sums = rowsOf(call, this.form).map(sumOf);
    if (constraint.name === "eq")
      this.set(guarded({ ...sums[0], low: 0 }, guard), { by: "rows", upper: nameOf(1), lower: nameOf(2), guard });
    else
      for (const [i, sum] of sums.entries()) this.set(guarded(sum, guard), { by: "rows", upper: nameOf(i + 1), guard });
    if (guard) return;
    if (constraint.name === "diseq") this.set(relation, { by: "propagation" });
    for (const part of relation.kind === "and" ? relation.parts : [relation])
      if (part.kind === "distinct" || part.kind === "cycle") this.set(part, { by: "exclusion" });
    if (relation.kind !== "lookup") return;
    const isConstant = (term: Term): boolean => sizeOf(this.form.domainOf(term)) === 1;
    const results = this.form.domainOf(relation.result);
    if (highest(results) - lowest(results) <= MAX_SPAN_OF_RESULT || relation.entries.every(isConstant))
      this.set(relation, { by: "index", lookup: relation });
  }
}
