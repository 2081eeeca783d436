import { is } from "../checker/normal-form/formula.js";
import type { NormalForm } from "../checker/normal-form/normal-form.js";
import { declaredVariables, listedVariables } from "../checker/solutions.js";
import type { Problem } from "../compile/problem.js";
import { readerOf } from "../compile/read-back.js";
import { termOf } from "../core/term.js";
import type { Variable } from "../engine/cells.js";
import { DROPPED_CLAUSE, FINISHED_BRANCH, FORGOT_CAUSES, LEARNT_CLAUSE, OPENED_BRANCH } from "../engine/journal.js";
import { Branches } from "./branches.js";
import { ClauseNumbers } from "./clause-numbers.js";
import { FactTable } from "./fact-table.js";
import type { ProofWriter } from "./proof-writer.js";
import type { TracedSpace } from "./traced-space.js";

/** Turns an engine's journal, and the solutions that it reaches, into the steps of a proof. */
export class Recorder {
  readonly facts: FactTable;
  private readonly branches: Branches;
  private readonly declared: readonly number[];
  private readonly listed: ReadonlySet<Variable>;
  private readonly read: (values: Int32Array) => void;
  private readonly values: Int32Array;
  private readonly clauses = new ClauseNumbers();
  /** The nogoods that are yet to be deleted. */
  private dropped: number[] = [];
  /** Nogoods up to this one are never deleted. It takes a creep of a million steps to move it. */
  private lastKept = 0;
  /** The journal ended with the ordered search reaching a solution. */
  private isAtLeaf = false;

  constructor(
    private readonly problem: Problem,
    form: NormalForm,
    private readonly writer: ProofWriter,
    maxFacts: number,
  ) {
    const { model, engine, space, blocks } = problem;
    this.facts = new FactTable(model, form, space as TracedSpace, writer, maxFacts);
    this.branches = new Branches(engine.store, this.facts, writer);
    this.declared = declaredVariables(model);
    this.listed = new Set(blocks.flatMap(({ choices }) => choices.flatMap(({ x, auxiliary }) => (auxiliary ? [] : x))));
    this.read = readerOf(
      problem,
      this.declared.map((x) => termOf(x)),
    );
    this.values = new Int32Array(this.declared.length);
  }

  readJournal(): void {
    const { branches } = this;
    const { entries } = this.problem.engine.journal;
    const { items, length } = entries;
    this.facts.makeRoom();
    this.isAtLeaf = false;
    for (let at = 0; at < length; ) {
      const [kind, value] = [items[at++], items[at++]];
      if (kind === OPENED_BRANCH)
        branches.enter({ depth: value, x: items[at++], cut: items[at++], upper: items[at++] === 1 });
      else if (kind === FINISHED_BRANCH) branches.finish(value);
      else if (kind === DROPPED_CLAUSE) this.drop(this.clauses.takeAt(value));
      else if (kind === FORGOT_CAUSES) this.lastKept = this.writer.lastId;
      else if (kind === LEARNT_CLAUSE) {
        this.writeNogood(items.subarray(at, at + value));
        at += value;
      } else {
        branches.abandonFrom(value);
        this.isAtLeaf = true;
      }
    }
    entries.length = 0;
    this.writer.delete(this.dropped);
    this.dropped = [];
  }

  private drop(id: number): void {
    if (id > this.lastKept) this.dropped.push(id);
  }

  private writeNogood(literals: Int32Array): void {
    const facts: number[] = [];
    for (let at = 0; at < literals.length; at += 2) facts.push(-this.facts.ofLiteral(literals[at], literals[at + 1]));
    const id = this.writer.nextId();
    this.writer.write({ type: "nogood", id, facts });
    // A unit takes no place among the clauses, and the checker needs it only once.
    if (facts.length > 1) this.clauses.append(id);
    else this.dropped.push(id);
  }

  writeSolution(): void {
    const { values } = this;
    this.read(values);
    if (this.isAtLeaf) this.branches.settleOn(this.listed);
    else if (!this.problem.model.objective) this.assumeSolution();
    this.writer.write({ type: "solution", values: Array.from(values) });
  }

  /** Free search has no branches to count a solution under. It stops at its first, so these are never closed. */
  private assumeSolution(): void {
    const listed = listedVariables(this.problem.model);
    this.branches.abandonFrom(0);
    for (const [i, x] of this.declared.entries())
      if (listed.has(x)) this.writer.step(this.facts.ofFact(is(termOf(x), this.values[i])));
  }
}
