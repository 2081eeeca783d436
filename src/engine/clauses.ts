import { CLAUSE } from "./cells.js";
import { holdsConstants, setConstant } from "./constant-field.js";
import { grown } from "./int-list.js";
import { isFalseAt, isTrue, listOf } from "./literal.js";
import type { Store } from "./store.js";

// A clause is an offset into one arena: a header, then a cell and an operand for each literal.
export const END = 0;
/** How many decision levels a learnt clause joins. Few levels make a useful clause. */
export const GLUE = 1;
/** The number of the last conflict in which a learnt clause took part. */
export const LAST_USED = 2;
/** Where the last search for a new watch ended. Resuming there keeps long clauses linear along a branch. */
const RESUME = 3;
export const LITERALS = 4;

// A watch is the operand of the watched literal, its clause, and another literal that, if true, saves the visit.
const WATCH = 4;
// Each watch list is a stretch of one pool.
const START = 0;
const STOP = 1;
const LIMIT = 2;
const LIST = 3;

/**
 * Clauses, each watching its first two literals. No two literals of a clause are on the same cell.
 * While a clause is the cause of a change, the literal that it made true stays first.
 */
export class Clauses {
  arena!: Int32Array;
  arenaTop = 0;
  /** The learnt clauses follow the model's in the arena, from here on. They have watch lists of their own. */
  firstLearnt = 0;
  /** Watches and literals looked at since somebody reset this. */
  visits = 0;
  lists!: Int32Array;
  pool!: Int32Array;
  private poolTop = 0;

  readonly store!: Store;

  constructor(store: Store) {
    setConstant(this, "store", store);
    setConstant(this, "arena", new Int32Array(1 << 12));
    setConstant(this, "pool", new Int32Array(1 << 12));
  }

  /** Stores cell and operand pairs as a clause, without watching it. */
  add(literals: ArrayLike<number>, length: number): number {
    const clause = this.arenaTop;
    this.arenaTop += LITERALS + length;
    if (this.arenaTop > this.arena.length) setConstant(this, "arena", grown(this.arena, this.arenaTop));
    const { arena } = this;
    arena[clause + END] = LITERALS + length;
    arena[clause + RESUME] = LITERALS + 4;
    for (let i = 0; i < length; i++) arena[clause + LITERALS + i] = literals[i];
    return clause;
  }

  /** Starts watching the model's clauses, once they and all variables are there. */
  seal(): void {
    this.firstLearnt = this.arenaTop;
    setConstant(this, "lists", new Int32Array(2 * LIST * this.store.cellCount));
    this.watchAll();
  }

  /** Makes room now, since growing later discards compiled code. Memory that is never touched costs nothing. */
  reserve(length: number): void {
    if (!holdsConstants(this)) return;
    setConstant(this, "arena", grown(this.arena.subarray(0, this.arenaTop), this.arenaTop + length));
    setConstant(this, "pool", grown(this.pool.subarray(0, this.poolTop), 4 * this.poolTop + length));
  }

  /** Builds the watch lists of the learnt clauses afresh, after they have moved in the arena. */
  watchLearnt(): void {
    const { arena, lists } = this;
    if (this.poolTop > this.pool.length / 2) {
      lists.fill(0);
      this.watchAll();
      return;
    }
    for (let list = LIST; list < lists.length; list += 2 * LIST) lists[list + STOP] = lists[list + START];
    for (let clause = this.firstLearnt; clause < this.arenaTop; clause += arena[clause + END]) this.watch(clause);
  }

  /** Packs the lists, which must be empty, tightly into the pool. */
  private watchAll(): void {
    const { arena, lists } = this;
    for (let clause = 0; clause < this.arenaTop; clause += arena[clause + END]) {
      const first = clause + LITERALS;
      for (let at = first; at < Math.min(first + 4, clause + arena[clause + END]); at += 2) {
        lists[this.listFor(arena[at], arena[at + 1], clause) + LIMIT] += WATCH;
      }
    }
    this.poolTop = 0;
    for (let list = 0; this.arenaTop > 0 && list < lists.length; list += LIST) {
      if (lists[list + LIMIT] === 0) continue;
      lists[list + START] = lists[list + STOP] = this.poolTop;
      this.poolTop = lists[list + LIMIT] += this.poolTop;
    }
    if (8 * this.poolTop > this.pool.length) setConstant(this, "pool", new Int32Array(8 * this.poolTop));
    for (let clause = 0; clause < this.arenaTop; clause += arena[clause + END]) this.watch(clause);
  }

