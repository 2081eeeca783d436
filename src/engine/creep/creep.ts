import { AFTER, BEFORE, CAUSE, CELL, ENTRY, HINT, isBound, KIND } from "../cells.js";
import type { Reason } from "../learning/reason.js";
import { type EngineState, Propagator } from "../propagator.js";
import { Elimination, factsBehind, type Row } from "./elimination.js";
import { Facts } from "./facts.js";
import { Statement } from "./statement.js";

/** However often looking was in vain, a propagation is looked at after this many moves. */
const MAX_FIRST_PATIENCE = 2 ** 13;
/** Bounds creep only if they have moved this often on average among the moves that are looked at. */
const MIN_LAPS = 3;
/** Handling a term of an inequality costs this much fuel, and is paid for by this many moves. */
const FUEL_A_TERM = 100;
const MOVES_A_TERM = 16;
/** The terms that may be handled before any are paid for. */
const FIRST_CREDIT = 200_000;
/** What an attempt is expected to need for each moving bound, and the most that one which takes every step may use. */
const TERMS_A_BOUND = 8;
const MAX_TERMS_A_BOUND = 200;

interface Motion {
  moves: number;
  distance: number;
}

/** By cell. */
type Motions = ReadonlyMap<number, Motion>;

/**
 * Bounds can creep round a cycle, as in `x < y < x`, a step a lap across a domain a billion wide. When one propagation
 * has moved many bounds, this adds up the inequalities behind the latest moves. The sum either cannot hold, or gives the
 * bound at which the creep would end. It allocates freely, but what it does in vain stays in proportion to the moves.
 */
export class Creep extends Propagator {
  /** How many moves of bounds a propagation may make before it is looked at, unless looking has been in vain. */
  minPatience = 128;
  /** The dispatcher counts this down, and wakes the propagator at 0. */
  movesLeft = this.minPatience;
  private patience = this.minPatience;
  /** The terms that may still be handled. Only attempts that are in vain use them up. */
  private credit = FIRST_CREDIT;
  private hasPaidOff = false;
  private reenters = false;
  private readonly facts = new Facts(this.store);
  /** The facts behind each conclusion that stands; how many those are is in memory. */
  private readonly proofs: number[][] = [];
  private readonly proofCount: number;

  constructor(
    engine: EngineState,
    private readonly propagators: readonly Propagator[],
  ) {
    super(engine);
    this.proofCount = engine.trailed.allocate(1);
  }

  subscribe(): void {}

  /** Call when a propagation has ended. */
  rest(): void {
    this.patience = this.movesLeft = Math.max(this.minPatience, Math.min(this.patience, MAX_FIRST_PATIENCE));
  }

