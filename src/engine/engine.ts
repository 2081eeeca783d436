import { withoutLowest } from "./bits.js";
import {
  AFTER,
  BEFORE,
  BITS,
  CAUSE,
  CELL,
  CLAUSE,
  ENTRY,
  GIVEN,
  IMPLICATION,
  IN_STEP,
  KIND,
  LEARNT,
  LOWER,
  NONE,
  ownerOf,
  type Variable,
  WORD,
} from "./cells.js";
import { Clauses } from "./clauses.js";
import { IntList } from "./int-list.js";
import { either, isFalseAt, isTrue, type Literal, listOf } from "./literal.js";
import { Memory } from "./memory.js";
import { ON_ANY, ON_FIX, ON_MAX, ON_MIN, type Propagator } from "./propagator.js";
import { IDLE, Queue, RETIRED } from "./queue.js";
import { ROW, Rows } from "./rows.js";
import { Store } from "./store.js";
import { INDEX_SHIFT, SKIP_OWN, Subscriptions, TELL } from "./subscriptions.js";

// How propagation ends.
export const FIXPOINT = 0;
export const CONFLICT = 1;
export const OUT_OF_FUEL = 2;

// What each level saves: the tops of the trail, the memory and the retired list.
const MARKS = 3;
/** Bounds that creep towards each other can fill the trail within one level. This many entries are too many. */
const TRAIL_EXCESS = 1 << 20;

/** Holds the variables, clauses and propagators, and runs them to a common fixed point. */
export class Engine {
  readonly store = new Store();
  readonly memory = new Memory();
  readonly queue = new Queue();
  readonly propagators: Propagator[] = [];
  /** Two-literal clauses, under each literal's list: its operand, the other's cell and operand, and its own cell. */
  readonly implications = new Rows();
  readonly clauses = new Clauses(this.store, CLAUSE);
  readonly learnt = new Clauses(this.store, LEARNT);
  usesLearnt = false;
  /** The problem was found to have no solution while it was being built. */
  refuted = false;
  /** Work left before `propagate` pauses. A unit is a few nanoseconds, but it is counted, so runs repeat exactly. */
  fuel = 0;
  level = 0;

