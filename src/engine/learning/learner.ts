import { CAUSE, CLAUSE, ENTRY, GIVEN, HINT, isBound, NONE } from "../cells.js";
import { END, GLUE, LAST_USED } from "../clauses.js";
import type { Engine } from "../engine.js";
import { IntList } from "../int-list.js";
import { isFalseAt, isTrue } from "../literal.js";
import { Analyser } from "./analyser.js";

/** After each reduction there is room for this share of the first limit more. */
const LIMIT_STEP = 1 / 40;
const MAX_CLAUSES = 50_000;
/** The most integers that the learnt clauses may take up: 64 MB. */
const MAX_ARENA = 1 << 24;
/** Clauses that join no more levels than this are the last to go. */
const GOOD_GLUE = 3;
/** Other threads get the short clauses, and those of low glue unless they are very long. */
const SHORT = 3;
const SHARED_GLUE = 3;
const MAX_SHARED = 40;
const MAX_ARRIVALS = 256;

/** Keeps what analysis finds, within bounded memory. */
export class Learner {
  readonly analyser: Analyser;
  /** By cell, the operand of a learnt literal that holds outright but has not been made true at the root yet. */
  private readonly units = new Map<number, number>();
  /** Clauses for other threads, once one has asked, and from them. */
  private outgoing: IntList | undefined;
  private readonly arrivals: Int32Array[] = [];
  private count = 0;
  private limit: number;

  /** Clauses take all up to `rootLevel` for granted. The first reduction comes at `firstLimit` of them. */
  constructor(
    private readonly engine: Engine,
    readonly rootLevel: number,
    private readonly firstLimit: number,
  ) {
    this.analyser = new Analyser(engine);
    this.limit = firstLimit;
    engine.clauses.reserve(MAX_ARENA + MAX_ARENA / 4);
  }

  /** Analyses the current conflict. Returns false if it gives no clause. */
  analyse(): boolean {
    return this.analyser.analyse(this.rootLevel);
  }

  /**
   * Keeps a clause, and returns where; NONE for a single literal. Older clauses may move or go, so the conflict that
   * gave it must have been left.
   */
  keep(literals: IntList, glue: number): number {
    const { outgoing } = this;
    const { items, length } = literals;
    if (outgoing && (length <= 2 * SHORT || (glue <= SHARED_GLUE && length <= 2 * MAX_SHARED))) {
      outgoing.push(glue);
      outgoing.push(length);
      for (let at = 0; at < length; at++) outgoing.push(items[at]);
    }
    return this.store(literals, glue);
  }

  private store({ items, length }: IntList, glue: number): number {
    const { clauses } = this.engine;
    if (length === 2) {
      this.keepUnit(items[0], items[1]);
      return NONE;
    }
    if (this.count >= this.limit || clauses.arenaTop - clauses.firstLearnt >= MAX_ARENA) this.reduce();
    this.count++;
    const clause = clauses.add(items, length);
    clauses.arena[clause + GLUE] = glue;
    clauses.arena[clause + LAST_USED] = this.analyser.explainer.conflicts;
    clauses.watch(clause);
    return clause;
  }

  /** Keeps a clause whose literals are all false but the first, and makes that one true. */
  assert(literals: IntList, glue: number): boolean {
    const { store } = this.engine;
    const clause = this.keep(literals, glue);
    store.cause = clause === NONE ? GIVEN : CLAUSE;
    return store.enforce(literals.items[0], literals.items[1], Math.max(clause, 0));
  }

  private keepUnit(cell: number, operand: number): void {
    const known = this.units.get(cell) ?? operand;
    this.units.set(cell, isBound(cell) ? Math.min(known, operand) : known & operand);
  }

  /** The best clauses learnt since this was last called: each as its glue, its length, and its cells and operands. */
  share(): Int32Array {
    this.outgoing ??= new IntList();
    const shared = this.outgoing.items.slice(0, this.outgoing.length);
    this.outgoing.length = 0;
    return shared;
  }

  /** Takes what another engine for the same model shared, whose root holds no more than this one's. */
  receive(clauses: Int32Array): void {
    if (this.arrivals.push(clauses) > MAX_ARRIVALS) this.arrivals.shift();
  }

  get hasArrivals(): boolean {
    return this.arrivals.length > 0;
  }

  /** Keeps what is still open of each clause. Returns false if that is nothing. */
  private adopt(shared: Int32Array): boolean {
    const { cells } = this.engine.store;
    const open = new IntList();
    for (let start = 0; start < shared.length; start += 2 + shared[start + 1]) {
      let holds = false;
      open.length = 0;
      for (let at = start + 2; at < start + 2 + shared[start + 1]; at += 2) {
        holds ||= isTrue(cells, shared[at], shared[at + 1]);
        if (isFalseAt(shared[at], shared[at + 1], cells[shared[at]])) continue;
        open.push(shared[at]);
        open.push(shared[at + 1]);
      }
      if (open.length === 0) return false;
      if (!holds) this.store(open, shared[start]);
    }
    this.engine.fuel -= 2 * shared.length;
    return true;
  }

  /** Takes in what has arrived, and makes the units true for good. The engine must be at the root. */
  impose(): boolean {
    const { engine, units } = this;
    if (!this.arrivals.splice(0).every((clauses) => this.adopt(clauses))) return false;
    engine.store.cause = GIVEN;
    for (const [cell, operand] of units) if (!engine.store.enforce(cell, operand, 0)) return false;
    units.clear();
    return true;
  }

  /** Drops everything. The root must have been undone. */
  forget(): void {
    if (this.count > 0) this.keepOnly([]);
    this.units.clear();
    this.outgoing = undefined;
    this.arrivals.length = 0;
    this.limit = this.firstLimit;
  }

  /** Drops the less useful half of the clauses that are not causes on the trail. */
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
      if (!kept.has(clause)) ranked.push(clause);
    const tier = (clause: number): number => (arena[clause + GLUE] <= GOOD_GLUE ? 0 : 1);
    ranked.sort((a, b) => tier(a) - tier(b) || arena[b + LAST_USED] - arena[a + LAST_USED]);
    let room = MAX_ARENA / 2;
    for (let i = 0; i < ranked.length / 2 && room > 0; i++) {
      kept.add(ranked[i]);
      room -= arena[ranked[i] + END];
    }
    const moved = this.keepOnly([...kept].sort((a, b) => a - b));
    for (const entry of causes) trail[entry + HINT] = moved.get(trail[entry + HINT]) as number;
    // However many must stay, the next reduction waits for a fixed share more, so that all of them take linear time.
    this.limit = Math.max(Math.min(this.limit + LIMIT_STEP * firstLimit, MAX_CLAUSES), 1.5 * this.count + 1);
    engine.fuel -= 32 * ranked.length;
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
    this.count = kept.length;
    clauses.watchLearnt();
    return moved;
  }
}
