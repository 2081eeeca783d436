import { CAUSE, ENTRY, HINT, LEARNT, NONE } from "../cells.js";
import { END, GLUE, LAST_USED, LITERALS } from "../clauses.js";
import type { Engine } from "../engine.js";
import { Analyser } from "./analyser.js";

const FIRST_LIMIT = 2000;
const LIMIT_STEP = 100;
const MAX_CLAUSES = 50_000;
/** The most integers that the learnt clauses may take up: 64 MB. */
const MAX_ARENA = 1 << 24;
/** Clauses that join no more levels than this are the last to go. */
const GOOD_GLUE = 3;

/** Keeps the clauses that analysis finds, within bounded memory. */
export class Learner {
  readonly analyser: Analyser;
  private limit = FIRST_LIMIT;

  constructor(private readonly engine: Engine) {
    this.analyser = new Analyser(engine);
  }

  /** Learns from the current conflict, and returns the clause or NONE. The analyser has its levels. */
  learn(rootLevel: number): number {
    const { analyser } = this;
    const { learnt } = this.engine;
    if (!analyser.analyse(rootLevel)) return NONE;
    if (learnt.count >= this.limit || learnt.arenaTop >= MAX_ARENA) this.reduce();
    const clause = learnt.add(analyser.clause.items, analyser.clause.length);
    learnt.arena[clause + GLUE] = analyser.glue;
    learnt.arena[clause + LAST_USED] = analyser.explainer.conflicts;
    learnt.watch(clause);
    return clause;
  }

  /** Makes a new clause's first literal true. The levels up to its assertion level must still stand. */
  assert(clause: number): boolean {
    const { store, learnt } = this.engine;
    store.cause = LEARNT;
    return store.enforce(learnt.arena[clause + LITERALS], learnt.arena[clause + LITERALS + 1], clause);
  }

  /** Drops every clause. None may be the cause of a change that is still on the trail. */
  forget(): void {
    const { learnt } = this.engine;
    if (learnt.count > 0) this.keepOnly([]);
    this.limit = FIRST_LIMIT;
  }

  /** Drops the less useful half of the clauses, except those that are causes on the trail. */
  private reduce(): void {
    const { store, learnt } = this.engine;
    const { trail } = store;
    const { arena } = learnt;
    const causes: number[] = [];
    for (let entry = 0; entry < store.top; entry += ENTRY) if (trail[entry + CAUSE] === LEARNT) causes.push(entry);
    const kept = new Set(causes.map((entry) => trail[entry + HINT]));
    const clauses: number[] = [];
    for (let clause = 0; clause < learnt.arenaTop; clause += arena[clause + END]) clauses.push(clause);
    const tier = (clause: number): number => (arena[clause + GLUE] <= GOOD_GLUE ? 0 : 1);
    clauses.sort((a, b) => tier(a) - tier(b) || arena[b + LAST_USED] - arena[a + LAST_USED]);
    let room = MAX_ARENA / 2;
    for (let i = 0; i < clauses.length / 2 && room > 0; i++) {
      kept.add(clauses[i]);
      room -= arena[clauses[i] + END];
    }
    const moved = this.keepOnly([...kept].sort((a, b) => a - b));
    for (const entry of causes) trail[entry + HINT] = moved.get(trail[entry + HINT]) as number;
    this.limit = Math.max(Math.min(this.limit + LIMIT_STEP, MAX_CLAUSES), learnt.count + FIRST_LIMIT / 2);
    this.engine.fuel -= 32 * clauses.length;
  }

  /** Slides clauses, given in ascending order, to the front of the arena, and tells where each went. */
  private keepOnly(clauses: readonly number[]): Map<number, number> {
    const { learnt } = this.engine;
    const { arena } = learnt;
    const moved = new Map<number, number>();
    learnt.arenaTop = 0;
    for (const clause of clauses) {
      const length = arena[clause + END];
      moved.set(clause, learnt.arenaTop);
      arena.copyWithin(learnt.arenaTop, clause, clause + length);
      learnt.arenaTop += length;
    }
    learnt.count = clauses.length;
    learnt.watchAll();
    return moved;
  }
}
