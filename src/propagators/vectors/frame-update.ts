import { NONE, type Variable } from "../../engine/cells.js";
import { addEquality, type BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import { LINEAR, ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";

/** A vector cut into blocks, and the variables that number, from 1, the blocks to strike from it. */
export interface FrameVectors {
  readonly entries: readonly Variable[];
  readonly struck: readonly Variable[];
}

/** The blocks that survive in two frames are equal, in order, or else not. Waits until every struck block is known. */
export class FrameUpdate extends Propagator {
  private readonly struckInSource: Uint8Array;
  private readonly struckInTarget: Uint8Array;
  /** The surviving entries, a source's and a target's in turn. The hint of a change is the place of its pair. */
  private readonly pairs: Int32Array;

  constructor(
    engine: Engine,
    private readonly source: FrameVectors,
    private readonly target: FrameVectors,
    private readonly blockSize: number,
    private readonly holds: boolean,
  ) {
    super(engine);
    this.struckInSource = new Uint8Array(source.entries.length);
    this.struckInTarget = new Uint8Array(target.entries.length);
    this.pairs = new Int32Array(2 * source.entries.length);
  }

  override get priority(): number {
    return LINEAR;
  }

  subscribe(on: Subscriber): void {
    for (const { entries, struck } of [this.source, this.target]) {
      for (const x of entries.concat(struck)) on.wake(x, ON_BOUNDS);
    }
  }

  propagate(): boolean {
    const { store, source, target, pairs } = this;
    for (const x of source.struck) if (!store.isFixed(x)) return true;
    for (const x of target.struck) if (!store.isFixed(x)) return true;
    const end = this.pairUp();
    if (!this.holds) return end === NONE || this.makeDiffer(end);
    if (end === NONE) return store.fail(0);
    for (let at = 0; at < end; at += 2) {
      if (!this.narrow(pairs[at], pairs[at + 1], at) || !this.narrow(pairs[at + 1], pairs[at], at)) return false;
    }
    return true;
  }

  /** Fills `pairs`, and returns where they end, or NONE if the struck blocks are not valid. */
  private pairUp(): number {
    const { source, target, blockSize, struckInSource, struckInTarget, pairs } = this;
    if (!this.strike(source, struckInSource) || !this.strike(target, struckInTarget)) return NONE;
    const blocks = source.entries.length / blockSize;
    this.engine.fuel -= 4 * source.entries.length;
    for (let from = 0, to = 0, end = 0; ; from++, to++) {
      while (from < blocks && struckInSource[from] !== 0) from++;
      while (to < blocks && struckInTarget[to] !== 0) to++;
      if (from === blocks || to === blocks) return end;
      for (let k = 0; k < blockSize; k++) {
        pairs[end++] = source.entries[from * blockSize + k];
        pairs[end++] = target.entries[to * blockSize + k];
      }
    }
  }

  private makeDiffer(end: number): boolean {
    const { store, pairs } = this;
    let open = NONE;
    for (let at = 0; at < end; at += 2) {
      const x = pairs[at];
      const y = pairs[at + 1];
      if (x === y || (store.isFixed(x) && store.isFixed(y) && store.min(x) === store.min(y))) continue;
      if (open !== NONE) return true;
      open = at;
    }
    if (open === NONE) return store.fail(0);
    if (store.isFixed(pairs[open])) return store.remove(pairs[open + 1], store.min(pairs[open]), open);
    return !store.isFixed(pairs[open + 1]) || store.remove(pairs[open], store.min(pairs[open + 1]), open);
  }

  /** Marks the struck blocks. Returns false if a number repeats or is out of range. */
  private strike(frame: FrameVectors, marks: Uint8Array): boolean {
    marks.fill(0);
    for (const x of frame.struck) {
      const block = this.store.min(x) - 1;
      if (block < 0 || block >= marks.length || marks[block] !== 0) return false;
      marks[block] = 1;
    }
    return true;
  }

  private narrow(x: Variable, y: Variable, hint: number): boolean {
    return this.store.setMin(x, this.store.min(y), hint) && this.store.setMax(x, this.store.max(y), hint);
  }

  override linearise(move: BoundMove, pair: number): void {
    if (!this.holds) return;
    for (const x of this.source.struck.concat(this.target.struck)) move.facts.bounds(x);
    this.pairUp();
    addEquality(move, this.pairs[pair], this.pairs[pair + 1]);
  }
}