  private readonly subscriptions = new Subscriptions();
  /** For each literal list, whether any implication, counter or clause is under it. */
  private inUse = new Uint8Array(0);
  private readonly marks = new IntList();
  /** Trail entries before this one have been acted on. */
  private head = 0;
  private granted = 0;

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
      this.implications.add(listOf(open[0], open[1]), open[1], open[2], open[3], open[0]);
      this.implications.add(listOf(open[2], open[3]), open[3], open[0], open[1], open[2]);
    } else if (open.length === 0 || !store.enforce(open[0], open[1], 0)) this.refuted = true;
  }

  /** Ends the building of the problem. Every propagator is then waiting for its first run. */
  seal(): void {
    const { cellCount } = this.store;
    this.queue.seal(this.propagators);
    this.subscriptions.seal(this.propagators, cellCount);
    this.implications.seal(cellCount);
    this.clauses.watchAll();
    this.learnt.watchAll();
    this.markListsInUse();
    this.refuted ||= !this.wakeAll();
  }

  /** Acts as if every variable had changed. */
  wakeAll(): boolean {
    const { store, queue, propagators } = this;
    const { items } = this.subscriptions.listeners;
    for (let row = 0; row < items.length; row += ROW) {
      if ((items[row + 1] & TELL) === 0 || queue.states[items[row]] === RETIRED) continue;
      store.cause = items[row];
      if (!propagators[items[row]].onChange(items[row + 1] >>> INDEX_SHIFT)) return false;
    }
    for (let id = 0; id < propagators.length; id++) queue.schedule(id);
    store.cause = GIVEN;
    return true;
  }

  pushLevel(): void {
    const { marks } = this;
    marks.push(this.store.top);
    marks.push(this.memory.top);
    marks.push(this.queue.retired.length);
    this.level++;
  }

  /** Undoes every level above this one. */
  backtrack(level: number): void {
    if (level >= this.level) return;
    const { items } = this.marks;
    this.queue.clear();
    this.head = items[MARKS * level];
    this.store.undo(this.head);
    this.memory.undo(items[MARKS * level + 1]);
    this.queue.recall(items[MARKS * level + 2]);
    this.marks.length = MARKS * level;
    this.level = level;
  }

  /** Where on the trail a level ends. */
  endOfLevel(level: number): number {
    return level < this.level ? this.marks.items[MARKS * level] : this.store.top;
  }

  /** After OUT_OF_FUEL, a further call goes on from the same point. */
  propagate(): number {
    const { store, queue, propagators } = this;
    for (;;) {
      if (this.head < store.top && !this.drainTrail()) return CONFLICT;
      if (this.fuel <= 0) return this.pause();
      const id = queue.take();
      if (id === NONE) return FIXPOINT;
      this.fuel -= 4;
      store.cause = id;
      if (!propagators[id].propagate()) return CONFLICT;
    }
  }

  /** Acts on each change not yet seen, and on those that follow from clauses and from listeners that act at once. */
  private drainTrail(): boolean {
    const { store } = this;
    let entry = this.head;
    for (; entry < store.top; entry += ENTRY) {
      const { trail, cells } = store;
      const cell = trail[entry + CELL];
      const before = trail[entry + BEFORE];
      const after = trail[entry + AFTER];
      const cause = trail[entry + CAUSE];
      const kind = cell & KIND;
      let x = cell;
      let events = ON_ANY;
      if (kind === BITS) {
        const lost = before ^ after;
        if ((after & 1) === 0 && !this.falsify(cell, cell, before, after)) return false;
        if ((lost & ~1) !== 0 && !this.falsify(cell + 1, cell, before, after)) return false;
        if ((lost & before & (~before + 1)) !== 0) events |= ON_MIN;
        if (Math.clz32(lost) < Math.clz32(after)) events |= ON_MAX;
        if (withoutLowest(after) === 0) events |= ON_FIX;
      } else {
        if (!this.falsify(cell, cell, before, after)) return false;
        // The change of bound that cleared this word has its own entry.
        if (kind === WORD && cause === IN_STEP) continue;
        x = ownerOf(cells, cell);
        if (kind !== WORD) events |= (kind === LOWER ? ON_MIN : ON_MAX) | (store.isFixed(x) ? ON_FIX : 0);
      }
      if (!this.notify(x, events, cause)) return false;
    }
    this.head = entry;
    return true;
  }

  /** Acts on the literals of one list that the change of a cell has made false. */
  private falsify(list: number, cell: number, before: number, after: number): boolean {
    this.fuel -= 1;
    if (this.inUse[list] !== 0 && !this.falsifyInModel(list, cell, before, after)) return false;
    return !this.usesLearnt || this.visitClauses(this.learnt, list, cell, before, after);
  }

  private falsifyInModel(list: number, cell: number, before: number, after: number): boolean {
    const { store, memory } = this;
    const implied = this.implications.items;
    const impliedStart = this.implications.starts[list];
    const impliedEnd = this.implications.starts[list + 1];
    store.cause = IMPLICATION;
    for (let row = impliedStart; row < impliedEnd; row += ROW) {
      if (!isFalseAt(cell, implied[row], after)) continue;
      if (!store.enforce(implied[row + 1], implied[row + 2], row)) return false;
    }
    const { starts, items } = this.subscriptions.counters;
    const end = starts[list + 1];
    for (let row = starts[list]; row < end; row += ROW) {
      if ((after & items[row]) !== 0 || (before & items[row]) === 0) continue;
      const left = memory.values[items[row + 1]] - items[row + 2];
      memory.set(items[row + 1], left);
      if (left < 0) this.queue.schedule(items[row + 3]);
    }
    this.fuel -= 1 + ((impliedEnd - impliedStart + end - starts[list]) >> 3);
    return this.visitClauses(this.clauses, list, cell, before, after);
  }

  private visitClauses(clauses: Clauses, list: number, cell: number, before: number, after: number): boolean {
    if (!clauses.isWatched(list)) return true;
    const consistent = clauses.propagate(list, cell, before, after);
    this.fuel -= 1 + clauses.visits;
    clauses.visits = 0;
    return consistent;
  }

  private notify(x: Variable, events: number, cause: number): boolean {
    const { starts, items } = this.subscriptions.listeners;
    const start = starts[x >> 2];
    const end = starts[(x >> 2) + 1];
    if (start === end) return true;
    const { store, queue } = this;
    const { cells } = store;
    const { states } = queue;
    this.fuel -= (end - start) >> 3;
    for (let row = start; row < end; row += ROW) {
      const flags = items[row + 1];
      if ((flags & events) === 0 || (cells[items[row + 2]] & items[row + 3]) === 0) continue;
      const id = items[row];
      if (id === cause && (flags & SKIP_OWN) !== 0) continue;
      if ((flags & TELL) === 0) {
        if (states[id] === IDLE) queue.schedule(id);
      } else if (states[id] !== RETIRED) {
        this.fuel -= 2;
        store.cause = id;
        if (!this.propagators[id].onChange(flags >>> INDEX_SHIFT)) return false;
      }
    }
    return true;
  }

  private pause(): number {
    const { store, memory, level } = this;
    const start = level === 0 ? 0 : this.endOfLevel(level - 1);
    // No cell of bits changes more than 32 times, so a trail this long must be creeping bounds.
    if (store.top - start > ENTRY * (TRAIL_EXCESS + 8 * store.cellCount)) {
      store.compact(start);
      memory.compact(level === 0 ? 0 : this.marks.items[MARKS * (level - 1) + 1]);
      this.head = store.top;
    }
    return OUT_OF_FUEL;
  }

  private markListsInUse(): void {
    const inUse = new Uint8Array(this.store.cellCount);
    for (const { starts, items } of [this.implications, this.subscriptions.counters]) {
      for (let list = 0; items.length > 0 && list < inUse.length; list++) {
        if (starts[list] !== starts[list + 1]) inUse[list] = 1;
      }
    }
    this.clauses.visitLiterals((cell, operand) => {
      inUse[listOf(cell, operand)] = 1;
    });
    this.inUse = inUse;
  }
}
