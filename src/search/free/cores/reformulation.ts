import type { Operand } from "../../../compile/space.js";
import { GIVEN, type Variable } from "../../../engine/cells.js";
import type { Store } from "../../../engine/store.js";
import { maxOf } from "../../../propagators/common/overlap.js";
import { type Decision, keeping } from "../decision.js";
import type { Amount, Penalties, Penalty } from "../penalties.js";
import { type CoreSums, MAX_TOTAL } from "./core-sums.js";

/** That a penalty is no more than `least`, as a literal to deny. */
export interface Assumption extends Decision {
  readonly penalty: Penalty;
  readonly least: number;
}

/**
 * The objective as a sum of penalties, rewritten with each core (OLL: Andres and others; for integers, Gange and others).
 * Some weight moves from the core's members to their total, which is at least 1, so the bound rises by that weight.
 */
export class Reformulation {
  /** The totals that are still to get their bounds. */
  private readonly newTotals: { x: Variable; most: number }[] = [];

  constructor(
    private readonly store: Store,
    private readonly sums: CoreSums,
    private readonly cost: Operand,
    readonly penalties: Penalties,
  ) {}

  private leastOf({ x, mask, sign }: Amount): number {
    if (mask !== 0) return Number(this.store.holds({ cell: x, operand: mask }));
    return sign > 0 ? this.store.min(x) : -this.store.max(x);
  }

  private mostOf({ x, mask, sign }: Amount): number {
    if (mask !== 0) return Number(!this.store.fails({ cell: x, operand: mask }));
    return sign > 0 ? this.store.max(x) : -this.store.min(x);
  }

  /** The rest is for the root alone. No solution that it allows costs less than this. */
  get bound(): number {
    return this.penalties.terms.reduce((sum, it) => sum + it.weight * this.leastOf(it), this.penalties.constant);
  }

  /** One for each penalty that has weight left and could still rise. */
  assumptions(): Assumption[] {
    const open = this.penalties.terms.filter((it) => it.weight > 0 && this.leastOf(it) < this.mostOf(it));
    return open.map((penalty) => {
      const { x, mask, sign } = penalty;
      const least = this.leastOf(penalty);
      const { cell, operand } =
        mask !== 0 ? { cell: x, operand: mask } : keeping(this.store, x, (sign > 0 ? least : -least - 1) | 0, sign < 0);
      return { cell, operand, penalty, least };
    });
  }

  hasFailed({ penalty, least }: Assumption): boolean {
    return this.leastOf(penalty) > least;
  }

  /** No solution keeps all of these. Returns the new total, unless there is no room for one. */
  relax(core: readonly Assumption[]): Penalty | undefined {
    const { penalties, sums } = this;
    const most = core.reduce((sum, { penalty, least }) => sum + this.mostOf(penalty) - least, 0);
    if (sums.isFull || core.reduce((sum, { least }) => sum + Math.abs(least), most) > MAX_TOTAL) return undefined;
    const weight = core.reduce((least, { penalty }) => Math.min(least, penalty.weight), Infinity);
    const offset = core.reduce((sum, { least }) => sum + least, 0) | 0;
    const total = {
      x: sums.define(
        core.map(({ penalty }) => penalty),
        offset,
      ),
      mask: 0,
      sign: 1,
      weight,
    };
    for (const { penalty } of core) penalty.weight -= weight;
    penalties.constant += weight * offset;
    penalties.terms.push(total);
    this.newTotals.push({ x: total.x, most });
    return total;
  }

  /** Raises the cost to the bound, and caps each penalty by what is left to spend. Returns false if nothing is. */
  impose(): boolean {
    const { store, newTotals } = this;
    const { x, sign, offset } = this.cost;
    store.cause = GIVEN;
    if (!newTotals.splice(0).every((it) => store.setMin(it.x, 1, 0) && store.setMax(it.x, it.most, 0))) return false;
    const { bound } = this;
    const slack = maxOf(store, x, sign, offset) - bound;
    if (slack < 0) return false;
    const caps = this.penalties.terms.map((it) => this.leastOf(it) + Math.floor(slack / it.weight));
    const cap = (it: Amount, most: number): boolean => {
      if (!(most < this.mostOf(it))) return true;
      if (it.mask !== 0) return store.enforce(it.x, ~it.mask, 0);
      return it.sign > 0 ? store.setMax(it.x, most, 0) : store.setMin(it.x, 0 - most, 0);
    };
    return cap({ x, mask: 0, sign: -sign }, offset - bound) && this.penalties.terms.every((it, i) => cap(it, caps[i]));
  }
}
