import type { Operand } from "../compile/space.js";
import type { Real } from "../core/integer.js";
import type { Store } from "../engine/store.js";

/** A solution came cheaply if it took at most this many conflicts. */
const FEW_CONFLICTS = 3;

/** Asks for `x <= cut`, or if `upper`, `x > cut`, of the objective's term with this index. */
export interface Leap {
  readonly term: number;
  readonly cut: number;
  readonly upper: boolean;
}

/**
 * Keeps a search that may go in any order from improving a wide objective one unit at a time. While solutions come
 * cheaply, each is followed by a try at the better half of what the objective has left.
 */
export class Leaps {
  private conflicts = 0;
  private streak = 0;
  isDue = false;

  constructor(
    private readonly store: Store,
    private readonly costs: readonly Operand[],
    private readonly cheapSolutions: Real,
  ) {}

  onConflicts(count: number): void {
    this.conflicts += count;
  }

  onSolution(): void {
    this.streak = this.conflicts <= FEW_CONFLICTS ? this.streak + 1 : 0;
    this.conflicts = 0;
    this.isDue = this.streak >= this.cheapSolutions;
  }

  /** The leap to take now, if one is due. */
  take(): Leap | undefined {
    if (!this.isDue) return undefined;
    this.isDue = false;
    const { store, costs } = this;
    const term = costs.findIndex(({ x }) => !store.isFixed(x));
    if (term < 0) return undefined;
    const { x, sign } = costs[term];
    return { term, cut: Math.floor((store.min(x) + store.max(x)) / 2) | 0, upper: sign < 0 };
  }
}
