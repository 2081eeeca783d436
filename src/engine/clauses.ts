import type { Int } from "../core/integer.js";
import { CLAUSE, isBound } from "./cells.js";
import { FIRST_ROOM, grown } from "./int-list.js";
import { isFalseAt, isTrue } from "./literal.js";
import type { Store } from "./store.js";
import { WatchLayout } from "./watch-layout.js";
import { GREATEST, LEARNT, LEAST, LIST, MASK, MODEL, SHIFT, START, STOP, WATCH, WatchLists } from "./watch-lists.js";

// A clause is an offset into one arena: a header, then a cell and an operand for each literal.
export const END = 0;
/** How many decision levels a learnt clause joins. Few levels make a useful clause. */
export const GLUE = 1;
/** The stamp of the last conflict in which a learnt clause took part. */
export const LAST_USED = 2;
/** Where the last search for a new watch ended. Resuming there keeps long clauses linear along a branch. */
export const RESUME = 3;
export const LITERALS = 4;
export const THIRD_LITERAL = LITERALS + 4;

/** Watch lists that move or are laid out again leave their place in the pool unused. This many integers may be. */
const MAX_WASTE = 1 << 20;

/** What work is charged to. */
export interface Meter {
  fuel: number;
}

/**
 * Clauses of two or more literals, each watching its first two. No two literals of a clause are on the same cell.
 * While a clause is the cause of a change, the literal that it made true stays first.
 * @single
 */
