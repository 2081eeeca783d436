import { lowestBit, nonZero, shiftBits, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { ON_ANY, type Subscriber } from "../../engine/propagator.js";
import type { Store } from "../../engine/store.js";
import { ENTRY_FILTERED, INDEX_FILTERED, type Lookup, LookupPropagator, RESULT_FILTERED } from "./element.js";

/** How far each entry's bits move to line up with the result's. */
export function shiftsOf(store: Store, entries: readonly Variable[], result: Variable): number[] {
  return entries.map((x) => Math.max(-32, Math.min(32, store.base(x) - store.base(result))));
}

/** Domain consistency for a lookup on small variables, a word at a time. `first` must be the index's base. */
export class SmallElement extends LookupPropagator {
  private readonly shifts: number[];

  constructor(engine: Engine, lookup: Lookup) {
    super(engine, lookup);
    this.shifts = shiftsOf(engine.store, lookup.entries, lookup.result);
  }

  override get idempotent(): boolean {
    return this.isUnaliased;
  }

  subscribe(on: Subscriber): void {
    on.wake(this.index, ON_ANY);
    on.wake(this.result, ON_ANY);
    this.entries.forEach((entry, bit) => {
      if (!this.store.isFixed(entry)) on.wake(entry, ON_ANY, { cell: this.index, operand: 1 << bit });
    });
  }

  propagate(): boolean {
    const { store, entries, shifts, index, result } = this;
    const { cells } = store;
    const wanted = cells[result];
    const reachable = cells[index];
    let viable = 0;
    let offered = 0;
    for (let rest = reachable; rest !== 0; rest = withoutLowest(rest)) {
      const bit = lowestBit(rest);
      const common = shiftBits(cells[entries[bit]], shifts[bit]) & wanted;
      offered |= common;
      viable |= nonZero(common) << bit;
    }
    if (viable !== reachable && !store.keep(index, viable, INDEX_FILTERED)) return false;
    if (offered !== wanted && !store.keep(result, offered, RESULT_FILTERED)) return false;
    if (withoutLowest(viable) !== 0) return true;
    const bit = lowestBit(viable);
    if (!store.keep(entries[bit], shiftBits(offered, 0 - shifts[bit]), ENTRY_FILTERED)) return false;
    return withoutLowest(offered) !== 0 || this.retire();
  }
}
