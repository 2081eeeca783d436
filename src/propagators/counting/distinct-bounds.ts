import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";
import { explainAtLeast, explainAtMost, maxOf, minOf, type Readable } from "../common/overlap.js";
import { HallIntervals } from "./hall-intervals.js";

// A hint is twice the variable's index, plus the side. Maxima are lowered by raising the minima of the mirror image.
const MINIMA = 0;
const MAXIMA = 1;
const signOf = (side: number): number => 1 - 2 * side;

/**
 * Bounds consistency for "the values `vars[i] + offsets[i]` all differ", at a cost that does not depend on how wide
 * the variables are. Unless it `worksAlone`, it leaves the mere removal of taken values to another propagator.
 */
export class DistinctBounds extends Propagator {
  private readonly sweeps: HallIntervals[];

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly offsets: readonly number[],
    private readonly worksAlone: boolean,
  ) {
    super(engine);
    this.sweeps = [new HallIntervals(vars.length), new HallIntervals(vars.length)];
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    return !(this.worksAlone || this.isCrowded()) || (this.raise(MINIMA) && this.raise(MAXIMA));
  }

  /** Whether some open variable is narrow enough to be in a Hall interval. */
  private isCrowded(): boolean {
    const { store, vars } = this;
    this.engine.fuel -= vars.length;
    for (const x of vars) if (!store.isFixed(x) && store.max(x) - store.min(x) < vars.length) return true;
    return false;
  }

  private raise(side: number): boolean {
    const { store, vars, offsets } = this;
    const sweep = this.beginSweep(store, side);
    for (let k = 0; k < vars.length; k++) {
      const i = sweep.byHigh[k];
      if (sweep.covers(sweep.lows[i])) {
        const hint = 2 * i + side;
        if (side === MINIMA && !store.setMin(vars[i], sweep.end + 1 - offsets[i], hint)) return false;
        if (side === MAXIMA && !store.setMax(vars[i], -1 - sweep.end - offsets[i], hint)) return false;
      }
      // An interval with no value left lies within a Hall interval, and has failed above.
      sweep.place(i);
    }
    return true;
  }

  private beginSweep(domains: Readable, side: number): HallIntervals {
    const { vars, offsets } = this;
    const sweep = this.sweeps[side];
    const sign = signOf(side);
    for (let i = 0; i < vars.length; i++) {
      sweep.lows[i] = minOf(domains, vars[i], sign, sign * offsets[i]);
      sweep.highs[i] = maxOf(domains, vars[i], sign, sign * offsets[i]);
    }
    sweep.begin();
    this.engine.fuel -= 12 * vars.length;
    return sweep;
  }

  /** Sweeps over the others as they were, until a Hall interval covers the values in question. */
  override explain(reason: Reason, hint: number): void {
    const { vars, offsets } = this;
    const side = hint & 1;
    const sign = signOf(side);
    const sweep = this.beginSweep(reason, side);
    let subject = hint >> 1;
    const last = sign * ((side === MINIMA ? reason.high : reason.low) + offsets[subject]);
    for (let k = 0; k < vars.length; k++) {
      if (sweep.byHigh[k] === subject) continue;
      // The bounds may have been tighter than the run saw them, so that the others conflict by themselves.
      if (!sweep.place(sweep.byHigh[k])) subject = NONE;
      if (subject === NONE || (sweep.covers(sweep.lows[subject]) && sweep.end >= last)) break;
    }
    for (let i = 0; i < vars.length; i++) {
      if (i !== subject && (sweep.lows[i] < sweep.start || sweep.highs[i] > sweep.end)) continue;
      explainAtLeast(reason, vars[i], sign, sign * offsets[i], sweep.start);
      if (i !== subject) explainAtMost(reason, vars[i], sign, sign * offsets[i], sweep.end);
    }
  }
}
