import { type Domain, highest, lowest, MAX_VALUE } from "../../core/domain.js";
import { InputError } from "../../core/errors.js";
import { grouped } from "../../core/limits.js";
import { positionAt } from "../../core/position.js";
import { quoted } from "../../core/printable.js";
import type { Reference } from "../../ir/records.js";
import type { Origin } from "../origin.js";
import { atLeast, atMost, truth } from "./calls.js";
import { type Interval, type Intervals, intervalOf, RULES, type Rule } from "./intervals.js";
import type { Scope } from "./scope.js";
import type { Value } from "./values.js";

/** The variable to optimise. With a `sign` of 1 its high values are the worse ones, and with -1 its low values. */
export interface Goal {
  readonly reference: string;
  readonly sign: number;
}

const LIMIT = BigInt(MAX_VALUE);
/** Where MiniZinc's own integers end. */
const NO_BOUND = 2 ** 63;
/** Bounds can creep round a cycle, so narrowing ends after this many sweeps, or if that is more, this many looks. */
const MAX_SWEEPS = 16;
const MAX_LOOKS = 200_000;
/** An objective is cut off at the end of the range. For the sake of its parts, that may be halved down to this. */
const LEAST_CUT = 2 ** 20;

/**
 * The variables whose bounds pass 32 bits, as MiniZinc works them out for products and sums. They are declared with
 * what lies within our range, and once the constraints are known, this proves that no solution was lost by that.
 */
export class WideVariables implements Intervals {
  private readonly declared = new Map<string, Origin>();
  private readonly bounds = new Map<Reference, Interval>();
  private readonly constraints: { readonly rule: Rule; readonly args: readonly Value[] }[] = [];
  private isRefuted = false;
  private changes = 0;
  private looks = 0;

  constructor(private readonly scope: Scope) {}

  /**
   * Notes a domain that passes our range. One that only does so by having no bound is kept within it on trust, with a
   * warning. But the proof for the others may not lean on that.
   */
  declare(reference: string, stated: Domain, start: number): void {
    const ends = [lowest(stated), highest(stated)];
    const [low, high] = ends.map((end) => (Number.isFinite(end) ? end : Math.sign(end) * NO_BOUND));
    this.bounds.set(reference, intervalOf(low, high));
    if (ends.some((end) => Number.isFinite(end) && Math.abs(end) > MAX_VALUE))
      this.declared.set(reference, this.scope.scanner.origin(start));
  }

  /** Notes a constraint that holds in every solution. A model with no wide variable keeps none. */
  note(predicate: string, args: readonly Value[]): void {
    const rule = this.declared.size > 0 && RULES.get(predicate);
    if (rule) this.constraints.push({ rule, args });
  }

  of(x: Reference): Interval {
    this.looks++;
    const domain = this.scope.domainOf(x);
    return this.bounds.get(x) ?? intervalOf(lowest(domain), highest(domain));
  }

  narrow(x: Reference, limits: Partial<Interval>): void {
    const old = this.of(x);
    const low = limits.low !== undefined && limits.low > old.low ? limits.low : old.low;
    const high = limits.high !== undefined && limits.high < old.high ? limits.high : old.high;
    if (low > high) this.isRefuted = true;
    else if (low !== old.low || high !== old.high) {
      this.bounds.set(x, { low, high });
      this.changes++;
    }
  }

  /**
   * Refuses the model unless all its solutions lie within our range, or all up to some value of the objective do.
   * Returns that value, if one was needed. Then only a solver that `mayCut` is right about the model.
   */
  settle(goal: Goal | undefined, mayCut: boolean): number | undefined {
    const culprit = this.findMisfit();
    if (this.isRefuted) this.scope.require(truth(false));
    if (culprit === undefined || this.isRefuted) return undefined;
    const { low, high } = this.of(culprit);
    const cut = goal && this.findCut(goal);
    if (goal && cut !== undefined && mayCut) {
      this.scope.require((goal.sign > 0 ? atMost : atLeast)(goal.reference, cut));
      return cut;
    }
    const advice =
      cut === undefined
        ? "give tighter bounds to it, or to the variables that it is worked out from, or count in larger units"
        : "bound the objective, or use fzn-minion, which can leave out its worst values";
    const reach = (high > LIMIT ? high : low).toLocaleString("en-US");
    const { stretch, start } = this.declared.get(culprit) as Origin;
    throw new InputError(
      `${quoted(culprit)} may reach ${reach}, which is too large: the limit is ${grouped(MAX_VALUE)}; ${advice}`,
      positionAt(stretch, start),
    );
  }

  private findCut({ reference, sign }: Goal): number | undefined {
    for (let size = MAX_VALUE; size >= LEAST_CUT && !this.isRefuted; size >>= 1) {
      this.narrow(reference, sign > 0 ? { high: BigInt(size) } : { low: BigInt(-size) });
      if (this.findMisfit() === undefined && !this.isRefuted) return sign * size;
    }
    return undefined;
  }

  /** Narrows for as long as that may help, and gives a variable that still does not fit. */
  private findMisfit(): string | undefined {
    const isMisfit = (x: string): boolean => this.of(x).low < -LIMIT || this.of(x).high > LIMIT;
    this.looks = 0;
    for (let sweeps = 0, before = -1; ; sweeps++) {
      const misfit = [...this.declared.keys()].find(isMisfit);
      const isSpent = sweeps >= MAX_SWEEPS && this.looks > MAX_LOOKS;
      if (misfit === undefined || this.isRefuted || before === this.changes || isSpent) return misfit;
      before = this.changes;
      // Back and forth, so that bounds pass along a chain of definitions in either direction.
      for (const { rule, args } of this.constraints.reverse()) rule(args, this);
    }
  }
}
