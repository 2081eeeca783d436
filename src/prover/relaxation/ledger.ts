import type { Relation } from "../../compile/relation.js";
import type { Auditor, Origin } from "../../relaxation/auditor.js";
import type { Columns } from "../../relaxation/columns.js";
import type { Multiple, Row } from "../../relaxation/row.js";
import type { ProofWriter } from "../proof-writer.js";
import type { Recorder } from "../recorder.js";
import { Lemmas } from "./lemmas.js";
import type { Sources } from "./sources.js";

/** Writes each sum that the relaxation propagates as a combination, and deletes it once its deductions are undone. */
export class Ledger implements Auditor {
  private lemmas: Lemmas | undefined;
  private readonly origins = new WeakMap<Row, Origin>();
  private standing = (): number => 0;
  /** The combinations in force, with the place of the first deduction of each. */
  private readonly sums: { readonly id: number; readonly place: number }[] = [];

  /** Cuts come and go, so past `maxLemmas` all are deleted. Those that are still in use are written again. */
  constructor(
    private readonly sources: Sources,
    private readonly recorder: Recorder,
    private readonly writer: ProofWriter,
    private readonly maxLemmas: number,
  ) {}

  limitsOf(relation: Relation): "none" | "upper" | "both" {
    const source = this.sources.get(relation);
    return !source ? "none" : source.by === "exclusion" ? "upper" : "both";
  }

  noteOrigin(row: Row, origin: Origin): void {
    this.origins.set(row, origin);
  }

  begin(columns: Columns, standing: () => number): void {
    this.standing = standing;
    this.renewLemmas(columns);
  }

  private renewLemmas(columns: Columns): Lemmas {
    const { sources, recorder, writer } = this;
    writer.delete(this.lemmas?.ids ?? []);
    this.lemmas = new Lemmas(columns, this.origins, sources, recorder.facts, writer);
    return this.lemmas;
  }

  noteSum(multiples: readonly Multiple[], place: number): void {
    // The steps so far may rest on the sums that are about to go, and the new rows on those steps.
    this.recorder.readJournal();
    this.deleteFrom(place);
    let lemmas = this.lemmas as Lemmas;
    if (lemmas.ids.length > this.maxLemmas) lemmas = this.renewLemmas(lemmas.columns);
    const from = lemmas.cite(multiples);
    const id = this.writer.nextId();
    this.writer.write({ type: "combination", id, from });
    this.sums.push({ id, place });
  }

  /** Call when search has paused, and its journal has been read. */
  deleteUndone(): void {
    this.deleteFrom(this.standing());
  }

  private deleteFrom(place: number): void {
    const first = this.sums.findIndex((sum) => sum.place >= place);
    if (first >= 0) this.writer.delete(this.sums.splice(first).map(({ id }) => id));
  }
}
