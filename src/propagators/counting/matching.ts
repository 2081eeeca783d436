import { ALL_BITS, lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import { Components } from "./components.js";

/**
 * Domain consistency for "the values `vars[i] + offsets[i]` all differ", after Régin: match each variable to a value,
 * then find the Hall sets, the groups of variables that need all of their values. The values must lie in `0..span-1`.
 *
 * The matching is never undone, since backtracking only gives values back.
 */
export class Matching extends Propagator {
  protected readonly words: number;
  /** Each variable's domain, as of this run. */
  protected readonly domains: Int32Array;
  protected readonly matchOf: Int32Array;
  protected readonly ownerOf: Int32Array;
  /** The values that nobody is matched to. */
  protected readonly free: Int32Array;
  /** The indices of the variables, those still in play first; how many those are is in memory. */
  protected readonly order: Int32Array;
  protected readonly inPlay: number;

  private readonly components: Components;
  /** Sets of values: those that the search for a path has seen, those in no Hall set, and those in one. */
  private readonly seen: Int32Array;
  private readonly loose: Int32Array;
  private readonly hall: Int32Array;
  /** The search for a path: the variables that it has yet to leave, and how it got to each. */
  private readonly waiting: Int32Array;
  private readonly cameFrom: Int32Array;
  /** The variables of the Hall set that is given as a reason, as a list and by index. */
  private readonly enlisted: Int32Array;
  private readonly isEnlisted: Uint8Array;

  constructor(
    engine: Engine,
    protected readonly vars: readonly Variable[],
    protected readonly offsets: readonly number[],
    span: number,
  ) {
    super(engine);
    this.words = wordsFor(span);
    this.domains = new Int32Array(vars.length * this.words);
    this.matchOf = new Int32Array(vars.length).fill(NONE);
    this.ownerOf = new Int32Array(32 * this.words).fill(NONE);
    this.free = new Int32Array(this.words).fill(ALL_BITS);
    this.order = Int32Array.from(vars.keys());
    this.inPlay = engine.trailed.allocate(1, vars.length);
    this.components = new Components(this.words, vars.length);
    this.seen = new Int32Array(this.words);
    this.loose = new Int32Array(this.words);
    this.hall = new Int32Array(this.words);
    this.enlisted = new Int32Array(vars.length);
    this.isEnlisted = new Uint8Array(vars.length);
    this.waiting = new Int32Array(vars.length);
    this.cameFrom = new Int32Array(vars.length);
  }

  override get priority(): number {
    return COSTLY;
  }

  override get idempotent(): boolean {
    return new Set(this.vars).size === this.vars.length;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
  }

  propagate(): boolean {
    const { store, vars, offsets, words, domains, matchOf, order } = this;
    const count = this.engine.trailed.values[this.inPlay];
    this.engine.fuel -= count * (3 + 2 * words);
    for (let k = 0; k < count; k++) {
      const i = order[k];
      store.readWindows(vars[i], 0 - offsets[i], domains, i * words, (i + 1) * words);
    }
    for (let k = 0; k < count; k++) {
      const i = order[k];
      const value = matchOf[i];
      const intact = value !== NONE && ((domains[i * words + (value >> 5)] >>> value) & 1) !== 0;
      if (!intact && !this.rematch(i)) return store.fail(i);
    }
    const tight = this.findTight(count);
    return tight === 0 || this.pruneByHallSets(count, tight);
  }

  /** Gives a variable a new value, by a shortest chain of others that move aside. Changes nothing if there is none. */
  protected rematch(start: number): boolean {
    const { words, domains, ownerOf, free, waiting, cameFrom, seen } = this;
    const old = this.matchOf[start];
    if (old !== NONE) free[old >> 5] |= 1 << old;
    for (let word = 0; word < words; word++) seen[word] = 0;
    waiting[0] = start;
    for (let head = 0, tail = 1; head < tail; head++) {
      const i = waiting[head];
      for (let word = words - 1; word >= 0; word--) {
        const available = domains[i * words + word] & free[word];
        // Search takes low values first, so a high one stays valid for longer.
        if (available !== 0) return this.moveAlong(i, 32 * word + 31 - Math.clz32(available), start, old);
      }
      for (let word = 0; word < words; word++) {
        for (let rest = domains[i * words + word] & ~seen[word]; rest !== 0; rest = withoutLowest(rest)) {
          const owner = ownerOf[32 * word + lowestBit(rest)];
          cameFrom[owner] = i;
          waiting[tail++] = owner;
        }
        seen[word] |= domains[i * words + word];
      }
    }
    if (old !== NONE) free[old >> 5] ^= 1 << old;
    return false;
  }

  private moveAlong(last: number, freeValue: number, start: number, old: number): true {
    const { matchOf, ownerOf } = this;
    if (old !== NONE) ownerOf[old] = NONE;
    this.free[freeValue >> 5] ^= 1 << freeValue;
    for (let i = last, value = freeValue; ; i = this.cameFrom[i]) {
      const vacated = matchOf[i];
      matchOf[i] = value;
      ownerOf[value] = i;
      if (i === start) return true;
      value = vacated;
    }
  }

  /**
   * A variable is loose if it can move to a free value, or to a loose variable's value. The rest are tight: together
   * they are a Hall set. Puts the tight ones first, leaves all values but theirs in `loose`, and counts them.
   */
  private findTight(count: number): number {
    const { words, domains, order, loose } = this;
    for (let word = 0; word < words; word++) loose[word] = this.free[word];
    let tight = count;
    for (let before = -1; before !== tight; ) {
      before = tight;
      for (let k = tight - 1; k >= 0; k--) {
        const i = order[k];
        let reach = 0;
        for (let word = 0; word < words; word++) reach |= domains[i * words + word] & loose[word];
        if (reach === 0) continue;
        loose[this.matchOf[i] >> 5] |= 1 << this.matchOf[i];
        order[k] = order[--tight];
        order[tight] = i;
      }
    }
    return tight;
  }

  private pruneByHallSets(count: number, tight: number): boolean {
    const { store, words, order, loose, hall, components, matchOf } = this;
    for (let k = tight; k < count; k++) if (!this.restrict(order[k], loose, 0)) return false;
    for (let word = 0; word < words; word++) hall[word] = 0;
    for (let k = 0; k < tight; k++) hall[matchOf[order[k]] >> 5] |= 1 << matchOf[order[k]];
    components.find(hall, this.domains, this.ownerOf);
    this.engine.fuel -= tight * (4 + words);
    if (components.count === 1 && tight > 1) return true;
    let remaining = count;
    for (let k = tight - 1; k >= 0; k--) {
      const i = order[k];
      const component = components.componentOf[matchOf[i]] * words;
      if (!this.restrict(i, components.members, component)) return false;
      // Alone in its component, it has a value that everybody else is losing in this run.
      if (!store.isFixed(this.vars[i]) || !this.isSingle(components.members, component, matchOf[i])) continue;
      order[k] = order[--remaining];
      order[remaining] = i;
    }
    if (remaining !== count) this.engine.trailed.set(this.inPlay, remaining);
    return true;
  }

  private isSingle(sets: Int32Array, at: number, value: number): boolean {
    for (let word = 0; word < this.words; word++) {
      if (sets[at + word] !== (word === value >> 5 ? 1 << value : 0)) return false;
    }
    return true;
  }

  private restrict(i: number, sets: Int32Array, at: number): boolean {
    const { words } = this;
    for (let word = 0; word < words; word++) {
      const doomed = this.domains[i * words + word] & ~sets[at + word];
      if (doomed !== 0 && !this.store.removeWindow(this.vars[i], 32 * word - this.offsets[i], doomed, i)) return false;
    }
    return true;
  }

  /**
   * Gives a Hall set that holds the values to be ruled out, or all the values of the variable that found no match:
   * their owners, the owners of those variables' values, and so on.
   */
  override explain(reason: Reason, index: number): void {
    const { vars, offsets, words, ownerOf, hall, enlisted, isEnlisted } = this;
    const violated = reason.subject === NONE;
    hall.fill(0);
    isEnlisted.fill(0);
    isEnlisted[index] = 1;
    let size = 0;
    if (violated) enlisted[size++] = index;
    for (let rest = reason.bits; rest !== 0; rest = withoutLowest(rest)) {
      const value = reason.low + lowestBit(rest) + offsets[index];
      hall[value >> 5] |= 1 << value;
      size = this.enlist(ownerOf[value], size);
    }
    for (let head = 0; head < size; head++) {
      const i = enlisted[head];
      for (let word = 0; word < words; word++) {
        const added = reason.window(vars[i], 32 * word - offsets[i]) & ~hall[word];
        hall[word] |= added;
        for (let rest = added; rest !== 0; rest = withoutLowest(rest)) {
          size = this.enlist(ownerOf[32 * word + lowestBit(rest)], size);
        }
      }
    }
    this.engine.fuel -= 8 * words * Math.max(size, 1);
    // The matching has moved on since. It nearly always still shows the Hall set, but is not bound to.
    if (size === NONE) reason.scopeOf(this.scope);
    for (let k = 0; k < size; k++) {
      const i = enlisted[k];
      if (reason.isFixed(vars[i]) && size === 1) reason.bounds(vars[i]);
      else for (let word = 0; word < words; word++) reason.lacks(vars[i], 32 * word - offsets[i], ~hall[word]);
    }
  }

  /** Adds the owner of a new value to the set. Returns its new size, or NONE once it cannot be a Hall set. */
  private enlist(owner: number, size: number): number {
    if (size === NONE || owner === NONE || this.isEnlisted[owner] !== 0) return NONE;
    this.isEnlisted[owner] = 1;
    this.enlisted[size] = owner;
    return size + 1;
  }
}
