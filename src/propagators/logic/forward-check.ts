import { lowestBit, withoutLowest } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { COSTLY, ON_BOUNDS, ON_FIX, Propagator, type Subscriber } from "../../engine/propagator.js";

/** Enforces any test of distinct variables, by trying the values of the last one that is not fixed. */
export class ForwardCheck extends Propagator {
  private readonly values: Int32Array;

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
    private readonly accepts: (values: Int32Array) => boolean,
  ) {
    super(engine);
    this.values = new Int32Array(vars.length);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, this.store.isWide(x) ? ON_BOUNDS : ON_FIX);
  }

  propagate(): boolean {
    const { store, vars, values } = this;
    let open = NONE;
    for (let i = 0; i < vars.length; i++) {
      values[i] = store.min(vars[i]);
      if (store.isFixed(vars[i])) continue;
      if (open !== NONE) return true;
      open = i;
    }
    if (open === NONE) return this.accepts(values) ? this.retire() : store.fail(0);
    const x = vars[open];
    // A wide variable is tried at its ends only. If they move, this runs again.
    if (store.isWide(x)) return this.check(open, store.min(x), 1) && this.check(open, store.max(x), 1);
    for (let from = store.min(x), last = store.max(x); from <= last; from = store.nextWindow(x, from)) {
      if (!this.check(open, from, store.window(x, from))) return false;
    }
    return this.retire();
  }

  private check(open: number, from: number, bits: number): boolean {
    let doomed = 0;
    for (let rest = bits; rest !== 0; rest = withoutLowest(rest)) {
      this.values[open] = from + lowestBit(rest);
      this.engine.fuel -= 30 + this.vars.length;
      if (!this.accepts(this.values)) doomed |= 1 << lowestBit(rest);
    }
    return this.store.removeWindow(this.vars[open], from, doomed, 0);
  }
}
