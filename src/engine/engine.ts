import { Alternatives } from "./alternatives.js";
import { DETAIL, ENTRY, GIVEN, LOWER, NONE, SLOT, UPPER } from "./cells.js";
import { Clauses, type Meter } from "./clauses.js";
import { Creep } from "./creep/creep.js";
import { Dispatcher, type Recipients } from "./dispatcher.js";
import { IntList } from "./int-list.js";
import { FORGOT_CAUSES, Journal } from "./journal.js";
import { either, isFalseAt, isTrue, type Literal, listOf } from "./literal.js";
import type { EngineState, Propagator } from "./propagator.js";
import { Queue } from "./queue.js";
import { ROW, type Rows, RowsBuilder } from "./rows.js";
import { Store } from "./store.js";
import { Subscriptions } from "./subscriptions.js";
import { TrailedState } from "./trailed-state.js";

// How propagation ends.
export const FIXPOINT = 0;
export const CONFLICT = 1;
export const OUT_OF_FUEL = 2;

// What each level saves: the tops of the trail, the trailed state and the retired list.
const MARKS = 3;

/** Holds the variables, clauses and propagators, and runs them to a common fixed point. @single */
export class Engine implements EngineState, Recipients, Meter {
  readonly store = new Store();
  readonly trailed = new TrailedState();
  /** The queue, the implications and the dispatcher are made by `seal`. */
  queue!: Queue;
  readonly propagators: Propagator[] = [];
  /**
   * Two-literal clauses, under each literal's list: its operand, the other's cell and operand, and its own cell.
   * @single @pinned
   */
  implications!: Rows;
  readonly clauses: Clauses = new Clauses(this.store, this);
  readonly alternatives = new Alternatives();
  readonly creep: Creep = new Creep(this, this.propagators);
  readonly journal = new Journal();
  /** The problem was found to have no solution while it was being built. */
  refuted = false;
  /** Work left before `propagate` pauses. A unit is a few nanoseconds, but it is counted, so runs repeat exactly. */
  fuel = 0;
  level = 0;
  /** How often propagation has failed. */
  failures = 0;
  /** A creep that `Creep` cannot see through can fill the trails within one level. This many entries are too many. */
  trailExcess = 2 ** 20;

  private newImplications = new RowsBuilder();
  private dispatcher!: Dispatcher;
  /** @single */
  private readonly marks = new IntList();
  private granted = 0;
  /** The current level has met a conflict, and must be undone before search goes on. */
  private hasFailed = false;

  constructor() {
    this.store.addVariable([0, 0], false);
  }

  /** All the work done so far. */
  get work(): number {
    return this.granted - this.fuel;
  }

  refuel(amount: number): void {
    this.granted = this.work + amount;
    this.fuel = amount;
  }

  add(propagator: Propagator): void {
    propagator.id = this.propagators.length;
    this.propagators.push(propagator);
  }

  addClause(literals: readonly Literal[]): void {
    const { store } = this;
    const open: number[] = [];
    // Literals on one cell must be merged, and sorting finds them in a long clause.
    const long = literals.length > 8;
    for (const { cell, operand } of long ? literals.toSorted((a, b) => a.cell - b.cell) : literals) {
      if (isFalseAt(cell, operand, store.cells[cell])) continue;
      let at = long ? Math.max(0, open.length - 2) : 0;
      while (at < open.length && open[at] !== cell) at += 2;
      if (at === open.length) open.push(cell, operand);
      else open[at + 1] = either(cell, operand, open[at + 1]);
      if (isTrue(store.cells, cell, open[at + 1])) return;
    }
    if (open.length > 4) this.clauses.add(open, open.length);
    else if (open.length === 4) {
      this.newImplications.add(listOf(open[0], open[1]), open[1], open[2], open[3], open[0]);
      this.newImplications.add(listOf(open[2], open[3]), open[3], open[0], open[1], open[2]);
    } else if (open.length === 0 || !store.enforce(open[0], open[1], 0)) this.refuted = true;
  }

