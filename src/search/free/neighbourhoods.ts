import type { Problem } from "../../compile/problem.js";
import type { Variable } from "../../engine/cells.js";
import type { Store } from "../../engine/store.js";
import type { Random } from "../random.js";
import { type Decision, keeping } from "./decision.js";
import type { Phases } from "./phases.js";

const FIRST_SHARE = 0.2;
const ADAPTATION = 1.08;
/** Variables are set free in runs of neighbours in the model's order: single ones, a few long runs, or one run. */
const RUN_COUNTS = [Infinity, 4, 1];

/**
 * Large-neighbourhood search: keeps most of the best solution, and sets the rest free. Each shape of neighbourhood
 * grows while it is refuted quickly, and shrinks while it is not.
 */
export class Neighbourhoods {
  private readonly store: Store;
  private readonly vars: readonly Variable[];
  /** For each shape, the share of the variables that it frees. */
  private readonly shares = RUN_COUNTS.map(() => FIRST_SHARE);
  private shape = 0;

  constructor(
    problem: Problem,
    private readonly random: Random,
  ) {
    this.store = problem.engine.store;
    const choices = problem.blocks
      .flatMap((block) => block.choices)
      .filter(({ x }) => !problem.costs.some((cost) => cost.x === x));
    const listed = choices.filter((choice) => !choice.auxiliary);
    this.vars = (listed.length > 0 ? listed : choices).map(({ x }) => x);
  }

  /** The decisions that keep the variables outside the next neighbourhood at their values. */
  next(solution: Phases): Decision[] {
    const { store, vars, random } = this;
    this.shape = random.below(RUN_COUNTS.length);
    const size = Math.ceil(this.shares[this.shape] * vars.length);
    const runs = Math.min(size, RUN_COUNTS[this.shape]);
    const isFree = new Uint8Array(vars.length);
    for (let run = 0; run < runs; run++) {
      const start = random.below(vars.length);
      for (let i = 0; i < size / runs; i++) isFree[(start + i) % vars.length] = 1;
    }
    const wishes: Decision[] = [];
    for (const x of random.shuffled(vars.filter((x, i) => isFree[i] === 0 && !store.isFixed(x)))) {
      const value = solution.valueFor(x);
      if (value > store.min(x)) wishes.push(keeping(store, x, value - 1, true));
      if (value < store.max(x)) wishes.push(keeping(store, x, value, false));
    }
    return wishes;
  }

  /** Hears how the last one went, if it gave no solution. */
  adapt(wasRefuted: boolean): void {
    const { shares, shape, vars } = this;
    const share = wasRefuted ? shares[shape] * ADAPTATION : shares[shape] / ADAPTATION;
    shares[shape] = Math.min(1, Math.max(share, 1 / (vars.length + 1)));
  }
}
