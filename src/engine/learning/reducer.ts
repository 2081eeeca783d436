import { type Real, tidy } from "../../core/integer.js";
import { CAUSE, CLAUSE, ENTRY, HINT } from "../cells.js";
import { END, GLUE, LAST_USED, RESUME, THIRD_LITERAL } from "../clauses.js";
import type { Engine } from "../engine.js";
import { IntList } from "../int-list.js";
import { DROPPED_CLAUSE } from "../journal.js";
import type { Explainer } from "./explainer.js";

/**
 * After each reduction there is room for this share of the first limit more: much while the learnt clauses take little
 * of the work, as among many variables, and little once they take more.
 */
const LONG_STEP = 1 / 2;
const SHORT_STEP = 1 / 80;
const CHEAP_SHARE = 0.35;
const MAX_CLAUSES = 50_000;
/** The most integers that the learnt clauses may take up: 64 MB. */
const MAX_ARENA = 1 << 24;
/** A clause that has just been used counts as idle for this many conflicts. */
const GRACE = 200;
const MAX_IDLE = 2 ** 19;
const MAX_GLUE = 63;

// During a reduction, a clause's RESUME holds one of these, and then where the clause is going.
const CAUSE_OF_CHANGE = -1;
const DROPPED = -2;

/**
 * Keeps the learnt clauses few, by dropping the less useful half whenever they reach a limit.
 * A clause whose LAST_USED is inverted is sheltered: it stays, and does not count, until it is next used.
 * @single
 */
export class Reducer {
  /** The clauses that are not sheltered. */
  count = 0;
  private limit: Real;
  /** The engine's work at the last reduction, and the part of it that went to learnt clauses. */
  private lastWork = 0;
  private lastLearntWork = 0;
  /** The staleness and the length of each clause that may go. */
  private readonly candidates = new IntList();

  constructor(
    private readonly engine: Engine,
    private readonly explainer: Explainer,
    private readonly firstLimit: Real,
  ) {
    this.limit = firstLimit;
  }

  get isDue(): boolean {
    const { clauses } = this.engine;
    return this.count >= this.limit || clauses.arenaTop - clauses.firstLearnt >= MAX_ARENA;
  }

  reset(): void {
    this.count = 0;
    this.limit = this.firstLimit;
  }

  /** Ends the shelter of the clauses that have it, and gives it to the others. */
  swapShelter(): void {
    const { arena, firstLearnt, arenaTop } = this.engine.clauses;
    for (let clause = firstLearnt; clause < arenaTop; clause += arena[clause + END]) arena[clause + LAST_USED] ^= ~0;
    this.recount();
  }

  recount(): void {
    const { arena, firstLearnt, arenaTop } = this.engine.clauses;
    this.count = 0;
    for (let clause = firstLearnt; clause < arenaTop; clause += arena[clause + END])
      if (arena[clause + LAST_USED] >= 0) this.count++;
  }

  /** The causes of changes from `rootTime` on stay. Clauses move, so they must be watched again. */
  reduce(rootTime: number): void {
    const { engine, firstLimit, candidates } = this;
    const { arena, firstLearnt, arenaTop } = engine.clauses;
    const { trail, top } = engine.store;
    let causes = 0;
    for (let entry = rootTime; entry < top; entry += ENTRY) {
      if (!this.hasLearntCause(entry)) continue;
      arena[trail[entry + HINT] + RESUME] = CAUSE_OF_CHANGE;
      causes++;
    }
    candidates.length = 0;
    for (let clause = firstLearnt; clause < arenaTop; clause += arena[clause + END]) {
      if (!this.mayGo(clause)) continue;
      candidates.push(this.stalenessOf(clause));
      candidates.push(arena[clause + END]);
    }
    this.keepBelow(this.cutoff(), rootTime);
    // Where very many are causes and must stay, this gap balances copying those against visiting the new ones.
    const gap = Math.max(firstLimit / 2, 8 * Math.sqrt(causes));
    this.limit = Math.max(Math.min(this.limit + this.nextStep() * firstLimit, MAX_CLAUSES), this.count + gap);
    engine.fuel -= 8 * (candidates.length + causes);
  }

  private hasLearntCause(entry: number): boolean {
    const { store, clauses } = this.engine;
    return store.trail[entry + CAUSE] === CLAUSE && store.trail[entry + HINT] >= clauses.firstLearnt;
  }

  private mayGo(clause: number): boolean {
    const { arena } = this.engine.clauses;
    return arena[clause + RESUME] !== CAUSE_OF_CHANGE && arena[clause + LAST_USED] >= 0;
  }

  /** A clause of half the glue may lie idle for four times as long. */
  private stalenessOf(clause: number): number {
    const { arena } = this.engine.clauses;
    const glue = Math.min(arena[clause + GLUE], MAX_GLUE);
    return Math.min(GRACE + this.explainer.ageOf(arena[clause + LAST_USED]), MAX_IDLE) * glue * glue;
  }

  /** The greatest staleness below which the candidates are few and short enough to keep, found a bit at a time. */
  private cutoff(): number {
    const { items, length } = this.candidates;
    let cutoff = 0;
    for (let bit = 1 << 30; bit > 0; bit >>= 1) {
      let [kept, size] = [0, 0];
      for (let at = 0; at < length; at += 2) {
        const stays = Number(items[at] < (cutoff | bit));
        kept += 2 * stays;
        size += stays * items[at + 1];
      }
      if (2 * kept <= length && size <= MAX_ARENA / 4) cutoff |= bit;
    }
    return cutoff;
  }

  /** Slides the clauses that stay up against the model's. */
  private keepBelow(cutoff: number, rootTime: number): void {
    const { clauses, store, journal } = this.engine;
    const { arena, firstLearnt, arenaTop } = clauses;
    const { trail } = store;
    clauses.arenaTop = firstLearnt;
    for (let clause = firstLearnt; clause < arenaTop; clause += arena[clause + END]) {
      const goes = this.mayGo(clause) && this.stalenessOf(clause) >= cutoff;
      arena[clause + RESUME] = goes ? DROPPED : clauses.arenaTop;
      if (!goes) clauses.arenaTop += arena[clause + END];
    }
    for (let entry = rootTime; entry < store.top; entry += ENTRY)
      if (this.hasLearntCause(entry)) trail[entry + HINT] = arena[trail[entry + HINT] + RESUME];
    for (let clause = firstLearnt, end = clause, kept = 0; clause < arenaTop; clause = end) {
      end = clause + arena[clause + END];
      const place = arena[clause + RESUME];
      arena[clause + RESUME] = THIRD_LITERAL;
      if (place !== DROPPED) {
        arena.copyWithin(place, clause, end);
        kept++;
      } else if (journal.isOn) journal.note(DROPPED_CLAUSE, kept);
    }
    this.recount();
  }

  private nextStep(): Real {
    const { work, clauses } = this.engine;
    const share = (clauses.learntWork - this.lastLearntWork) / tidy(work - this.lastWork);
    this.lastWork = work;
    this.lastLearntWork = clauses.learntWork;
    return share < CHEAP_SHARE ? LONG_STEP : SHORT_STEP;
  }
}
