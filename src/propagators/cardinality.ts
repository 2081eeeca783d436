import { lowestBit, withoutLowest, wordsFor } from "../engine/bits.js";
import { NONE, type Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { COSTLY, ON_ANY, ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";
import { Components } from "./components.js";

export interface Cardinalities {
  readonly vars: readonly Variable[];
  /** The least value that any of the variables has. */
  readonly base: number;
  /** For each value from `base` on, the variable that counts it, or NONE. */
  readonly counters: readonly Variable[];
  /** How to narrow the counters. With `none`, somebody else must. */
  readonly counterBounds: "none" | "counting" | "flow";
}

/**
 * Domain consistency on the variables of a global cardinality constraint, given the bounds of its counters, by a flow.
 * Every variable is always placed at some value. An edge leads from one value to another if a variable could move so.
 */
export class Cardinality extends Propagator {
  private readonly vars: readonly Variable[];
  private readonly base: number;
  private readonly counters: readonly Variable[];
  private readonly counterBounds: Cardinalities["counterBounds"];
  private readonly words: number;
  private readonly domains: Int32Array;
  private readonly placeOf: Int32Array;
  /** The indices of the variables, those not yet seen fixed first; how many those are is in memory. */
  private readonly order: Int32Array;
  private readonly inPlay: number;
  private readonly load: Int32Array;
  private readonly fewest: Int32Array;
  private readonly most: Int32Array;
  /** A row for each value, then one for the sink, through which a value with room leads to one with some to spare. */
  private readonly edges: Int32Array;
  private readonly rows: Int32Array;
  private readonly components: Components;
  private readonly seen: Int32Array;
  private readonly waiting: Int32Array;
  private readonly cameFrom: Int32Array;

  constructor(engine: Engine, { vars, base, counters, counterBounds }: Cardinalities) {
    super(engine);
    this.vars = vars;
    this.base = base;
    this.counters = counters;
    this.counterBounds = counters.every((x) => x === NONE || engine.store.isFixed(x)) ? "none" : counterBounds;
    const nodes = counters.length + 1;
    this.words = wordsFor(nodes);
    this.domains = new Int32Array(vars.length * this.words);
    this.placeOf = new Int32Array(vars.length);
    this.order = Int32Array.from(vars.keys());
    this.inPlay = engine.memory.allocate(1, vars.length);
    this.load = new Int32Array(nodes);
    this.load[0] = vars.length;
    this.fewest = new Int32Array(nodes);
    this.most = new Int32Array(nodes).fill(vars.length);
    this.edges = new Int32Array(nodes * this.words);
    this.rows = Int32Array.from({ length: nodes }, (_, node) => node);
    this.components = new Components(this.words, nodes);
    this.seen = new Int32Array(this.words);
    this.waiting = new Int32Array(nodes);
    this.cameFrom = new Int32Array(nodes);
  }

  override get priority(): number {
    return COSTLY;
  }

  override get idempotent(): boolean {
    const { vars, counters, store } = this;
    return new Set(vars).size === vars.length && counters.every((x) => x === NONE || store.isFixed(x));
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
    for (const x of this.counters) if (x !== NONE) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, counters, load, fewest, most } = this;
    for (let value = 0; value < counters.length; value++) {
      if (counters[value] === NONE) continue;
      fewest[value] = store.min(counters[value]);
      most[value] = store.max(counters[value]);
    }
    this.readDomains();
    this.findEdges();
    for (let value = 0; value < counters.length; value++) {
      while (load[value] > most[value]) if (!this.shift(value, NONE)) return store.fail(0);
      while (load[value] < fewest[value]) if (!this.shift(NONE, value)) return store.fail(0);
    }
    if (!this.pruneVariables()) return false;
    return (
      this.counterBounds === "none" || (this.counterBounds === "flow" ? this.boundByFlow() : this.boundByCounting())
    );
  }

  /** Also sets aside the fixed variables, which stay where they are. */
  private readDomains(): void {
    const { store, vars, words, domains, placeOf, order } = this;
    const { memory } = this.engine;
    let count = memory.values[this.inPlay];
    for (let k = count - 1; k >= 0; k--) {
      const i = order[k];
      for (let word = 0; word < words; word++) domains[i * words + word] = store.window(vars[i], this.base + 32 * word);
      if (!this.canTake(i, placeOf[i]) || this.load[placeOf[i]] > this.most[placeOf[i]]) this.replace(i);
      if (!store.isFixed(vars[i])) continue;
      order[k] = order[--count];
      order[count] = i;
    }
    if (count !== memory.values[this.inPlay]) memory.set(this.inPlay, count);
  }

  /** Moves a variable to the value that needs it most, whatever the limits. */
  private replace(i: number): void {
    const { words, domains, placeOf, load, fewest, most } = this;
    load[placeOf[i]]--;
    let best = NONE;
    let bestNeed = -1;
    for (let word = 0; word < words; word++) {
      for (let rest = domains[i * words + word]; rest !== 0 && bestNeed < 2; rest = withoutLowest(rest)) {
        const value = 32 * word + lowestBit(rest);
        const need = load[value] < fewest[value] ? 2 : load[value] < most[value] ? 1 : 0;
        if (need > bestNeed) best = value;
        bestNeed = Math.max(need, bestNeed);
      }
    }
    placeOf[i] = best;
    load[best]++;
  }

  private canTake(i: number, value: number): boolean {
    return ((this.domains[i * this.words + (value >> 5)] >>> value) & 1) !== 0;
  }

  private findEdges(): void {
    const { words, domains, placeOf, edges } = this;
    for (let at = 0; at < edges.length; at++) edges[at] = 0;
    const count = this.engine.memory.values[this.inPlay];
    for (let k = 0; k < count; k++) {
      const i = this.order[k];
      for (let word = 0; word < words; word++) edges[placeOf[i] * words + word] |= domains[i * words + word];
    }
    this.engine.fuel -= 3 * (count * words + edges.length);
  }

  /**
   * Moves one unit of load from `source` to `target` along a shortest path, if there is one.
   * NONE stands for any other value with some to spare, or with room.
   */
  private shift(source: number, target: number): boolean {
    const { words, edges, load, seen, waiting, cameFrom } = this;
    for (let word = 0; word < words; word++) seen[word] = 0;
    let tail = 0;
    for (let value = 0; value < this.counters.length; value++) {
      if (source === NONE ? value === target || load[value] <= this.fewest[value] : value !== source) continue;
      seen[value >> 5] |= 1 << value;
      cameFrom[value] = NONE;
      waiting[tail++] = value;
    }
    for (let head = 0; head < tail; head++) {
      const from = waiting[head];
      for (let word = 0; word < words; word++) {
        for (let rest = edges[from * words + word] & ~seen[word]; rest !== 0; rest = withoutLowest(rest)) {
          const value = 32 * word + lowestBit(rest);
          cameFrom[value] = from;
          if (target === NONE ? load[value] < this.most[value] : value === target) return this.moveAlong(value);
          waiting[tail++] = value;
        }
        seen[word] |= edges[from * words + word];
      }
    }
    return false;
  }

  private moveAlong(end: number): true {
    const { placeOf, order, load, cameFrom } = this;
    for (let to = end; cameFrom[to] !== NONE; to = cameFrom[to]) {
      let k = 0;
      while (placeOf[order[k]] !== cameFrom[to] || !this.canTake(order[k], to)) k++;
      placeOf[order[k]] = to;
      load[to]++;
      load[cameFrom[to]]--;
    }
    this.findEdges();
    return true;
  }

  /** A variable can move to a value exactly if a cycle of edges leads back from there. */
  private pruneVariables(): boolean {
    const { store, vars, words, edges, load, components, seen: nodes } = this;
    const sink = this.counters.length;
    for (let word = 0; word < words; word++) nodes[word] = 0;
    for (let value = 0; value < sink; value++) {
      nodes[value >> 5] |= 1 << value;
      if (load[value] < this.most[value]) edges[value * words + (sink >> 5)] |= 1 << sink;
      if (load[value] > this.fewest[value]) edges[sink * words + (value >> 5)] |= 1 << value;
    }
    nodes[sink >> 5] |= 1 << sink;
    components.find(nodes, edges, this.rows);
    for (let k = this.engine.memory.values[this.inPlay] - 1; components.count > 1 && k >= 0; k--) {
      const i = this.order[k];
      const component = components.componentOf[this.placeOf[i]] * words;
      for (let word = 0; word < words; word++) {
        const doomed = this.domains[i * words + word] & ~components.members[component + word];
        if (doomed !== 0 && !store.removeWindow(vars[i], this.base + 32 * word, doomed, 0)) return false;
      }
    }
    return true;
  }

  /** A value's load is at least the variables that are fixed there, and at most those plus all that could come. */
  private boundByCounting(): boolean {
    const { store, counters, words, domains, order, load, waiting: movable, cameFrom: possible } = this;
    movable.fill(0);
    possible.fill(0);
    for (let k = this.engine.memory.values[this.inPlay] - 1; k >= 0; k--) {
      movable[this.placeOf[order[k]]]++;
      for (let word = 0; word < words; word++) {
        for (let rest = domains[order[k] * words + word]; rest !== 0; rest = withoutLowest(rest))
          possible[32 * word + lowestBit(rest)]++;
      }
      this.engine.fuel -= 8 * words;
    }
    for (let value = 0; value < counters.length; value++) {
      const x = counters[value];
      const fixed = load[value] - movable[value];
      if (x !== NONE && !(store.setMin(x, fixed, 0) && store.setMax(x, fixed + possible[value], 0))) return false;
    }
    return true;
  }

  private boundByFlow(): boolean {
    const { store, counters, load } = this;
    this.findEdges();
    for (let value = 0; value < counters.length; value++) {
      if (counters[value] === NONE) continue;
      while (load[value] < this.most[value] && this.shift(NONE, value));
      if (!store.setMax(counters[value], load[value], 0)) return false;
      while (load[value] > this.fewest[value] && this.shift(value, NONE));
      if (!store.setMin(counters[value], load[value], 0)) return false;
    }
    return true;
  }
}