  private listFor(cell: number, operand: number, clause: number): number {
    return LIST * (2 * listOf(cell, operand) + (clause < this.firstLearnt ? 0 : 1));
  }

  /** Starts watching a clause. One with a single literal needs no watch. */
  watch(clause: number): void {
    const { arena } = this;
    if (arena[clause + END] === LITERALS + 2) return;
    const at = clause + LITERALS;
    this.addWatch(arena[at], arena[at + 1], clause, arena[at + 2], arena[at + 3]);
    this.addWatch(arena[at + 2], arena[at + 3], clause, arena[at], arena[at + 1]);
  }

  /** Visits the literals of the clauses that begin within a stretch of the arena. */
  visitLiterals(visit: (cell: number, operand: number) => void, from = 0, to = this.arenaTop): void {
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

  /** A watch list is twice a literal list, plus 1 for the learnt clauses. */
  isWatched(list: number): boolean {
    return this.lists[LIST * list + START] !== this.lists[LIST * list + STOP];
  }

  /** Visits the clauses whose watched literal became false when `cell` went from `before` to `after`. */
  propagate(list: number, cell: number, before: number, after: number): boolean {
    const { arena, lists, store } = this;
    const { cells } = store;
    let { pool } = this;
    let watch = lists[LIST * list + START];
    let stop = lists[LIST * list + STOP];
    let visits = (stop - watch) >> 3;
    let consistent = true;
    while (watch < stop) {
      const operand = pool[watch];
      const falsified = isFalseAt(cell, operand, after) && !isFalseAt(cell, operand, before);
      if (!falsified || isTrue(cells, pool[watch + 2], pool[watch + 3])) {
        watch += WATCH;
        continue;
      }
      const clause = pool[watch + 1];
      const first = clause + LITERALS;
      const other = arena[first] === cell ? first + 2 : first;
      const otherCell = arena[other];
      const otherOperand = arena[other + 1];
      visits += 3;
      if (isTrue(cells, otherCell, otherOperand)) {
        pool[watch + 2] = otherCell;
        pool[watch + 3] = otherOperand;
        watch += WATCH;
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
        if (!consistent) break;
        watch += WATCH;
        continue;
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
      this.addWatch(newCell, newOperand, clause, otherCell, otherOperand);
      pool = this.pool;
    }
    lists[LIST * list + STOP] = stop;
    this.visits += visits;
    return consistent;
  }

  /** The offset of an unwatched literal that is not false, or -1. */
  private findWatch(clause: number): number {
    const { arena } = this;
    const { cells } = this.store;
    const third = clause + LITERALS + 4;
    const end = clause + arena[clause + END];
    let at = clause + arena[clause + RESUME];
    for (let left = end - third; left > 0; left -= 2) {
      if (!isFalseAt(arena[at], arena[at + 1], cells[arena[at]])) {
        arena[clause + RESUME] = at - clause;
        this.visits += (end - third - left) >> 3;
        return at;
      }
      at = at + 2 === end ? third : at + 2;
    }
    this.visits += (end - third) >> 3;
    return -1;
  }

  private addWatch(cell: number, operand: number, clause: number, blockCell: number, blockOperand: number): void {
    const { lists } = this;
    const list = this.listFor(cell, operand, clause);
    if (lists[list + STOP] === lists[list + LIMIT]) this.moveList(list);
    const { pool } = this;
    const watch = lists[list + STOP];
    pool[watch] = operand;
    pool[watch + 1] = clause;
    pool[watch + 2] = blockCell;
    pool[watch + 3] = blockOperand;
    lists[list + STOP] = watch + WATCH;
  }

  /** Gives a full list twice the room at the end of the pool. */
  private moveList(list: number): void {
    const { lists } = this;
    const start = this.poolTop;
    const length = lists[list + STOP] - lists[list + START];
    this.poolTop += 2 * length + 2 * WATCH;
    if (this.poolTop > this.pool.length) setConstant(this, "pool", grown(this.pool, this.poolTop));
    this.pool.copyWithin(start, lists[list + START], lists[list + STOP]);
    lists[list + START] = start;
    lists[list + STOP] = start + length;
    lists[list + LIMIT] = this.poolTop;
  }
}
