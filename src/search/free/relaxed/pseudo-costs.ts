import type { NodeSolver } from "../../../relaxation/node-solver.js";

/** A branch is tried out in the simplex until it has been measured this often. */
const RELIABLE = 2;
const MAX_TRIALS = 8;
const PIVOTS_A_TRIAL = 20;

/** A column, and whether it goes up. */
export type Branch = [number, boolean];

/** How much the relaxation's bound has risen for each unit that a branch moved a column (Achterberg, Koch and Martin). */
export class PseudoCosts {
  /** By twice the column, plus 1 for upwards. The last pair is for all columns together. */
  private readonly totals: Float64Array;
  private readonly counts: Float64Array;
  private last: { side: number; distance: number; objective: number; level: number } | undefined;
  /** At the present node. */
  private objective = 0;

  constructor(readonly solver: NodeSolver) {
    this.totals = new Float64Array(2 * solver.values.length + 2);
    this.counts = new Float64Array(this.totals.length);
  }

  /** Call at each solved node. */
  learn(level: number): void {
    const { last } = this;
    this.objective = this.solver.simplex.objective;
    if (last && level > last.level) this.record(last.side, (this.objective - last.objective) / last.distance);
    this.last = undefined;
  }

  noteBranch(column: number, isUp: boolean, level: number): void {
    this.last = {
      side: 2 * column + Number(isUp),
      distance: this.distanceOf(column, isUp),
      objective: this.objective,
      level,
    };
  }

  private record(side: number, gain: number): void {
    for (const at of [side, this.totals.length - 2 + (side & 1)]) {
      this.totals[at] += Math.max(0, gain);
      this.counts[at]++;
    }
  }

  private distanceOf(column: number, isUp: boolean): number {
    const value = this.solver.values[column];
    return isUp ? Math.ceil(value) - value : value - Math.floor(value);
  }

  private gainOf(column: number, isUp: boolean): number {
    const side = 2 * column + Number(isUp);
    const at = this.counts[side] > 0 ? side : this.totals.length - 2 + (side & 1);
    return Math.max(
      1e-6,
      this.distanceOf(column, isUp) * (this.counts[at] > 0 ? this.totals[at] / this.counts[at] : 1),
    );
  }

  private scoreOf(column: number): number {
    return this.gainOf(column, false) * this.gainOf(column, true);
  }

  /** The column whose two branches together gain most, towards the one that gains less. */
  strongest(columns: readonly number[]): Branch {
    const ranked = columns.map((column) => ({ column, score: this.scoreOf(column) })).sort((a, b) => b.score - a.score);
    for (const it of ranked.length > 1 ? ranked.slice(0, MAX_TRIALS) : []) {
      for (const isUp of [false, true])
        if (this.counts[2 * it.column + Number(isUp)] < RELIABLE) this.tryOut(it.column, isUp);
      it.score = this.scoreOf(it.column);
    }
    const { column } = ranked.slice(0, MAX_TRIALS).reduce((a, b) => (b.score > a.score ? b : a));
    return [column, this.gainOf(column, true) <= this.gainOf(column, false)];
  }

  private tryOut(column: number, isUp: boolean): void {
    const { simplex, now, values, cutOff } = this.solver;
    const [low, high] = [now.low[column], now.high[column]];
    simplex.setBounds(column, isUp ? Math.ceil(values[column]) : low, isUp ? high : Math.floor(values[column]));
    const status = simplex.solve(Infinity, cutOff, PIVOTS_A_TRIAL);
    const gain = simplex.objective - this.objective;
    const usual = this.gainOf(column, isUp);
    this.record(
      2 * column + Number(isUp),
      (status === "infeasible" ? 2 * Math.max(gain, usual) : gain) / this.distanceOf(column, isUp),
    );
    simplex.setBounds(column, low, high);
  }
}
