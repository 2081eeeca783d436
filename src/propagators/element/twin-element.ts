import { lowestBit, nonZero, shiftBits, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_ANY, type Subscriber } from "../../engine/propagator.js";
import { ENTRY_FILTERED, INDEX_FILTERED, type Lookup, LookupPropagator, RESULT_FILTERED } from "./element.js";
import { shiftsOf } from "./small-element.js";

/**
 * Two lookups on small variables with one index and one result: `entries[i] = twins[i] = result`. Apart, neither could
 * rule out a position whose two entries have no value in common. `first` must be the index's base.
 */
export class TwinElement extends LookupPropagator {
  private readonly shifts: readonly number[];
  private readonly twinShifts: readonly number[];

  constructor(
    engine: Engine,
    lookup: Lookup,
    private readonly twins: readonly Variable[],
  ) {
    super(engine, lookup);
    this.shifts = shiftsOf(engine.store, lookup.entries, lookup.result);
    this.twinShifts = shiftsOf(engine.store, twins, lookup.result);
  }

  override get idempotent(): boolean {
    return this.isUnaliased && !this.twins.includes(this.index) && !this.twins.includes(this.result);
  }

  subscribe(on: Subscriber): void {
    on.wake(this.index, ON_ANY);
    on.wake(this.result, ON_ANY);
    for (const row of [this.entries, this.twins]) {
      row.forEach((entry, bit) => {
        if (!this.store.isFixed(entry)) on.wake(entry, ON_ANY, { cell: this.index, operand: 1 << bit });
      });
    }
  }

  propagate(): boolean {
    const { store, entries, twins, shifts, twinShifts, index, result } = this;
    const { cells } = store;
    const wanted = cells[result];
    let viable = 0;
    let offered = 0;
    for (let rest = cells[index]; rest !== 0; rest = withoutLowest(rest)) {
      const bit = lowestBit(rest);
      const common =
        shiftBits(cells[entries[bit]], shifts[bit]) & shiftBits(cells[twins[bit]], twinShifts[bit]) & wanted;
      offered |= common;
      viable |= nonZero(common) << bit;
    }
    this.engine.fuel -= 2;
    if (!store.keep(index, viable, INDEX_FILTERED) || !store.keep(result, offered, RESULT_FILTERED)) return false;
    if (withoutLowest(viable) !== 0) return true;
    const bit = lowestBit(viable);
    return (
      store.keep(entries[bit], shiftBits(offered, 0 - shifts[bit]), ENTRY_FILTERED) &&
      store.keep(twins[bit], shiftBits(offered, 0 - twinShifts[bit]), ENTRY_FILTERED) &&
      (withoutLowest(offered) !== 0 || this.retire())
    );
  }

  override explain(reason: Reason, hint: number): void {
    const { store, index, result, first } = this;
    const { low, bits } = reason;
    if (hint === ENTRY_FILTERED) super.explain(reason, hint);
    else if (hint === INDEX_FILTERED) {
      const base = store.base(result);
      const values = reason.window(result, base, reason.rootTime);
      for (let rest = bits; rest !== 0; rest = withoutLowest(rest))
        reason.lacks(result, base, this.ruleOutByEntries(reason, low + lowestBit(rest) - first, base, values));
    } else {
      const reachable = reason.window(index, first);
      for (let rest = reachable; rest !== 0; rest = withoutLowest(rest))
        this.ruleOutByEntries(reason, lowestBit(rest), low, bits);
      reason.lacks(index, first, ~reachable);
    }
    this.engine.fuel -= this.entries.length;
  }

  /** Says which of the values `from + i` the two entries at a position lacked, and returns those that both had. */
  private ruleOutByEntries(reason: Reason, position: number, from: number, bits: number): number {
    const [entry, twin] = [this.entries[position], this.twins[position]];
    const possible = bits & reason.window(entry, from, reason.rootTime) & reason.window(twin, from, reason.rootTime);
    const inEntry = possible & reason.window(entry, from);
    const inBoth = inEntry & reason.window(twin, from);
    reason.lacks(entry, from, possible ^ inEntry);
    reason.lacks(twin, from, inEntry ^ inBoth);
    return inBoth;
  }
}
