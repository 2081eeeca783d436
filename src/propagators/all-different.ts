import { NONE, type Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { ON_BOUNDS, ON_FIX, Propagator, type Subscriber } from "../engine/propagator.js";

/** The values `vars[i] + offsets[i]` all differ. As strong as the pairwise disequalities. */
export class AllDifferent extends Propagator {
  /**
   * A wide variable forgets a value removed from its middle, so its bounds must look up who holds the value that they
   * reach. An entry is checked before it is believed, so backtracking need not remove it.
   */
  private readonly holders: Map<number, number> | undefined;
  /** The indices of the variables, those whose values have yet to be removed first; how many is in memory. */
  private readonly order: number[];
  private readonly pending: number;

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly offsets: readonly number[],
  ) {
    super(engine);
    this.order = [...vars.keys()];
    this.pending = engine.memory.allocate(1, vars.length);
    this.holders = vars.some((x) => engine.store.isWide(x)) ? new Map() : undefined;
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
    const { store, vars, offsets, order, holders } = this;
    const x = vars[index];
    const value = store.min(x) + offsets[index];
    const wasFixed = store.isFixed(x);
    if (holders !== undefined && !(this.avoid(index, value) && this.avoid(index, store.max(x) + offsets[index])))
      return false;
    if (!wasFixed) return true;
    const { memory } = this.engine;
    const count = memory.values[this.pending];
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
    memory.set(this.pending, count - 1);
    if (holders !== undefined) this.record(holders, value, index);
    return true;
  }

  private avoid(index: number, value: number): boolean {
    const holder = this.holders?.get(value);
    if (holder === undefined || holder === index || !this.isHolder(holder, value)) return true;
    return this.store.remove(this.vars[index], value - this.offsets[index], holder);
  }

  private record(holders: Map<number, number>, value: number, index: number): void {
    holders.set(value, index);
    if (holders.size <= 4 * this.vars.length) return;
    for (const [held, holder] of holders) if (!this.isHolder(holder, held)) holders.delete(held);
  }

  private isHolder(index: number, value: number): boolean {
    return this.store.isFixed(this.vars[index]) && this.store.min(this.vars[index]) + this.offsets[index] === value;
  }

  override explain(reason: Reason, holder: number): void {
    reason.bounds(this.vars[holder]);
  }
}
