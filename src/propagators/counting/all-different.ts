import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_BOUNDS, ON_FIX, Propagator, type Subscriber } from "../../engine/propagator.js";
import { indices } from "../common/sorting.js";

const GOLDEN_RATIO = 0x9e3779b1 | 0;

/** The values `vars[i] + offsets[i]` all differ. As strong as the pairwise disequalities. */
export class AllDifferent extends Propagator {
  /** The indices of the variables, those whose values have yet to be removed first; how many is in memory. */
  private readonly order: Int32Array;
  private readonly pending: number;
  /**
   * A wide variable forgets a value removed from its middle, so its bounds must look up who holds the value that they
   * reach. If there is one, this hash table has the holders: the first of each chain Trailed: and then each next.
   */
  private readonly chainBits: number;
  private readonly firstHolders: number;
  private readonly nextHolders: Int32Array | undefined;

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly offsets: readonly number[],
  ) {
    super(engine);
    const hasWide = vars.some((x) => engine.store.isWide(x));
    this.order = indices(vars.length);
    this.pending = engine.trailed.allocate(1, vars.length);
    this.chainBits = 32 - Math.clz32(vars.length);
    this.firstHolders = engine.trailed.allocate(hasWide ? 1 << this.chainBits : 0, NONE);
    this.nextHolders = hasWide ? new Int32Array(vars.length) : undefined;
  }

  subscribe(on: Subscriber): void {
    this.vars.forEach((x, i) => {
      on.tell(x, this.store.isWide(x) ? ON_BOUNDS : ON_FIX, i);
    });
  }

  propagate(): boolean {
    return true;
  }

  override onChange(index: number): boolean {
    const { store, vars, offsets, order, nextHolders } = this;
    const x = vars[index];
    const value = store.min(x) + offsets[index];
    const wasFixed = store.isFixed(x);
    if (
      nextHolders &&
      !(this.avoid(index, value, nextHolders) && this.avoid(index, store.max(x) + offsets[index], nextHolders))
    )
      return false;
    if (!wasFixed) return true;
    const { trailed } = this.engine;
    const count = trailed.values[this.pending];
    this.engine.fuel -= count;
    let place = NONE;
    for (let k = 0; k < count; k++) {
      const i = order[k];
      if (i === index) place = k;
      else if (!store.remove(vars[i], value - offsets[i], index)) return false;
    }
    if (place === NONE) return true;
    order[place] = order[count - 1];
    order[count - 1] = index;
    trailed.set(this.pending, count - 1);
    if (!nextHolders) return true;
    nextHolders[index] = trailed.values[this.chainOf(value)];
    trailed.set(this.chainOf(value), index);
    return true;
  }

  private chainOf(value: number): number {
    return this.firstHolders + (Math.imul(value, GOLDEN_RATIO) >>> (32 - this.chainBits));
  }

  private avoid(index: number, value: number, nextHolders: Int32Array): boolean {
    const { store, vars, offsets } = this;
    let holder = this.engine.trailed.values[this.chainOf(value)];
    while (holder !== NONE && store.min(vars[holder]) + offsets[holder] !== value) holder = nextHolders[holder];
    return holder === NONE || holder === index || store.remove(vars[index], value - offsets[index], holder);
  }

  override explain(reason: Reason, holder: number): void {
    reason.bounds(this.vars[holder]);
  }
}
