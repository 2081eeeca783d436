import type { Real } from "../../core/integer.js";
import { CAUSE, CLAUSE, ENTRY, GIVEN, HINT, isBound, NONE } from "../cells.js";
import { END, GLUE, LAST_USED, LITERALS } from "../clauses.js";
import type { Engine } from "../engine.js";
import { IntList } from "../int-list.js";
import { FALSE, isFalseAt, isTrue } from "../literal.js";
import type { LastingDomain } from "../watch-lists.js";
import { Analyser } from "./analyser.js";
import { Exchange } from "./exchange.js";

/**
 * After each reduction there is room for this share of the first limit more: much while the learnt clauses take little
 * of the work, as among many variables, and little once they take more.
 */
const LONG_STEP = 1 / 5;
const SHORT_STEP = 1 / 80;
const CHEAP_SHARE = 0.3;
const MAX_CLAUSES = 50_000;
/** The most integers that the learnt clauses may take up: 64 MB. */
const MAX_ARENA = 1 << 24;
/** Clauses that join no more levels than this are the last to go. */
const GOOD_GLUE = 3;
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
  private lastReduction = { work: 0, learntWork: 0 };
  private learntInTurn = 0;
  private glueInTurn = 0;
  private count = 0;
  private limit: Real;

  /** Clauses take all up to `rootLevel` for granted. The first reduction comes at `firstLimit` of them. */
  constructor(
    private readonly engine: Engine,
    readonly rootLevel: number,
    private readonly firstLimit: number,
  ) {
    this.analyser = new Analyser(engine);
    this.limit = firstLimit;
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
    const { clauses } = this.engine;
    if (literals.length === 2) {
      this.keepUnit(literals.items[0], literals.items[1]);
      return NONE;
    }
    if (this.count >= this.limit || clauses.arenaTop - clauses.firstLearnt >= MAX_ARENA) this.reduce();
    const clause = this.append(literals, glue, this.analyser.explainer.conflicts);
    clauses.watch(clause);
    return clause;
  }

  private append({ items, length }: IntList, glue: number, lastUsed: number): number {
    const { clauses } = this.engine;
    const clause = clauses.add(items, length);
    clauses.arena[clause + GLUE] = glue;
    clauses.arena[clause + LAST_USED] = lastUsed;
    this.count++;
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

  /** Drops the clauses that the root satisfies, and the literals that it falsifies. The engine must be there. */
  private sweepIfDue(): void {
    const { engine, open } = this;
    const { clauses } = engine;
    const { arena, firstLearnt, arenaTop } = clauses;
    const size = arenaTop - firstLearnt + engine.store.cellCount;
    if (engine.work - this.sweptAt < SWEEP_PATIENCE * size) return;
    clauses.arenaTop = firstLearnt;
    for (let clause = firstLearnt, end = clause; clause < arenaTop; clause = end) {
      end = clause + arena[clause + END];
      const [glue, lastUsed] = [arena[clause + GLUE], arena[clause + LAST_USED]];
      if (!this.findOpen(arena, clause + LITERALS, end)) continue;
      if (open.length > 2) this.append(open, Math.min(glue, open.length >> 1), lastUsed);
      else if (open.length > 0) this.keepUnit(open.items[0], open.items[1]);
      else this.keepUnit(FALSE.cell, FALSE.operand);
    }
    this.recount();
    this.watchAgain();
    this.sweptAt = engine.work;
  }

  /**
   * Another search takes over. What the last one has learnt is much of its progress, so it is kept out of reductions
   * until that search returns, or the clause is used. Such a clause has its time of last use inverted.
   * Returns the mean glue of what it learnt in its turn, which is NaN if it learnt nothing.
   */
  changeHands(): Real {
    const { arena, firstLearnt, arenaTop } = this.engine.clauses;
    for (let clause = firstLearnt; clause < arenaTop; clause += arena[clause + END]) arena[clause + LAST_USED] ^= ~0;
    this.recount();
    const meanGlue = this.glueInTurn / this.learntInTurn;
    this.learntInTurn = this.glueInTurn = 0;
    return meanGlue;
  }

  private recount(): void {
    const { arena, firstLearnt, arenaTop } = this.engine.clauses;
    this.count = 0;
    for (let clause = firstLearnt; clause < arenaTop; clause += arena[clause + END])
      if (arena[clause + LAST_USED] >= 0) this.count++;
  }

  /** Drops everything. The root must have been undone. */
  forget(): void {
    if (this.engine.clauses.arenaTop > this.engine.clauses.firstLearnt) this.keepOnly([]);
    this.units.clear();
    this.exchange.clear();
    this.limit = this.firstLimit;
  }

  /** Drops the less useful half of the clauses that are not causes on the trail. @script */
  private reduce(): void {
    const { engine, firstLimit } = this;
    const { store, clauses } = engine;
    const { trail } = store;
    const { arena } = clauses;
    const causes: number[] = [];
    // Nobody asks for the reasons of the root.
    for (let entry = engine.endOfLevel(this.rootLevel); entry < store.top; entry += ENTRY)
      if (trail[entry + CAUSE] === CLAUSE && trail[entry + HINT] >= clauses.firstLearnt) causes.push(entry);
    const kept = new Set(causes.map((entry) => trail[entry + HINT]));
    const ranked: number[] = [];
    for (let clause = clauses.firstLearnt; clause < clauses.arenaTop; clause += arena[clause + END])
      if (arena[clause + LAST_USED] < 0) kept.add(clause);
      else if (!kept.has(clause)) ranked.push(clause);
    const tier = (clause: number): number => (arena[clause + GLUE] <= GOOD_GLUE ? 0 : 1);
    ranked.sort((a, b) => tier(a) - tier(b) || arena[b + LAST_USED] - arena[a + LAST_USED]);
    let room = MAX_ARENA / 4;
    for (let i = 0; i < ranked.length / 2 && room > 0; i++) {
      kept.add(ranked[i]);
      room -= arena[ranked[i] + END];
    }
    const moved = this.keepOnly([...kept].sort((a, b) => a - b));
    for (const entry of causes) trail[entry + HINT] = moved.get(trail[entry + HINT]) as number;
    // Where very many are causes and must stay, this gap balances copying those against visiting the new ones.
    const gap = Math.max(firstLimit / 2, 8 * Math.sqrt(causes.length));
    this.limit = Math.max(Math.min(this.limit + this.nextStep() * firstLimit, MAX_CLAUSES), this.count + gap);
    engine.fuel -= 32 * ranked.length + 8 * causes.length;
  }

  private nextStep(): number {
    const { work, clauses } = this.engine;
    const share = (clauses.learntWork - this.lastReduction.learntWork) / (work - this.lastReduction.work);
    this.lastReduction = { work, learntWork: clauses.learntWork };
    return share < CHEAP_SHARE ? LONG_STEP : SHORT_STEP;
  }

  private watchAgain(): void {
    const { engine, rootLevel } = this;
    const { history } = this.analyser.explainer;
    history.update();
    const domainsAt = (time: number): LastingDomain => {
      const known = new Map<number, number>();
      return (cell) => {
        if (!known.has(cell)) known.set(cell, history.contentAt(cell, time));
        return known.get(cell) as number;
      };
    };
    engine.clauses.watchLearnt(domainsAt(0), domainsAt(engine.endOfLevel(rootLevel)));
  }

  /** Slides clauses, given in ascending order, up against the model's, and tells where each went. */
  private keepOnly(kept: readonly number[]): Map<number, number> {
    const { clauses } = this.engine;
    const { arena } = clauses;
    const moved = new Map<number, number>();
    clauses.arenaTop = clauses.firstLearnt;
    for (const clause of kept) {
      const length = arena[clause + END];
      moved.set(clause, clauses.arenaTop);
      arena.copyWithin(clauses.arenaTop, clause, clause + length);
      clauses.arenaTop += length;
    }
    this.recount();
    this.watchAgain();
    return moved;
  }
}
