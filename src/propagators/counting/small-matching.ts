import type { Int } from "../../core/integer.js";
import { lowestBit, nonZero, onlyLowest, withoutLowest } from "../../engine/bits.js";
import { NONE } from "../../engine/cells.js";
import { Matching } from "./matching.js";

/** `Matching` for at most 32 values, where a set of them is one word and a component is two closures. */
export class SmallMatching extends Matching {
  /** By value, the domain of the variable that is matched to it. */
  private readonly edges = new Int32Array(32);

  override propagate(): boolean {
    const { store, vars, offsets, domains, matchOf, order, edges } = this;
    const { trailed } = this.engine;
    const count = trailed.values[this.inPlay];
    let broken = 0;
    for (let k = 0; k < count; k++) {
      const i = order[k];
      const domain = store.window(vars[i], 0 - offsets[i]);
      domains[i] = domain;
      broken |= (matchOf[i] >>> 31) | (~(domain >>> matchOf[i]) & 1);
    }
    for (let k = 0; broken !== 0 && k < count; k++) {
      const i = order[k];
      if ((matchOf[i] === NONE || ((domains[i] >>> matchOf[i]) & 1) === 0) && !this.rematch(i)) return store.fail(i);
    }
    let matched = 0;
    let fixed = 0;
    let remaining = count;
    for (let k = count - 1; k >= 0; k--) {
      const i = order[k];
      edges[matchOf[i]] = domains[i];
      matched |= 1 << matchOf[i];
      if (withoutLowest(domains[i]) !== 0) continue;
      fixed |= domains[i];
      order[k] = order[--remaining];
      order[remaining] = i;
    }
    this.engine.fuel -= 3 * count;
    if (remaining !== count) trailed.set(this.inPlay, remaining);
    let rest = matched ^ fixed;
    // Those that can make way for a free value are in no Hall set.
    const loose = reaching(edges, this.free[0], rest);
    if (!this.confine(loose & rest, loose)) return false;
    for (rest &= ~loose; rest !== 0; ) {
      const start = onlyLowest(rest);
      const component = reaching(edges, start, reachable(edges, start, rest));
      if (!this.confine(component, component)) return false;
      rest ^= component;
    }
    return true;
  }

  /** Keeps the owners of some values to the allowed ones. */
  private confine(values: number, allowed: number): boolean {
    for (let rest = values; rest !== 0; rest = withoutLowest(rest)) {
      const doomed = this.edges[lowestBit(rest)] & ~allowed;
      if (doomed === 0) continue;
      const i = this.ownerOf[lowestBit(rest)];
      if (!this.store.removeWindow(this.vars[i], 0 - this.offsets[i], doomed, i)) return false;
    }
    return true;
  }
}

/** The start, and the values within a set to which a path leads from it. */
function reachable(edges: Int32Array, start: Int, within: Int): Int {
  let reached = start;
  for (let open = start; open !== 0 && reached !== within; ) {
    const found = edges[lowestBit(open)] & within & ~reached;
    reached |= found;
    open = withoutLowest(open) | found;
  }
  return reached;
}

/** The targets, and the values within a set from which a path leads to one. */
function reaching(edges: Int32Array, targets: Int, within: Int): Int {
  let reached = targets;
  for (let before = 0; before !== reached; ) {
    before = reached;
    for (let rest = within & ~reached; rest !== 0; rest = withoutLowest(rest)) {
      reached |= nonZero(edges[lowestBit(rest)] & reached) << lowestBit(rest);
    }
  }
  return reached;
}