  /** Ends the building of the problem. Every propagator is then waiting for its first run. */
  seal(): void {
    this.add(this.creep);
    const subscriptions = new Subscriptions(this.propagators, this.store.cellCount);
    this.queue = new Queue(this.propagators, subscriptions, this.store);
    this.implications = this.newImplications.build(this.store.cellCount);
    this.newImplications = new RowsBuilder();
    this.sortImplicationsOfBounds();
    this.clauses.seal();
    this.dispatcher = new Dispatcher(this, subscriptions);
    this.alternatives.start(this.queue);
    this.refuted ||= !this.wakeAll();
  }

  private sortImplicationsOfBounds(): void {
    const { store, implications } = this;
    for (let x = 0; x < store.cellCount; x += SLOT) {
      if (store.isSmall(x)) continue;
      for (let list = x + LOWER; list <= x + UPPER; list++) {
        if (implications.starts[list + 1] - implications.starts[list] > ROW) implications.sort(list);
      }
      x += SLOT * store.cells[x + DETAIL];
    }
  }

  /** Whether learnt clauses take part in propagation from now on. */
  useLearnt(isOn: boolean): void {
    this.dispatcher.useLearnt(isOn);
    this.alternatives.choose(isOn, this.level, this.queue);
  }

  /** Acts as if every variable had changed. */
  wakeAll(): boolean {
    if (!this.dispatcher.tellAll()) return false;
    for (let id = 0; id < this.propagators.length; id++) this.queue.schedule(id);
    this.store.cause = GIVEN;
    return true;
  }

  pushLevel(): void {
    const { marks } = this;
    if (this.hasFailed) throw new Error("search went on from a failed state");
    marks.push(this.store.top);
    marks.push(this.trailed.top);
    marks.push(this.queue.retiredCount);
    this.level++;
  }

  /** Undoes every level above this one. @entry */
  backtrack(level: number): void {
    if (level >= this.level) return;
    const { items } = this.marks;
    this.hasFailed = false;
    this.creep.rest();
    this.queue.clear();
    this.dispatcher.rewind(items[MARKS * level]);
    this.store.undo(items[MARKS * level]);
    this.trailed.undo(items[MARKS * level + 1]);
    this.queue.recall(items[MARKS * level + 2]);
    this.alternatives.onBacktrack(level, this.queue);
    this.marks.length = MARKS * level;
    this.level = level;
  }

  /** Where on the trail a level ends. */
  endOfLevel(level: number): number {
    return level < this.level ? this.marks.items[MARKS * level] : this.store.top;
  }

  /** After OUT_OF_FUEL, a further call goes on from the same point. @entry */
  propagate(): number {
    const { store, queue, propagators, dispatcher } = this;
    for (;;) {
      if (dispatcher.head < store.top && !dispatcher.drain()) return this.conflict();
      if (this.fuel <= 0) return this.pause();
      const id = queue.take();
      if (id === NONE) {
        this.creep.rest();
        return FIXPOINT;
      }
      this.fuel -= 4;
      store.cause = id;
      if (!propagators[id].propagate()) return this.conflict();
    }
  }

  /** Runs a propagator now, whether or not it is waiting. @entry */
  runOutOfTurn(id: number): boolean {
    if (!this.dispatcher.drain()) return false;
    this.fuel -= 4;
    this.store.cause = id;
    return this.propagators[id].propagate();
  }

  /** Level 0 is never undone: a conflict there is for the caller to keep in `refuted`. */
  private conflict(): number {
    this.hasFailed = this.level > 0;
    this.failures++;
    return CONFLICT;
  }

  private pause(): number {
    const { store, trailed, level } = this;
    const start = level === 0 ? 0 : this.endOfLevel(level - 1);
    const trailedStart = level === 0 ? 0 : this.marks.items[MARKS * (level - 1) + 1];
    // No cell of bits changes more than 32 times, so a large engine's limit is 8 entries for each integer of its cells.
    const limit = this.trailExcess * (1 + (store.cellCount >> 17));
    if (store.top - start > ENTRY * limit) {
      store.compact(start);
      if (this.journal.isOn) this.journal.note(FORGOT_CAUSES, level);
      this.dispatcher.rewind(store.top);
    }
    if (trailed.top - trailedStart > 2 * (limit + trailed.count)) trailed.compact(trailedStart);
    return OUT_OF_FUEL;
  }
}
