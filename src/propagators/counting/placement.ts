import { lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import { NONE } from "../../engine/cells.js";

/**
 * A flow in which every variable is placed at one of its values, and each value's load has limits. An edge leads from
 * one value to another if a variable could move so. The places are kept from one use to the next.
 */
export class Placement {
  /** The length of a set of values, with room for one more, the sink. */
  readonly words: number;
  /** Each variable's values. */
  readonly domains: Int32Array;
  readonly placeOf: Int32Array;
  /** The indices of the variables, the first `movable` of which may move. */
  readonly order: Int32Array;
  movable: number;
  readonly load: Int32Array;
  readonly fewest: Int32Array;
  readonly most: Int32Array;
  /** After `count`, by value: how many variables cannot leave it, and how many are there or could come. */
  readonly certain: Int32Array;
  readonly possible: Int32Array;
  /** After `repair` has failed, the value whose load could not be brought within its limits. */
  stuck = NONE;
  /** Steps taken since somebody reset this. */
  work = 0;

  private readonly edges: Int32Array;
  private hasEdges = false;
  private readonly hasRoom: Int32Array;
  /** The search for a path: the values that it has reached, those that it has yet to leave, and how it got to each. */
  private readonly reached: Int32Array;
  private readonly waiting: Int32Array;
  private readonly cameFrom: Int32Array;
  /** For each value on a path, the place in `order` of the next variable to move there. */
  private readonly movers: Int32Array;

  constructor(
    variables: number,
    readonly values: number,
  ) {
    this.words = wordsFor(values + 1);
    this.domains = new Int32Array(variables * this.words);
    this.placeOf = new Int32Array(variables);
    this.order = Int32Array.from(this.placeOf.keys());
    this.movable = variables;
    this.load = new Int32Array(values);
    this.load[0] = variables;
    this.fewest = new Int32Array(values);
    this.most = new Int32Array(values).fill(variables);
    this.certain = new Int32Array(values);
    this.possible = new Int32Array(values);
    this.edges = new Int32Array((values + 1) * this.words);
    this.hasRoom = new Int32Array(this.words);
    this.reached = new Int32Array(this.words);
    this.waiting = new Int32Array(values);
    this.cameFrom = new Int32Array(values);
    this.movers = new Int32Array(values);
  }

  canTake(i: number, value: number): boolean {
    return ((this.domains[i * this.words + (value >> 5)] >>> value) & 1) !== 0;
  }

  /** Call after writing a variable's domain. If it must leave, it goes to the value that needs it most. */
  settle(i: number): void {
    const { words, domains, placeOf, load, fewest, most } = this;
    this.hasEdges = false;
    if (this.canTake(i, placeOf[i]) && load[placeOf[i]] <= most[placeOf[i]]) return;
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

  count(): void {
    const { words, domains, order, placeOf, movable, certain, possible } = this;
    certain.set(this.load);
    for (let k = 0; k < movable; k++) certain[placeOf[order[k]]]--;
    possible.set(certain);
    for (let word = 0; word < words; word++) {
      // Neighbours often have the same values, and are then counted together.
      for (let k = 0, start = 0; k < movable; start = k) {
        const bits = domains[order[k] * words + word];
        while (k < movable && domains[order[k] * words + word] === bits) k++;
        for (let rest = bits; rest !== 0; rest = withoutLowest(rest), this.work++) {
          possible[32 * word + lowestBit(rest)] += k - start;
        }
      }
    }
    this.work += movable * words;
  }

  /** Brings every load within its limits, if that can be done. */
  repair(): boolean {
    const { load, fewest, most } = this;
    for (let value = 0; value < this.values; value++) {
      if (load[value] > most[value]) this.drain(value, most[value]);
      if (load[value] < fewest[value]) this.fill(value, fewest[value]);
      this.stuck = value;
      if (load[value] > most[value] || load[value] < fewest[value]) return false;
    }
    return true;
  }

  /** Raises a value's load towards a target, as far as the others can spare. Most variables can come in one move. */
  fill(value: number, target: number): void {
    const { order, placeOf, load, fewest } = this;
    let k = 0;
    for (; k < this.movable && load[value] < target; k++) {
      const from = placeOf[order[k]];
      if (from !== value && load[from] > fewest[from] && this.canTake(order[k], value)) this.move(order[k], value);
    }
    this.work += k;
    while (load[value] < target && this.findPath(NONE, value) !== NONE) this.moveAlong(value, target - load[value]);
  }

  /** Lowers a value's load towards a target, as far as the others have room. */
  drain(value: number, target: number): void {
    const { words, domains, order, placeOf, load, most, hasRoom } = this;
    if (load[value] <= target) return;
    for (let word = 0; word < words; word++) hasRoom[word] = 0;
    for (let to = 0; to < this.values; to++) if (to !== value && load[to] < most[to]) hasRoom[to >> 5] |= 1 << to;
    let k = 0;
    for (; k < this.movable && load[value] > target; k++) {
      const i = order[k];
      for (let word = 0; placeOf[i] === value && word < words; word++) {
        const available = domains[i * words + word] & hasRoom[word];
        if (available === 0) continue;
        const to = 32 * word + lowestBit(available);
        this.move(i, to);
        if (load[to] === most[to]) hasRoom[word] ^= 1 << to;
      }
    }
    this.work += k + this.values;
    while (load[value] > target) {
      const end = this.findPath(value, NONE);
      if (end === NONE) return;
      this.moveAlong(end, Math.min(load[value] - target, most[end] - load[end]));
    }
  }

  private move(i: number, to: number): void {
    this.load[this.placeOf[i]]--;
    this.load[to]++;
    this.placeOf[i] = to;
    this.hasEdges = false;
  }

  /** A row of edges for each value, then one for the sink, through which a value with room leads to one with spare. */
  edgesWithSink(): Int32Array {
    const { words, edges, load, values: sink } = this;
    this.findEdges();
    for (let value = 0; value < sink; value++) {
      if (load[value] < this.most[value]) edges[value * words + (sink >> 5)] |= 1 << sink;
      if (load[value] > this.fewest[value]) edges[sink * words + (value >> 5)] |= 1 << value;
    }
    this.hasEdges = false;
    return edges;
  }

  private findEdges(): void {
    const { words, domains, placeOf, order, edges, movable } = this;
    if (this.hasEdges) return;
    for (let at = 0; at < edges.length; at++) edges[at] = 0;
    for (let k = 0; k < movable; k++) {
      const i = order[k];
      for (let word = 0; word < words; word++) edges[placeOf[i] * words + word] |= domains[i * words + word];
    }
    this.work += 2 * (movable * words + edges.length);
    this.hasEdges = true;
  }

  /**
   * Finds a shortest path from `source` to `target`, and returns its end, or NONE.
   * A source of NONE stands for any other value with some to spare, and such a target for any with room.
   */
  private findPath(source: number, target: number): number {
    const { words, edges, load, reached, waiting, cameFrom } = this;
    this.findEdges();
    for (let word = 0; word < words; word++) reached[word] = 0;
    let tail = 0;
    for (let value = 0; value < this.values; value++) {
      if (source === NONE ? value === target || load[value] <= this.fewest[value] : value !== source) continue;
      reached[value >> 5] |= 1 << value;
      cameFrom[value] = NONE;
      waiting[tail++] = value;
    }
    this.work += edges.length;
    for (let head = 0; head < tail; head++) {
      const from = waiting[head];
      for (let word = 0; word < words; word++) {
        for (let rest = edges[from * words + word] & ~reached[word]; rest !== 0; rest = withoutLowest(rest)) {
          const value = 32 * word + lowestBit(rest);
          cameFrom[value] = from;
          if (target === NONE ? load[value] < this.most[value] : value === target) return value;
          waiting[tail++] = value;
        }
        reached[word] |= edges[from * words + word];
      }
    }
    return NONE;
  }

  /** Moves as many units along the path as it can carry and its source can spare, up to `wanted`. */
  private moveAlong(end: number, wanted: number): void {
    const { order, placeOf, cameFrom, movers, movable } = this;
    let source = end;
    for (; cameFrom[source] !== NONE; source = cameFrom[source]) {
      movers[source] = 0;
      this.work += movable;
    }
    for (let left = Math.min(wanted, Math.max(1, this.load[source] - this.fewest[source])); left > 0; left--) {
      for (let to = end; to !== source; to = cameFrom[to]) {
        let k = movers[to];
        while (k < movable && (placeOf[order[k]] !== cameFrom[to] || !this.canTake(order[k], to))) k++;
        if (k === movable) return;
        movers[to] = k;
      }
      for (let to = end; to !== source; to = cameFrom[to]) this.move(order[movers[to]], to);
    }
  }

  /**
   * After `repair` has failed, the values that are to blame together. If the stuck one is overfull, those to which a
   * path leads from it: no variable there can leave them. Otherwise those from which one leads to it: no other can come.
   */
  bottleneck(): Int32Array {
    const { words, edges, reached, stuck } = this;
    if (this.load[stuck] > this.most[stuck]) return reached;
    reached.fill(0);
    reached[stuck >> 5] = 1 << stuck;
    for (let hasGrown = true; hasGrown; this.work += edges.length) {
      hasGrown = false;
      for (let value = 0; value < this.values; value++) {
        let leadsIn = 0;
        for (let word = 0; word < words; word++) leadsIn |= edges[value * words + word] & reached[word];
        if (leadsIn === 0 || ((reached[value >> 5] >>> value) & 1) !== 0) continue;
        reached[value >> 5] |= 1 << value;
        hasGrown = true;
      }
    }
    return reached;
  }
}
