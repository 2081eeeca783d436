import type { Fact } from "../checker/normal-form/formula.js";
import type { NormalForm } from "../checker/normal-form/normal-form.js";
import type { FactId } from "../checker/records.js";
import {
  complement,
  type Domain,
  fromValues,
  highest,
  intersect,
  lowest,
  MAX_VALUE,
  range,
  rangesOf,
} from "../core/domain.js";
import { baseOf, KIND, LOWER, ownerOf, UPPER } from "../engine/cells.js";
import type { Model } from "../ir/model.js";
import { variableName } from "../ir/names.js";
import type { ProofWriter } from "./proof-writer.js";
import { indicating, type TracedSpace } from "./traced-space.js";

/** Gives the engine's literals numbers, and writes what each means when it is first used. */
export class FactTable {
  /** By cell and operand, and by what they mean. */
  private byLiteral: (Map<number, FactId> | undefined)[] = [];
  private readonly byMeaning = new Map<string, FactId>();
  private count = 0;

  constructor(
    private readonly model: Model,
    private readonly form: NormalForm,
    private readonly space: TracedSpace,
    private readonly writer: ProofWriter,
    private readonly maxFacts: number,
  ) {}

  /** Call when no number is held for later. */
  makeRoom(): void {
    if (this.count < this.maxFacts) return;
    this.byLiteral = [];
    this.byMeaning.clear();
    this.count = 0;
  }

  ofLiteral(cell: number, operand: number): FactId {
    const known = this.byLiteral[cell]?.get(operand);
    if (known !== undefined) return known;
    const { cells } = this.space.engine.store;
    const id = this.ofFact(this.space.factOf(ownerOf(cells, cell), valuesOfLiteral(cells, cell, operand)));
    this.byLiteral[cell] = (this.byLiteral[cell] ?? new Map()).set(operand, id);
    return id;
  }

  ofFact(given: Fact): FactId {
    const { form, byMeaning } = this;
    const counted = form.indicators.get(given.variable);
    const { variable, set } = counted ? indicating(counted, given.set) : given;
    const span = [lowest(form.domains[variable]), highest(form.domains[variable])];
    const values = intersect(set, span);
    const known = byMeaning.get(`${variable} ${values}`);
    if (known !== undefined) return known;
    const id = ++this.count;
    byMeaning.set(`${variable} ${values}`, id).set(`${variable} ${intersect(complement(values), span)}`, -id);
    this.writer.write({ type: "fact", id, var: this.nameOf(variable), in: rangesOf(values) });
    return id;
  }

  nameOf(variable: number): string {
    return this.form.names.get(variable) ?? variableName(this.model, variable);
  }
}

function valuesOfLiteral(cells: Int32Array, cell: number, operand: number): Domain {
  if ((cell & KIND) === LOWER) return range(-MAX_VALUE, operand - 1);
  if ((cell & KIND) === UPPER) return range(~operand + 1, MAX_VALUE);
  const values = Array.from({ length: 32 }, (_, bit) => baseOf(cells, cell) + bit);
  return fromValues(values.filter((value, bit) => (operand & (1 << bit)) !== 0 && value <= MAX_VALUE));
}
