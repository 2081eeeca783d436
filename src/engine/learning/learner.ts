import { CAUSE, CLAUSE, ENTRY, HINT, NONE } from "../cells.js";
import { END, GLUE, LAST_USED, LITERALS } from "../clauses.js";
import type { Engine } from "../engine.js";
import { Analyser } from "./analyser.js";

const FIRST_LIMIT = 4000;
const LIMIT_STEP = 100;
const MAX_CLAUSES = 50_000;
/** The most integers that the learnt clauses may take up: 64 MB. */
const MAX_ARENA = 1 << 24;
/** Clauses that join no more levels than this are the last to go. */
const GOOD_GLUE = 3;

/** Keeps the clauses that analysis finds, within bounded memory. */
export class Learner {
  readonly analyser: Analyser;
  private count = 0;
  private limit = FIRST_LIMIT;

  constructor(private readonly engine: Engine) {
    this.analyser = new Analyser(engine);
    engine.clauses.reserve(MAX_ARENA + MAX_ARENA / 4);
  }

  /**
   * Learns from the current conflict, and returns the clause or NONE. The analyser has its levels.
   * A conflict at `baseLevel` ends the search, so nothing is kept from it.
   */
  learn(rootLevel: number, baseLevel: number): number {
    const { analyser } = this;
    const { clauses } = this.engine;
    if (!analyser.analyse(rootLevel) || analyser.conflictLevel <= baseLevel) return NONE;
    if (this.count >= this.limit || clauses.arenaTop - clauses.firstLearnt >= MAX_ARENA) this.reduce();
    this.count++;
    const clause = clauses.add(analyser.clause.items, analyser.clause.length);
    clauses.arena[clause + GLUE] = analyser.glue;
    clauses.arena[clause + LAST_USED] = analyser.explainer.conflicts;
    clauses.watch(clause);
    return clause;
  }

  /** Makes a new clause's first literal true. The levels up to its assertion level must still stand. */
  assert(clause: number): boolean {
    const { store, clauses } = this.engine;
    store.cause = CLAUSE;
    return store.enforce(clauses.arena[clause + LITERALS], clauses.arena[clause + LITERALS + 1], clause);
  }

  /** Drops every clause. None may be the cause of a change that is still on the trail. */
  forget(): void {
    if (this.count > 0) this.keepOnly([]);
    this.limit = FIRST_LIMIT;
  }

  /** Drops the less useful half of the clauses, except those that are causes on the trail. */
  private reduce(): void {
    const { store, clauses } = this.engine;
    const { trail } = store;
    const { arena } = clauses;
    const causes: number[] = [];
    for (let entry = 0; entry < store.top; entry += ENTRY)
      if (trail[entry + CAUSE] === CLAUSE && trail[entry + HINT] >= clauses.firstLearnt) causes.push(entry);
    const kept = new Set(causes.map((entry) => trail[entry + HINT]));
    const ranked: number[] = [];
    for (let clause = clauses.firstLearnt; clause < clauses.arenaTop; clause += arena[clause + END])
      ranked.push(clause);
    const tier = (clause: number): number => (arena[clause + GLUE] <= GOOD_GLUE ? 0 : 1);
    ranked.sort((a, b) => tier(a) - tier(b) || arena[b + LAST_USED] - arena[a + LAST_USED]);
    let room = MAX_ARENA / 2;
    for (let i = 0; i < ranked.length / 2 && room > 0; i++) {
      kept.add(ranked[i]);
      room -= arena[ranked[i] + END];
    }
    const moved = this.keepOnly([...kept].sort((a, b) => a - b));
    for (const entry of causes) trail[entry + HINT] = moved.get(trail[entry + HINT]) as number;
    this.limit = Math.max(Math.min(this.limit + LIMIT_STEP, MAX_CLAUSES), this.count + FIRST_LIMIT / 2);
    this.engine.fuel -= 32 * ranked.length;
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
