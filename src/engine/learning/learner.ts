import { type Real, tidy } from "../../core/integer.js";
import { CLAUSE, GIVEN, isBound, NONE, ZERO } from "../cells.js";
import { END, GLUE, LAST_USED, LITERALS } from "../clauses.js";
import type { Engine } from "../engine.js";
import { IntList } from "../int-list.js";
import { DROPPED_CLAUSE } from "../journal.js";
import { isFalseAt, isTrue } from "../literal.js";
import { Analyser } from "./analyser.js";
import { Exchange } from "./exchange.js";
import { Reducer } from "./reducer.js";

/** Sweeping out what the root has settled waits for this many times the work that it takes. */
const SWEEP_PATIENCE = 16;

/** Keeps what analysis finds, within bounded memory. @single */
export class Learner {
  readonly analyser: Analyser;
  readonly exchange = new Exchange();
  /** By cell, the operand of a learnt literal that holds outright but has not been made true at the root yet. */
  private readonly units = new Map<number, number>();
  /** What is open of a clause. */
  private readonly open = new IntList();
  private sweptAt = 0;
  private readonly reducer: Reducer;
  private learntInTurn = 0;
  private glueInTurn = 0;

  /** Clauses take all up to `rootLevel` for granted. The first reduction comes at `firstLimit` of them. */
  constructor(
    private readonly engine: Engine,
    readonly rootLevel: number,
    firstLimit: number,
  ) {
    this.analyser = new Analyser(engine);
    this.reducer = new Reducer(engine, this.analyser.explainer, firstLimit);
  }

  /** Analyses the current conflict. Returns false if it gives no clause. */
  analyse(asksPropagators = false): boolean {
    this.analyser.asksPropagators = asksPropagators;
    return this.analyser.analyse(this.rootLevel);
  }

  /**
   * Keeps a clause, and returns where; NONE for a single literal. Older clauses may move or go, so the conflict that
   * gave it must have been left.
   */
  keep(literals: IntList, glue: number): number {
    this.exchange.offer(literals, glue);
    this.learntInTurn++;
    this.glueInTurn += glue;
    return this.store(literals, glue);
  }

  private store(literals: IntList, glue: number): number {
    const { engine, reducer } = this;
    if (engine.journal.isOn) engine.journal.noteClause(literals);
    if (literals.length === 2) {
      this.keepUnit(literals.items[0], literals.items[1]);
      return NONE;
    }
    if (reducer.isDue) {
      reducer.reduce(engine.endOfLevel(this.rootLevel));
      engine.clauses.watchLearnt();
    }
    const clause = this.append(literals, glue, this.analyser.explainer.stamp);
    engine.clauses.watch(clause);
    return clause;
  }

  private append({ items, length }: IntList, glue: number, lastUsed: number): number {
    const { clauses } = this.engine;
    const clause = clauses.add(items, length);
    clauses.arena[clause + GLUE] = glue;
    clauses.arena[clause + LAST_USED] = lastUsed;
    this.reducer.count++;
    return clause;
  }

  /** Keeps a clause whose literals are all false but the first, and makes that one true. */
  assert(literals: IntList, glue: number): boolean {
    const { store } = this.engine;
    const clause = this.keep(literals, glue);
    if (clause === NONE && this.engine.level === this.rootLevel) return this.impose();
    store.cause = clause === NONE ? GIVEN : CLAUSE;
    return store.enforce(literals.items[0], literals.items[1], Math.max(clause, 0));
  }

  /** @script */
  private keepUnit(cell: number, operand: number): void {
    const known = this.units.get(cell) ?? operand;
    this.units.set(cell, isBound(cell) ? Math.min(known, operand) : known & operand);
  }

  /** Takes in what has arrived, and makes the units true for good. The engine must be at the root. @script */
  impose(): boolean {
    const { engine, units, open } = this;
    for (const { literals, glue } of this.exchange.take()) {
      if (!this.findOpen(literals, 0, literals.length)) continue;
      if (open.length === 0) return false;
      this.store(open, glue);
    }
    if (units.size > 0) this.sweepIfDue();
    engine.store.cause = GIVEN;
    for (const [cell, operand] of units) if (!engine.store.enforce(cell, operand, 0)) return false;
    units.clear();
    return true;
  }

  /** Puts the literals that are not false in `open`. Returns false instead if one is true. */
  private findOpen(literals: Int32Array, from: number, to: number): boolean {
    const { engine, open } = this;
    const { cells } = engine.store;
    engine.fuel -= (to - from) >> 1;
    open.length = 0;
    for (let at = from; at < to; at += 2) {
      if (isTrue(cells, literals[at], literals[at + 1])) return false;
      if (isFalseAt(literals[at], literals[at + 1], cells[literals[at]])) continue;
      open.push(literals[at]);
      open.push(literals[at + 1]);
    }
    return true;
  }

  /** Drops the clauses that the root satisfies, and the literals that it falsifies. The engine must be there. @entry */
  private sweepIfDue(): void {
    const { engine, open } = this;
    const { clauses } = engine;
    const { arena, firstLearnt, arenaTop } = clauses;
    if (engine.work - this.sweptAt < SWEEP_PATIENCE * (arenaTop - firstLearnt + engine.store.cellCount)) return;
    clauses.arenaTop = firstLearnt;
    for (let clause = firstLearnt, end = clause, kept = 0; clause < arenaTop; clause = end) {
      end = clause + arena[clause + END];
      const [glue, lastUsed] = [arena[clause + GLUE], arena[clause + LAST_USED]];
      const isOpen = this.findOpen(arena, clause + LITERALS, end);
      if (isOpen && open.length > 2) kept++;
      else if (engine.journal.isOn) engine.journal.note(DROPPED_CLAUSE, kept);
      if (!isOpen) continue;
      if (open.length > 2) this.append(open, Math.min(glue, open.length >> 1), lastUsed);
      else this.keepUnit(open.length > 0 ? open.items[0] : ZERO, open.length > 0 ? open.items[1] : 0);
    }
    this.reducer.recount();
    clauses.watchLearnt();
    this.sweptAt = engine.work;
  }

  /**
   * Another search takes over. What the last one has learnt is much of its progress, so that is sheltered from
   * reductions until it returns. Gives the mean glue of what it learnt in its turn, which is NaN if it learnt nothing.
   * @entry
   */
  changeHands(): Real {
    const meanGlue = this.glueInTurn / tidy(this.learntInTurn);
    this.reducer.swapShelter();
    this.learntInTurn = this.glueInTurn = 0;
    return meanGlue;
  }

  /** Drops everything. The root must have been undone. */
  forget(): void {
    this.units.clear();
    this.exchange.clear();
    this.dropClauses();
  }

  /** @entry */
  private dropClauses(): void {
    const { clauses } = this.engine;
    this.reducer.reset();
    if (clauses.arenaTop === clauses.firstLearnt) return;
    clauses.arenaTop = clauses.firstLearnt;
    clauses.watchLearnt();
  }
}
