import type { Int } from "../../core/integer.js";
import { highestBit, lowestBit } from "../bits.js";
import {
  BEFORE,
  baseOf,
  CAUSE,
  CELL,
  GIVEN,
  HINT,
  IMPLICATION,
  IN_STEP,
  isBound,
  KIND,
  LOWER,
  ownerOf,
  UPPER,
} from "../cells.js";
import { END, LAST_USED, LITERALS } from "../clauses.js";
import type { Engine } from "../engine.js";
import { History } from "./history.js";
import { Reason } from "./reason.js";

/** Stamps are kept in 32 bits, beside a sign, so they come round again after this many conflicts. */
const STAMPS = 2 ** 30;

/** Finds out why a change was made or a conflict arose, and appends the facts to `reason.literals`. @single */
export class Explainer {
  readonly history: History;
  readonly reason: Reason;
  /** The number of this conflict, which is put on each clause that serves as a reason. It is never 0. */
  stamp: Int = 1;

  constructor(private readonly engine: Engine) {
    this.history = new History(engine);
    this.reason = new Reason(engine.store, this.history);
  }

  beginConflict(): void {
    this.stamp = (this.stamp & (STAMPS - 1)) + 1;
    this.history.update();
  }

  /** How many conflicts ago a stamp was given. One that has come round looks new, which costs only a little time. */
  ageOf(stamp: Int): Int {
    return (this.stamp - stamp) & (STAMPS - 1);
  }

  /** Explains the part of a trail entry that falsifies the literal with this operand. Decisions have no reason. */
  explainEntry(entry: number, operand: number): void {
    const { reason, engine } = this;
    const { trail, cells } = engine.store;
    const cause = trail[entry + CAUSE];
    const hint = trail[entry + HINT];
    if (cause <= IMPLICATION) {
      this.explainByClause(cause, hint, false);
      return;
    }
    const cell = trail[entry + CELL];
    const x = ownerOf(cells, cell);
    reason.time = entry;
    if (cause === IN_STEP) this.explainStep(cell, operand, trail[entry + BEFORE], hint);
    if (cause < 0) return;
    if (!isBound(cell)) reason.aboutBits(x, baseOf(cells, cell), operand);
    else {
      const value = (cell & KIND) === LOWER ? operand - 1 : ~operand + 1;
      reason.aboutBits(x, value, 1);
      if (hint < 0) reason.falsified(cell, trail[entry + BEFORE]);
    }
    engine.propagators[cause].explain(reason, hint < 0 ? ~hint : hint);
  }

  /** Gives facts that hold now and cannot all hold in a solution. */
  explainConflict(): void {
    const { reason, engine } = this;
    const { store } = engine;
    const { hint } = store.failure;
    reason.time = store.top;
    if (store.cause <= IMPLICATION) {
      this.explainByClause(store.cause, hint, true);
      return;
    }
    reason.aboutFailure(store.failure);
    if (store.cause !== GIVEN) engine.propagators[store.cause].explain(reason, hint < 0 ? ~hint : hint);
  }

  /** The literals of a clause, except, unless it is `violated`, the one that it made true. */
  private explainByClause(cause: number, hint: number, violated: boolean): void {
    const { reason, engine } = this;
    if (cause === IMPLICATION) {
      const { items } = engine.implications;
      reason.falsified(items[hint + 3], items[hint]);
      if (violated) reason.falsified(items[hint + 1], items[hint + 2]);
      return;
    }
    const { arena } = engine.clauses;
    arena[hint + LAST_USED] = this.stamp;
    const end = hint + arena[hint + END];
    for (let at = hint + LITERALS + (violated ? 0 : 2); at < end; at += 2) reason.falsified(arena[at], arena[at + 1]);
  }

  /** A word was cleared by the bound `hint`, or a bound moved on from `before` over holes. */
  private explainStep(cell: number, operand: number, before: number, hint: number): void {
    const { reason } = this;
    const { cells } = this.engine.store;
    const x = ownerOf(cells, cell);
    if (!isBound(cell)) {
      if (hint === UPPER) reason.atMost(x, baseOf(cells, cell) + lowestBit(operand) - 1);
      else reason.atLeast(x, baseOf(cells, cell) + highestBit(operand) + 1);
      return;
    }
    reason.falsified(cell, before);
    const low = (cell & KIND) === LOWER ? before : ~operand + 1;
    const high = (cell & KIND) === LOWER ? operand - 1 : ~before;
    reason.lacksRange(x, low, high);
  }
}
