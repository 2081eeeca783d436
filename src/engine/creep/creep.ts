import { AFTER, BEFORE, CAUSE, CELL, ENTRY, HINT, isBound, KIND } from "../cells.js";
import type { Reason } from "../learning/reason.js";
import { type Host, Propagator } from "../propagator.js";
import { Elimination, type Row } from "./elimination.js";

/** However often looking was in vain, a propagation is looked at after this many moves. */
const MAX_FIRST_PATIENCE = 2 ** 13;
/** A bound creeps only if it has moved this often among the moves that are looked at. */
const MIN_LAPS = 3;
/** A term of an inequality costs about as much as this many moves, or this much fuel. */
const MOVES_A_TERM = 2;
const FUEL_A_TERM = 40;
/** The terms that any look may handle. */
const FREE_TERMS = 500;

interface Motion {
  moves: number;
  distance: number;
}

/**
 * Bounds can creep round a cycle, as in `x < y < x`, a step a lap across a domain a billion wide. When one propagation
 * has moved many bounds, this adds up the inequalities behind the latest moves. The sum either cannot hold, or gives the
 * bound at which the creep would end. It alone among the propagators allocates freely, and it runs so seldom that it
 * costs at most about as much as the moves did.
 */
export class Creep extends Propagator {
  /** How many moves of bounds a propagation may make before it is looked at, unless looking has been in vain. */
  minPatience = 128;
  /** The dispatcher counts this down, and wakes the propagator at 0. */
  movesLeft = this.minPatience;
  private patience = this.minPatience;
  private reenters = false;
  /** The facts behind each conclusion that stands; how many those are is in memory. */
  private readonly proofs: number[][] = [];
  private readonly proofCount: number;

  constructor(
    engine: Host,
    private readonly propagators: readonly Propagator[],
  ) {
    super(engine);
    this.proofCount = engine.memory.allocate(1);
  }

  subscribe(): void {}

  /** Call when a propagation has ended. */
  rest(): void {
    this.patience = this.movesLeft = Math.max(this.minPatience, Math.min(this.patience, MAX_FIRST_PATIENCE));
  }

  propagate(): boolean {
    if (this.movesLeft > 0) return true;
    const moves = this.latestMoves(this.patience >> 1);
    this.patience = Math.min(2 * this.patience, 2 ** 29);
    const isConsistent = this.follow(moves);
    this.movesLeft = this.patience;
    return isConsistent;
  }

  /** The last so many entries of the trail that moved a bound, oldest first. */
  private latestMoves(count: number): number[] {
    const { trail, top } = this.store;
    const moves: number[] = [];
    for (let entry = top - ENTRY; entry >= 0 && moves.length < count; entry -= ENTRY) {
      if (isBound(trail[entry + CELL])) moves.push(entry);
    }
    this.engine.fuel -= 4 * moves.length;
    return moves.reverse();
  }

  /** The bounds that moved more than once, if any of them looks set to go on for longer than it has. */
  private movingBounds(moves: readonly number[]): Map<number, Motion> | undefined {
    const { store } = this;
    const { trail } = store;
    const motions = new Map<number, Motion>();
    for (const entry of moves) {
      const motion = motions.get(trail[entry + CELL]) ?? { moves: 0, distance: 0 };
      if (motion.moves++ === 0) motions.set(trail[entry + CELL], motion);
      motion.distance += trail[entry + AFTER] - trail[entry + BEFORE];
    }
    let creeps = false;
    for (const [cell, motion] of motions) {
      if (motion.moves === 1) motions.delete(cell);
      creeps ||= motion.moves >= MIN_LAPS && store.max(cell & ~KIND) - store.min(cell & ~KIND) > motion.distance;
    }
    return creeps ? motions : undefined;
  }

  private follow(moves: readonly number[]): boolean {
    const { store } = this;
    const motions = this.movingBounds(moves);
    if (!motions) return true;
    const maxWork = FREE_TERMS + moves.length / MOVES_A_TERM;
    const elimination = new Elimination(store, motions, this.reenters, maxWork);
    this.reenters = !this.reenters;
    let isConsistent = true;
    for (let i = 0; isConsistent && i < moves.length && elimination.work < maxWork; i++) {
      const cell = store.trail[moves[i] + CELL];
      const cause = store.trail[moves[i] + CAUSE];
      const hint = store.trail[moves[i] + HINT];
      const motion = motions.get(cell);
      if (!motion || cause < 0) continue;
      const row = elimination.take(cell, this.propagators[cause], hint < 0 ? ~hint : hint);
      if (row && (row.isCircular || row.cases.length === 0)) isConsistent = this.apply(elimination, row, motion);
    }
    this.engine.fuel -= FUEL_A_TERM * elimination.work;
    return isConsistent;
  }

  private apply(elimination: Elimination, row: Row, { distance }: Motion): boolean {
    const { store } = this;
    const { subject, rises } = elimination;
    const { bound, facts } = elimination.conclude(row);
    const gain = rises ? bound - store.min(subject) : store.max(subject) - bound;
    if (gain <= 0) return true;
    if (gain > distance) this.patience = Math.max(this.minPatience, this.patience >> 3);
    const hint = this.record(facts());
    if (row.cases.length === 0) return store.fail(hint);
    return rises ? store.setMin(subject, bound | 0, hint) : store.setMax(subject, bound | 0, hint);
  }

  private record(facts: number[]): number {
    const { memory } = this.engine;
    const hint = memory.values[this.proofCount];
    this.proofs.length = hint;
    memory.set(this.proofCount, this.proofs.push(facts));
    this.engine.fuel -= facts.length;
    return hint;
  }

  override explain(reason: Reason, hint: number): void {
    for (const item of this.proofs[hint]) reason.literals.push(item);
  }
}
