import type { Choice, Problem } from "../../compile/problem.js";
import type { Real } from "../../core/integer.js";
import { CLAUSE, IMPLICATION, NONE, ownerOf, SLOT, type Variable } from "../../engine/cells.js";
import { END, LITERALS } from "../../engine/clauses.js";
import type { Engine } from "../../engine/engine.js";
import { visitScope } from "../../engine/propagator.js";
import { ROW } from "../../engine/rows.js";
import type { Heuristic } from "../../ir/records.js";
import { valueAt } from "./inner-values.js";

/** Picks the variable to branch on: from the first block that has one unfixed, by that block's heuristic. */
export class VariableOrder {
  readonly choices: readonly Choice[];
  readonly isStatic: boolean;
  private readonly engine: Engine;
  private readonly vars: Int32Array;
  /** For each choice, its block's heuristic and the end of its block. */
  private readonly heuristics: Heuristic[];
  private readonly blockEnds: Int32Array;
  /** Trailed: every choice before this one is fixed. */
  private readonly cursor: number;
  /** By choice, whether it is wide and its domain has gaps, which the engine does not keep. */
  private readonly hasGaps: Uint8Array;
  private readonly initialSizes: Float64Array;
  /** By slot: how many constraints a variable is in. */
  private readonly degrees: Float64Array;
  /** The same, plus how many failures of those there have been. */
  private readonly weights: Float64Array | undefined;
  private lastFailed: Variable = NONE;

  constructor(private readonly problem: Problem) {
    const { engine, blocks } = problem;
    this.engine = engine;
    const listed: Choice[] = [];
    for (const { choices } of blocks) for (const choice of choices) listed.push(choice);
    this.choices = listed;
    this.vars = new Int32Array(this.choices.length).map((_, i) => this.choices[i].x);
    this.heuristics = new Array(this.choices.length);
    this.blockEnds = new Int32Array(this.choices.length);
    let start = 0;
    for (const { choices, heuristic } of blocks) {
      this.heuristics.fill(heuristic, start, start + choices.length);
      this.blockEnds.fill(start + choices.length, start, start + choices.length);
      start += choices.length;
    }
    this.cursor = engine.trailed.allocate(1);
    const used = new Set(blocks.filter(({ choices }) => choices.length > 0).map(({ heuristic }) => heuristic));
    this.isStatic = [...used].every((it) => it === "static");
    this.hasGaps = Uint8Array.from(this.isStatic ? [] : this.choices, (it) =>
      Number(problem.sizeOf(it) !== engine.store.size(it.x)),
    );
    this.initialSizes = Float64Array.from(used.has("srf") ? this.choices : [], (choice) => problem.sizeOf(choice));
    this.degrees = used.has("degree") || used.has("sdfdegree") ? this.countDegrees() : new Float64Array();
    this.weights = used.has("wdeg") || used.has("domoverwdeg") ? this.countDegrees() : undefined;
  }

  /** The index of the next choice, or NONE if all are fixed. Ties go to the earliest listed. */
  next(): number {
    const { store, trailed } = this.engine;
    const { vars } = this;
    const start = trailed.values[this.cursor];
    let first = start;
    while (first < vars.length && store.isFixed(vars[first])) first++;
    this.engine.fuel -= 6 + ((first - start) >> 1);
    if (first === vars.length) return NONE;
    if (first !== start) trailed.set(this.cursor, first);
    return this.isStatic || this.heuristics[first] === "static" ? first : this.best(first);
  }

  private best(first: number): number {
    const { store } = this.engine;
    const heuristic = this.heuristics[first];
    const end = this.blockEnds[first];
    let best = first;
    let lowest = Infinity;
    for (let i = first; i < end; i++) {
      const score = store.isFixed(this.vars[i]) ? Infinity : this.score(heuristic, i);
      if (score >= lowest) continue;
      lowest = score;
      best = i;
    }
    this.engine.fuel -= end - first;
    return best;
  }

  /** The lowest score wins. */
  private score(heuristic: Heuristic, i: number): Real {
    const x = this.vars[i];
    if (heuristic === "conflict") return x === this.lastFailed ? 0 : 1;
    const weight = this.weights ? this.weights[x >> 2] : 1;
    if (heuristic === "wdeg") return -weight;
    if (heuristic === "degree") return -this.degrees[x >> 2];
    if (heuristic === "smallest" || heuristic === "largest" || heuristic === "maxregret")
      return this.scoreByValues(heuristic, i);
    const size = this.hasGaps[i] !== 0 ? this.sizeOfWide(i) : this.engine.store.size(x);
    if (heuristic === "sdf") return size;
    if (heuristic === "ldf") return -size;
    if (heuristic === "sdfdegree") return size + 1 / this.degrees[x >> 2];
    return size / (heuristic === "srf" ? this.initialSizes[i] : weight);
  }

  /** @script */
  private sizeOfWide(i: number): number {
    return this.problem.sizeOf(this.choices[i]);
  }

  /** The model's variable may be a shifted or mirrored view of the engine's. */
  private scoreByValues(heuristic: Heuristic, i: number): number {
    const { store } = this.engine;
    const { x, sign, offset } = this.choices[i];
    if (heuristic === "largest") return 0 - offset - (sign > 0 ? store.max(x) : 0 - store.min(x));
    const least = sign > 0 ? store.min(x) : store.max(x);
    return heuristic === "smallest" ? offset + sign * least : 0 - Math.abs(valueAt(store, x, sign, 1) - least);
  }

  /** Hears of a conflict while its state still stands, with the variable of the branch that led there, or NONE. */
  onConflict(last: Variable): void {
    const { weights, engine } = this;
    if (last !== NONE) this.lastFailed = last;
    if (!weights) return;
    const { cause, failure } = engine.store;
    if (cause >= 0) {
      const { scope } = engine.propagators[cause];
      for (let at = 0; at < scope.length; at += 2) this.blame(weights, scope[at]);
    } else if (cause === CLAUSE) {
      const { arena } = engine.clauses;
      for (let at = LITERALS; at < arena[failure.hint + END]; at += 2) this.blame(weights, arena[failure.hint + at]);
    } else if (cause === IMPLICATION) {
      this.blame(weights, engine.implications.items[failure.hint + 1]);
      this.blame(weights, engine.implications.items[failure.hint + 3]);
    }
  }

  private blame(weights: Float64Array, cell: number): void {
    weights[ownerOf(this.engine.store.cells, cell) >> 2]++;
  }

  private countDegrees(): Float64Array {
    const { store, propagators, clauses, implications } = this.engine;
    const degrees = new Float64Array(store.cellCount / SLOT).fill(1);
    const count = (cell: number): void => {
      degrees[ownerOf(store.cells, cell) / SLOT]++;
    };
    for (const propagator of propagators) visitScope(propagator, count);
    clauses.visitLiterals(count);
    for (let row = 0; row < implications.items.length; row += ROW) count(implications.items[row + 1]);
    return degrees;
  }
}
