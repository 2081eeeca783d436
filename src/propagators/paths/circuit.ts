import { bitsBelow, lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_ANY, Propagator, type Subscriber } from "../../engine/propagator.js";
import type { Pointers } from "./inverse.js";

// A hint is four times a node, plus the rule.
const IN_RANGE = 0;
/** The end of a chain may not go back to its start. */
const CLOSING = 1;
/** What the node, which is on the cycle, cannot reach is off it. */
const UNREACHED = 2;
/** The node cannot reach one that is on the cycle. */
const STRANDED = 3;

/** Where to read domains: as they are, or as they were. */
interface Windows {
  window(x: Variable, from: number): number;
}

/**
 * The nodes that are not their own successors form one cycle. That successors differ is left to another propagator.
 * A node is required once it cannot be its own successor, as all are in a full circuit.
 *
 * Every rule has one reason: no arc leaves some set of nodes, so the cycle lies all inside it or all outside.
 */
export class Circuit extends Propagator {
  /** A certificate's checker keeps a chain open only if it is told of the chain's arcs. */
  private readonly citesArcs: boolean;
  private readonly vars: readonly Variable[];
  private readonly bases: readonly number[];
  /** A set of nodes as bits, and its members in the order in which they were found. */
  private readonly set: Int32Array;
  private readonly members: Int32Array;
  private readonly hasPredecessor: Uint8Array;

  constructor(engine: Engine, { vars, bases }: Pointers) {
    super(engine);
    this.vars = vars;
    this.bases = bases;
    this.citesArcs = engine.journal.isOn;
    this.set = new Int32Array(wordsFor(vars.length));
    this.members = new Int32Array(vars.length);
    this.hasPredecessor = new Uint8Array(vars.length);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
  }

  propagate(): boolean {
    const { store, vars, bases } = this;
    let root = NONE;
    let required = 0;
    for (let node = vars.length - 1; node >= 0; node--) {
      const x = vars[node];
      if (!store.setMin(x, bases[node], IN_RANGE) || !store.setMax(x, bases[node] + vars.length - 1, IN_RANGE))
        return false;
      if (!this.isOnCycle(store, node)) continue;
      root = node;
      required++;
    }
    this.engine.fuel -= 4 * vars.length;
    return root === NONE || (this.keepChainsOpen(required) && this.connect(root));
  }

  private isOnCycle(domains: Windows, node: number): boolean {
    return (domains.window(this.vars[node], this.bases[node] + node) & 1) === 0;
  }

  private successorOf(node: number): number {
    return this.store.isFixed(this.vars[node]) ? this.store.min(this.vars[node]) - this.bases[node] : NONE;
  }

  /** A chain of fixed arcs may not close while a required node is outside it. */
  private keepChainsOpen(required: number): boolean {
    const { store, vars, hasPredecessor } = this;
    hasPredecessor.fill(0);
    for (let node = 0; node < vars.length; node++)
      if (store.isFixed(vars[node])) hasPredecessor[this.successorOf(node)] = 1;
    for (let start = 0; start < vars.length; start++) {
      if (hasPredecessor[start] === 1 || !store.isFixed(vars[start])) continue;
      let end = start;
      let inside = 0;
      // The count also ends a walk that has run into a cycle.
      for (; inside < required && store.isFixed(vars[end]); inside++) end = this.successorOf(end);
      if (inside + Number(this.isOnCycle(store, end)) >= required) continue;
      if (!store.remove(vars[end], this.bases[end] + start, 4 * end + CLOSING)) return false;
    }
    return true;
  }

  /** Takes off the cycle every node that has no way from the root, or none back to it. */
  private connect(root: number): boolean {
    const { vars, set, members } = this;
    let count = this.reach(this.store, root, NONE);
    for (let node = 0; node < vars.length; node++) {
      if (!this.isInSet(node) && !this.leaveOut(node, 4 * root + UNREACHED)) return false;
    }
    set.fill(0);
    set[root >> 5] = 1 << root;
    // A node is usually found after its predecessor, so going backwards settles a whole path in one pass.
    for (let before = NONE; before !== count; ) {
      before = count;
      for (let i = count - 1; i > 0; i--) {
        const node = members[i];
        if (!this.entersSet(node)) continue;
        set[node >> 5] |= 1 << node;
        members[i] = members[--count];
      }
      this.engine.fuel -= before * set.length;
    }
    for (let i = 1; i < count; i++) if (!this.leaveOut(members[i], 4 * members[i] + STRANDED)) return false;
    return true;
  }

  private leaveOut(node: number, hint: number): boolean {
    return this.store.assign(this.vars[node], this.bases[node] + node, hint);
  }

  private isInSet(node: number): boolean {
    return (this.set[node >> 5] & (1 << node)) !== 0;
  }

  private entersSet(node: number): boolean {
    const { store, set } = this;
    for (let word = 0; word < set.length; word++) {
      if ((store.window(this.vars[node], this.bases[node] + 32 * word) & set[word]) !== 0) return true;
    }
    return false;
  }

  /** The nodes in one word that are not in the set. */
  private outside(word: number): number {
    return ~this.set[word] & bitsBelow(this.vars.length - 32 * word);
  }

  /** Makes the set what `start` reaches without going on from `stop`, and returns its size. */
  private reach(domains: Windows, start: number, stop: number): number {
    const { set, members } = this;
    set.fill(0);
    set[start >> 5] = 1 << start;
    members[0] = start;
    let count = 1;
    for (let next = 0; next < count && count < members.length; next++) {
      const node = members[next];
      for (let word = 0; word < set.length && node !== stop; word++) {
        const found = domains.window(this.vars[node], this.bases[node] + 32 * word) & this.outside(word);
        set[word] |= found;
        for (let rest = found; rest !== 0; rest = withoutLowest(rest)) members[count++] = 32 * word + lowestBit(rest);
      }
    }
    this.engine.fuel -= count * set.length;
    return count;
  }

  override explain(reason: Reason, hint: number): void {
    const { vars, bases, members } = this;
    const rule = hint & 3;
    if (rule === IN_RANGE) return;
    const node = hint >> 2;
    const stop = rule === CLOSING ? node : NONE;
    const count = this.reach(reason, rule === CLOSING ? reason.low - bases[node] : node, stop);
    for (let i = 0; i < count; i++) {
      const member = members[i];
      if (this.citesArcs && rule === CLOSING && member !== stop) reason.bounds(vars[member]);
      for (let word = 0; word < this.set.length && member !== stop; word++) {
        reason.lacks(vars[member], bases[member] + 32 * word, this.outside(word));
      }
    }
    const witness = rule === UNREACHED ? node : this.requiredOutside(reason);
    reason.lacks(vars[witness], bases[witness] + witness, 1);
  }

  private requiredOutside(reason: Reason): number {
    let node = 0;
    while (node < this.vars.length - 1 && (this.isInSet(node) || !this.isOnCycle(reason, node))) node++;
    return node;
  }
}
