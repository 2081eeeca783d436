import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { LINEAR, ON_BOUNDS, Propagator, type Subscriber } from "../engine/propagator.js";

/** A vector cut into blocks, and the variables that number, from 1, the blocks to strike from it. */
export interface Frame {
  readonly entries: readonly Variable[];
  readonly struck: readonly Variable[];
}

/** The blocks that survive in two frames are equal, in order. Waits until every struck block is known. */
export class FrameUpdate extends Propagator {
  private readonly struckInSource: Uint8Array;
  private readonly struckInTarget: Uint8Array;

  constructor(
    engine: Engine,
    private readonly source: Frame,
    private readonly target: Frame,
    private readonly blockSize: number,
  ) {
    super(engine);
    this.struckInSource = new Uint8Array(source.entries.length);
    this.struckInTarget = new Uint8Array(target.entries.length);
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
    const { store, source, target, blockSize, struckInSource, struckInTarget } = this;
    for (const x of source.struck) if (!store.isFixed(x)) return true;
    for (const x of target.struck) if (!store.isFixed(x)) return true;
    if (!this.strike(source, struckInSource) || !this.strike(target, struckInTarget)) return store.fail(0);
    const blocks = source.entries.length / blockSize;
    this.engine.fuel -= 4 * source.entries.length;
    for (let from = 0, to = 0; ; from++, to++) {
      while (from < blocks && struckInSource[from] !== 0) from++;
      while (to < blocks && struckInTarget[to] !== 0) to++;
      if (from === blocks || to === blocks) return true;
      for (let k = 0; k < blockSize; k++) {
        const x = source.entries[from * blockSize + k];
        const y = target.entries[to * blockSize + k];
        if (!this.narrow(x, y) || !this.narrow(y, x)) return false;
      }
    }
  }

  /** Marks the struck blocks. Returns false if a number repeats or is out of range. */
  private strike(frame: Frame, marks: Uint8Array): boolean {
    marks.fill(0);
    for (const x of frame.struck) {
      const block = this.store.min(x) - 1;
      if (block < 0 || block >= marks.length || marks[block] !== 0) return false;
      marks[block] = 1;
    }
    return true;
  }

  private narrow(x: Variable, y: Variable): boolean {
    return this.store.setMin(x, this.store.min(y), 0) && this.store.setMax(x, this.store.max(y), 0);
  }
}