export class Clauses {
  arena: Int32Array = new Int32Array(FIRST_ROOM);
  arenaTop = 0;
  /** The learnt clauses follow the model's in the arena, from here on. They have watch lists of their own. */
  firstLearnt = 0;
  /** Most of the work that visiting them has taken so far. */
  learntWork = 0;
  readonly watches = new WatchLists();
  private readonly layout: WatchLayout;
  private poolLimit = MAX_WASTE;

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
  ) {
    this.layout = new WatchLayout(this.watches);
  }

  /** Stores cell and operand pairs as a clause, without watching it. */
  add(literals: Int32Array | readonly number[], length: number): number {
    const clause = this.arenaTop;
    this.arenaTop += LITERALS + length;
    if (this.arenaTop > this.arena.length) this.arena = grown(this.arena, this.arenaTop);
    const { arena } = this;
    arena[clause + END] = LITERALS + length;
    arena[clause + RESUME] = THIRD_LITERAL;
    for (let i = 0; i < length; i++) arena[clause + LITERALS + i] = literals[i];
    return clause;
  }

  /** Starts watching the model's clauses, once they and all variables are there. */
  seal(): void {
    this.firstLearnt = this.arenaTop;
    this.layout.create(this.store.cellCount, Math.ceil(this.arenaTop / LITERALS));
    if (this.arenaTop > 0) this.watchModel();
  }

  /** Builds the watch lists of the learnt clauses afresh, as they must be once those have moved. */
  watchLearnt(): void {
    if (this.watches.poolTop > this.poolLimit) this.watchModel();
    this.watchAll(LEARNT, this.firstLearnt, this.arenaTop);
  }

  private watchModel(): void {
    this.watches.poolTop = 0;
    this.watchAll(MODEL, 0, this.firstLearnt);
    this.poolLimit = this.watches.poolTop + MAX_WASTE;
  }

  private watchAll(origin: Int, from: number, to: number): void {
    const { arena, layout } = this;
    layout.begin(origin);
    for (let clause = from; clause < to; clause += arena[clause + END]) {
      for (let at = clause + LITERALS; at < clause + THIRD_LITERAL; at += 2) layout.survey(arena[at], arena[at + 1]);
    }
    layout.split();
    for (let clause = from; clause < to; clause += arena[clause + END]) {
      for (let at = clause + LITERALS; at < clause + THIRD_LITERAL; at += 2) layout.reserve(arena[at], arena[at + 1]);
    }
    layout.end();
    for (let clause = from; clause < to; clause += arena[clause + END]) this.watch(clause);
  }

  /** Starts watching a clause. */
  watch(clause: Int): void {
    const { arena, watches } = this;
    const origin = clause < this.firstLearnt ? MODEL : LEARNT;
    const at = clause + LITERALS;
    watches.add(arena[at], arena[at + 1], origin, clause, arena[at + 2], arena[at + 3]);
    watches.add(arena[at + 2], arena[at + 3], origin, clause, arena[at], arena[at + 1]);
  }

  /** Visits the literals of the clauses that begin within a stretch of the arena. */
  visitLiterals(visit: (cell: Int, operand: number) => void, from = 0, to = this.arenaTop): void {
    const { arena } = this;
    for (let clause = from; clause < to; clause += arena[clause + END]) {
      for (let at = clause + LITERALS; at < clause + arena[clause + END]; at += 2) visit(arena[at], arena[at + 1]);
    }
  }

  /** Visits the cells and operands of each of the model's clauses. */
  visitModelClauses(visit: (cells: number[], operands: number[]) => void): void {
    for (let clause = 0; clause < this.firstLearnt; clause += this.arena[clause + END]) {
      const cells: number[] = [];
      const operands: number[] = [];
      this.visitLiterals((cell, operand) => cells.push(cell) && operands.push(operand), clause, clause + 1);
      visit(cells, operands);
    }
  }

  /**
   * Visits the clauses of one origin whose watched literal, in a literal list, became false as `cell` changed.
   * @inline
   */
  propagate(list: Int, origin: Int, cell: Int, before: Int, after: Int): boolean {
    const { lists } = this.watches;
    const at = LIST * (2 * list + origin);
    if (lists[at + START] === lists[at + STOP]) return true;
    return isBound(cell)
      ? this.visitBound(at, origin, cell, before, after)
      : this.visitValues(at, origin, cell, before, after);
  }

  private visitBound(list: Int, origin: Int, cell: Int, before: Int, after: Int): boolean {
    if (this.watches.lists[list + START] >= 0) return this.visitThresholds(list, origin, cell, before, after);
    return this.visitBuckets(list, origin, cell, before, after);
  }

  private visitValues(list: Int, origin: Int, cell: Int, before: Int, after: Int): boolean {
    return this.visit(list, origin, false, cell, before, after);
  }

  private visitThresholds(list: Int, origin: Int, cell: Int, before: Int, after: Int): boolean {
    return this.visit(list, origin, true, cell, before, after);
  }

  private visitBuckets(list: Int, origin: Int, cell: Int, before: Int, after: Int): boolean {
    const { lists } = this.watches;
    const start = lists[list + START];
    const shift = lists[list + SHIFT];
    const mask = lists[list + MASK];
    const first = Math.max(before + 1, lists[~start + LEAST]) >> shift;
    const last = Math.min(Math.min(after, lists[~start + GREATEST]) >> shift, first + mask);
    for (let bucket = first; bucket <= last; bucket++) {
      this.meter.fuel -= bucket & 1;
      const at = ~start + LIST * (bucket & mask);
      if (lists[at + START] !== lists[at + STOP] && !this.visitThresholds(at, origin, cell, before, after))
        return false;
    }
    return true;
  }

  /** @inline */
  private visit(list: Int, origin: Int, isOnBound: boolean, cell: Int, before: Int, after: Int): boolean {
    const { arena, watches, store } = this;
    const { cells } = store;
    const { lists } = watches;
    let watch: Int = lists[list + START];
    let stop: Int = lists[list + STOP];
    let visits: Int = (stop - watch) >> 3;
    let consistent = true;
    for (; watch < stop; watch += WATCH) {
      watch = this.nextFallen(watch, stop, isOnBound, before, after);
      if (watch === stop) break;
      const { pool } = watches;
      if (isTrue(cells, pool[watch + 2], pool[watch + 3])) continue;
      const [operand, clause] = [pool[watch], pool[watch + 1]];
      const first = (clause + LITERALS) | 0;
      const other = arena[first] === cell ? (first + 2) | 0 : first;
      const otherCell = arena[other];
      const otherOperand = arena[other + 1];
      // A learnt clause is seldom in the processor's cache.
      visits += origin === LEARNT ? 6 : 3;
      if (isTrue(cells, otherCell, otherOperand)) {
        pool[watch + 2] = otherCell;
        pool[watch + 3] = otherOperand;
        continue;
      }
      arena[first] = otherCell;
      arena[first + 1] = otherOperand;
      const found = this.findWatch(clause);
      if (found < 0) {
        arena[first + 2] = cell;
        arena[first + 3] = operand;
        store.cause = CLAUSE;
        consistent = store.enforce(otherCell, otherOperand, clause);
        if (consistent) continue;
        break;
      }
      const newCell = arena[found];
      const newOperand = arena[found + 1];
      arena[first + 2] = newCell;
      arena[first + 3] = newOperand;
      arena[found] = cell;
      arena[found + 1] = operand;
      stop -= WATCH;
      pool[watch] = pool[stop];
      pool[watch + 1] = pool[stop + 1];
      pool[watch + 2] = pool[stop + 2];
      pool[watch + 3] = pool[stop + 3];
      watch -= WATCH;
      watches.add(newCell, newOperand, origin, clause, otherCell, otherOperand);
    }
    lists[list + STOP] = stop;
    this.meter.fuel -= 1 + visits;
    if (origin === LEARNT) this.learntWork += visits;
    return consistent;
  }

  /** Most literals on a variable with many values outlive a change, or were false already. @inline */
  private nextFallen(from: Int, stop: Int, isOnBound: boolean, before: Int, after: Int): Int {
    const { pool } = this.watches;
    let watch: Int = from;
    for (; watch < stop; watch += WATCH) {
      const operand = pool[watch];
      if (isOnBound ? operand <= after && operand > before : (operand & after) === 0 && (operand & before) !== 0) break;
    }
    return watch;
  }

  /** The offset of an unwatched literal that is not false, or -1. @inline */
  private findWatch(clause: Int): Int {
    const { arena } = this;
    const { cells } = this.store;
    const [third, end] = [(clause + THIRD_LITERAL) | 0, (clause + arena[clause + END]) | 0];
    const start = (clause + arena[clause + RESUME]) | 0;
    if (third === end) return -1;
    for (let at: Int = start; ; ) {
      const cell = arena[at];
      if (!isFalseAt(cell, arena[at + 1], cells[cell])) {
        arena[clause + RESUME] = at - clause;
        this.meter.fuel -= (at >= start ? at - start : at - start + end - third) >> 3;
        return at;
      }
      at += 2;
      if (at === end) at = third;
      if (at === start) break;
    }
    this.meter.fuel -= (end - third) >> 3;
    return -1;
  }
}