  /** @script */
  propagate(): boolean {
    if (this.movesLeft > 0) return true;
    const moves = this.latestMoves(this.patience >> 1);
    this.credit += this.patience / MOVES_A_TERM;
    this.hasPaidOff = false;
    const motions = this.movingBounds(moves);
    const isConsistent = !motions || this.look(moves, motions);
    this.patience = this.hasPaidOff
      ? Math.max(this.minPatience, this.patience >> 2)
      : Math.min(2 * this.patience, 2 ** 29);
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

  /** The bounds that moved more than once, if one looks set to go on for longer than it has and than a look takes. */
  private movingBounds(moves: readonly number[]): Motions | undefined {
    const { store } = this;
    const { trail } = store;
    const motions = new Map<number, Motion>();
    for (const entry of moves) {
      const motion = motions.get(trail[entry + CELL]) ?? { moves: 0, distance: 0 };
      if (motion.moves++ === 0) motions.set(trail[entry + CELL], motion);
      motion.distance += trail[entry + AFTER] - trail[entry + BEFORE];
    }
    if (moves.length < MIN_LAPS * motions.size) return undefined;
    let creeps = false;
    for (const [cell, motion] of motions) {
      if (motion.moves === 1) motions.delete(cell);
      else {
        const movesToCome = (motion.moves * (store.max(cell & ~KIND) - store.min(cell & ~KIND))) / motion.distance;
        creeps ||= movesToCome > Math.max(motion.moves, 2 * this.minPatience);
      }
    }
    return creeps ? motions : undefined;
  }

  private look(moves: readonly number[], motions: Motions): boolean {
    const { trail } = this.store;
    const steps = moves.filter((entry) => motions.has(trail[entry + CELL]) && trail[entry + CAUSE] >= 0);
    const attempt = (maxWork: number, follow: (elimination: Elimination) => boolean): boolean => {
      if (this.hasPaidOff || maxWork < TERMS_A_BOUND * motions.size) return true;
      const elimination = new Elimination(this.facts, motions, maxWork);
      const isConsistent = follow(elimination);
      this.engine.fuel -= FUEL_A_TERM * elimination.work;
      if (!this.hasPaidOff) this.credit -= elimination.work;
      return isConsistent;
    };
    return (
      attempt(this.credit / 2, (elimination) => this.followLast(elimination, steps, motions)) &&
      attempt(Math.min(this.credit / 2, MAX_TERMS_A_BOUND * motions.size), (elimination) =>
        this.followAll(elimination, steps, motions),
      )
    );
  }

  /** Takes the last step of each bound, which closes a cycle of any length. Short ones go first, to keep rows short. */
  private followLast(elimination: Elimination, steps: readonly number[], motions: Motions): boolean {
    const lastSteps = new Map(steps.map((entry) => [this.store.trail[entry + CELL], entry]));
    const statements = [...lastSteps.values()].flatMap((entry) => this.statementAt(entry, elimination) ?? []);
    return statements
      .sort((a, b) => a.size - b.size)
      .every((statement) => this.apply(elimination, elimination.add(statement), motions));
  }

  /**
   * Takes every step in turn, for a cycle that gains by rounding, or passes a bound twice. What rounding shows depends
   * on where the cycle is entered, so at every other look one that shows nothing is entered afresh where it closed.
   */
  private followAll(elimination: Elimination, steps: readonly number[], motions: Motions): boolean {
    this.reenters = !this.reenters;
    return steps.every((entry) => {
      const statement = this.statementAt(entry, elimination);
      const row = statement && elimination.add(statement);
      if (row || !statement || !this.reenters) return this.apply(elimination, row, motions);
      elimination.forget();
      return this.apply(elimination, elimination.add(statement), motions);
    });
  }

  private statementAt(entry: number, elimination: Elimination): Statement | undefined {
    if (elimination.work > elimination.maxWork) return undefined;
    const { trail } = this.store;
    const hint = trail[entry + HINT];
    const propagator = this.propagators[trail[entry + CAUSE]];
    const statement = new Statement(trail[entry + CELL], this.facts, propagator, hint < 0 ? ~hint : hint);
    elimination.work += 1 + statement.size;
    return statement.isUsable ? statement : undefined;
  }

  /** Acts on a row that shows a conflict, or where a cycle ends. */
  private apply(elimination: Elimination, row: Row | undefined, motions: Motions): boolean {
    if (!row || (!row.isCircular && row.cases.length > 0)) return true;
    const { store } = this;
    const { cell, subject, rises } = row.statement;
    const { bound, cited } = elimination.boundOf(row);
    const gain = rises ? bound - store.min(subject) : store.max(subject) - bound;
    if (gain <= 0) return true;
    this.hasPaidOff ||= gain > (motions.get(cell) as Motion).distance;
    const hint = this.record(factsBehind(row).concat([...cited]));
    if (row.cases.length === 0) return store.fail(hint);
    return rises ? store.setMin(subject, bound | 0, hint) : store.setMax(subject, bound | 0, hint);
  }

  private record(facts: number[]): number {
    const { trailed } = this.engine;
    const hint = trailed.values[this.proofCount];
    this.proofs.length = hint;
    trailed.set(this.proofCount, this.proofs.push(facts));
    this.engine.fuel -= facts.length;
    return hint;
  }

  /** @script */
  override explain(reason: Reason, hint: number): void {
    for (const item of this.proofs[hint]) reason.literals.push(item);
  }
}
