import type { Choice, Problem } from "../compile/problem.js";
import { CLAUSE, IMPLICATION, NONE, ownerOf, SLOT, type Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { visitScope } from "../engine/propagator.js";
import type { Heuristic } from "../ir/records.js";
import type { Brancher } from "./brancher.js";
import type { Branch } from "./path.js";
import type { Random } from "./random.js";

/** Follows the model's search blocks, each with its heuristic. Ties go to the earliest listed. */
export class OrderedBrancher implements Brancher {
  private readonly engine: Engine;
  private readonly choices: Choice[];
  private readonly vars: Int32Array;
  /** For each choice, its block's heuristic and the end of its block. */
  private readonly heuristics: Heuristic[];
  private readonly blockEnds: Int32Array;
  /** In memory: every choice before this one is fixed. */
  private readonly cursor: number;
  private readonly isStatic: boolean;
  private readonly initialSizes: Float64Array;
  /** By slot: how many constraints a variable is in, plus how many failures of those there have been. */
  private readonly weights: Float64Array | undefined;
  private lastFailed: Variable = NONE;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    const { engine, blocks } = problem;
    this.engine = engine;
    this.choices = ([] as Choice[]).concat(...blocks.map((block) => block.choices));
    this.vars = new Int32Array(this.choices.length).map((_, i) => this.choices[i].x);
    this.heuristics = new Array(this.choices.length);
    this.blockEnds = new Int32Array(this.choices.length);
    let start = 0;
    for (const { choices, heuristic } of blocks) {
      this.heuristics.fill(heuristic, start, start + choices.length);
      this.blockEnds.fill(start + choices.length, start, start + choices.length);
      start += choices.length;
    }
    this.cursor = engine.memory.allocate(1);
    const used = new Set(blocks.filter(({ choices }) => choices.length > 0).map(({ heuristic }) => heuristic));
    this.isStatic = [...used].every((it) => it === "static") && this.choices.every((it) => it.valueOrder !== "random");
    this.initialSizes = Float64Array.from(used.has("srf") ? this.choices : [], (choice) => problem.sizeOf(choice));
    this.weights = used.has("wdeg") || used.has("domoverwdeg") ? this.degrees() : undefined;
  }

  choose(branch: Branch): boolean {
    const { store, memory } = this.engine;
    const { vars } = this;
    const start = memory.values[this.cursor];
    let first = start;
    while (first < vars.length && store.isFixed(vars[first])) first++;
    this.engine.fuel -= 6 + ((first - start) >> 1);
    if (first === vars.length) return false;
    if (first !== start) memory.set(this.cursor, first);
    const choice = this.choices[this.heuristics[first] === "static" ? first : this.best(first)];
    const { x, valueOrder } = choice;
    branch.choice = choice;
    if (valueOrder === "random") {
      branch.upper = this.random.below(2) === 1;
      branch.cut = store.min(x) + this.random.below(store.max(x) - store.min(x));
    } else {
      branch.upper = valueOrder === "descend";
      branch.cut = branch.upper ? store.max(x) - 1 : store.min(x);
    }
    return true;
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
  private score(heuristic: Heuristic, i: number): number {
    const x = this.vars[i];
    if (heuristic === "conflict") return x === this.lastFailed ? 0 : 1;
    const weight = this.weights ? this.weights[x / SLOT] : 1;
    if (heuristic === "wdeg") return -weight;
    const size = this.problem.sizeOf(this.choices[i]);
    if (heuristic === "sdf") return size;
    if (heuristic === "ldf") return -size;
    return size / (heuristic === "srf" ? this.initialSizes[i] : weight);
  }

  onConflict(last: Branch | undefined): void {
    const { weights, engine } = this;
    if (last) this.lastFailed = last.choice.x;
    if (!weights) return;
    const { cause, failure, cells } = engine.store;
    const blame = (cell: number): void => {
      weights[ownerOf(cells, cell) / SLOT]++;
    };
    if (cause >= 0) visitScope(engine.propagators[cause], blame);
    else if (cause === CLAUSE) engine.clauses.visitLiterals(blame, failure.hint, failure.hint + 1);
    else if (cause === IMPLICATION) {
      blame(engine.implications.items[failure.hint + 1]);
      blame(engine.implications.items[failure.hint + 3]);
    }
  }

  private degrees(): Float64Array {
    const { store, propagators, clauses, implications } = this.engine;
    const degrees = new Float64Array(store.cellCount / SLOT).fill(1);
    const count = (cell: number): void => {
      degrees[ownerOf(store.cells, cell) / SLOT]++;
    };
    for (const propagator of propagators) visitScope(propagator, count);
    clauses.visitLiterals(count);
    for (let row = 0; row < implications.items.length; row += 4) count(implications.items[row + 1]);
    return degrees;
  }

  wantsRestart(): boolean {
    return false;
  }

  /** Under a static order, everything lexicographically before the current domains is done. */
  position(): Branch[] | undefined {
    if (!this.isStatic) return undefined;
    const { store } = this.engine;
    const branches: Branch[] = [];
    for (const choice of this.choices) {
      const upper = choice.valueOrder === "descend";
      const value = upper ? store.max(choice.x) : store.min(choice.x);
      const [low, high] = this.problem.initialBoundsOf(choice);
      if (value !== (upper ? high : low))
        branches.push({ choice, cut: upper ? value : value - 1, upper: !upper, open: false });
      if (!store.isFixed(choice.x)) break;
      if (value !== (upper ? low : high)) branches.push({ choice, cut: upper ? value - 1 : value, upper, open: true });
    }
    return branches;
  }
}
