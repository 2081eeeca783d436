import type { Real } from "../../core/integer.js";
import { ownerOf, type Variable } from "../../engine/cells.js";
import { CONFLICT, type Engine, OUT_OF_FUEL } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import { either } from "../../engine/literal.js";
import { expectLevel, ROOT_LEVEL, type Root } from "../root.js";
import type { Outcome } from "../search.js";
import { type Decision, deny } from "./decision.js";

/** Steers a restarting search. */
export interface Guide {
  /** Fills in an open literal to deny, or returns false if the model's variables are all fixed. */
  choose(decision: Decision): boolean;
  /** Hears of a conflict while its state still stands, with the analysis if that gave a clause. */
  onConflict(analyser: Analyser | undefined): void;
  wantsRestart(): boolean;
  /** Called at a fixed point. Tells whether it has given the engine more to do. */
  wakesPropagator(): boolean;
}

/** `refuted`: no solution keeps the assumptions. After that or a solution, the search must be started again. */
export type Ending = Outcome | "refuted" | "restart";

/**
 * Conflict-driven search: decide, propagate, learn a clause from each conflict and jump back to where it bites. All
 * its progress is in the clauses, so it can start again at any time, under other assumptions or another guide.
 */
export class RestartingSearch {
  nodes = 0;

  private readonly engine: Engine;
  private assumptions: readonly Decision[] = [];
  private baseLevel = ROOT_LEVEL;
  private hasManyAssumptions = false;
  /** The cell and operand denied on each level above the assumptions, which share one. */
  private readonly decisions = new IntList();
  private readonly forbidden = new IntList();
  private readonly decision: Decision = { cell: 0, operand: 0 };
  /** After `refuted`, the assumption that was impossible by itself, if one was. */
  private impossible: Decision | undefined = undefined;

  constructor(private readonly root: Root) {
    this.engine = root.engine;
  }

  /** The assumptions are literals to deny. The engine must be at the root. */
  start(assumptions: readonly Decision[] = []): void {
    expectLevel(this.engine, ROOT_LEVEL);
    this.assumptions = assumptions;
    this.baseLevel = assumptions.length > 0 ? ROOT_LEVEL + 1 : ROOT_LEVEL;
    this.hasManyAssumptions = assumptions.length > 1;
    this.impossible = undefined;
  }

  /** Starts again under the same assumptions. */
  rewind(): void {
    this.engine.backtrack(this.baseLevel);
  }

  /** The decisions that stand. */
  path(): Decision[] {
    const { items } = this.decisions;
    const length = Math.max(0, this.engine.level - this.baseLevel);
    return Array.from({ length }, (_, i) => ({ cell: items[2 * i], operand: items[2 * i + 1] }));
  }

  /** @entry */
  run(guide: Guide, nodeLimit: Real): Ending {
    const { engine, baseLevel } = this;
    engine.useLearnt(true);
    for (;;) {
      const outcome = engine.propagate();
      if (outcome === OUT_OF_FUEL) return "paused";
      if (outcome === CONFLICT) {
        const ending = this.resolveConflict(guide);
        if (ending) return ending;
      } else if (guide.wakesPropagator()) continue;
      else if (engine.level < baseLevel) {
        if (!this.assume()) return "refuted";
      } else if (guide.wantsRestart()) return "restart";
      else if (this.nodes >= nodeLimit) return "node-limit";
      else if (!this.decide(guide)) return "solution";
    }
  }

  /** @script */
  private assume(): boolean {
    const { engine } = this;
    engine.pushLevel();
    engine.fuel -= this.assumptions.length;
    this.impossible = this.assumptions.find(({ cell, operand }) => !deny(engine.store, cell, operand));
    return this.impossible === undefined;
  }

  private decide(guide: Guide): boolean {
    const { engine, decision, decisions } = this;
    this.nodes++;
    if (!guide.choose(decision)) return false;
    decisions.length = 2 * (engine.level - this.baseLevel);
    decisions.push(decision.cell);
    decisions.push(decision.operand);
    engine.pushLevel();
    engine.fuel -= 8;
    deny(engine.store, decision.cell, decision.operand);
    return true;
  }

  private resolveConflict(guide: Guide): Ending | undefined {
    const { engine, baseLevel } = this;
    const { learner } = this.root;
    const { analyser } = learner;
    for (;;) {
      if (engine.level === ROOT_LEVEL) return "finished";
      const hasClause = learner.analyse(true);
      const level = analyser.conflictLevel;
      if (level <= ROOT_LEVEL) return "finished";
      // The opposite of a lone assumption is worth keeping.
      if (level <= baseLevel && !hasClause && this.hasManyAssumptions) return "refuted";
      guide.onConflict(hasClause ? analyser : undefined);
      engine.backtrack(hasClause ? Math.max(analyser.assertionLevel, ROOT_LEVEL) : level - 1);
      const holds = hasClause
        ? learner.assert(analyser.clause, analyser.glue)
        : learner.assert(this.clauseAgainstDecisions(level), level - ROOT_LEVEL);
      if (holds) return undefined;
    }
  }

  /** Where causes have been forgotten, all that is known is that the decisions up to a level fail together. @script */
  private clauseAgainstDecisions(level: number): IntList {
    const merged = new Map<number, number>();
    const add = (cell: number, operand: number): void => {
      merged.set(cell, either(cell, merged.get(cell) ?? operand, operand));
    };
    const { items } = this.decisions;
    for (let at = 2 * (level - this.baseLevel - 1); at >= 0; at -= 2) add(items[at], items[at + 1]);
    for (const { cell, operand } of this.assumptions) add(cell, operand);
    this.forbidden.assign([...merged].flat());
    return this.forbidden;
  }

  /** After `refuted`, some assumptions that no solution keeps together. It takes all on a variable, or none. */
  core(): readonly Decision[] {
    const { impossible, assumptions } = this;
    const variableOf = (cell: number): Variable => ownerOf(this.engine.store.cells, cell);
    const cells = impossible ? [impossible.cell] : this.root.learner.analyser.decisionsInConflict(ROOT_LEVEL);
    const blamed = new Set(cells.map(variableOf));
    const core = assumptions.filter(({ cell }) => blamed.has(variableOf(cell)));
    // Anything else that is blamed is a change whose cause was forgotten.
    return new Set(core.map(({ cell }) => variableOf(cell))).size === blamed.size ? core : assumptions;
  }
}
