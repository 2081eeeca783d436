import { CELL, NONE, ownerOf, SLOT, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import { Ranking } from "./ranking.js";

/** Ranks some variables by their part in recent conflicts. At first they are in the order given. */
export class VariableActivity extends Ranking {
  /** By slot, the variable's index, or NONE. */
  private readonly indices: Int32Array;
  /** By index, the stamp of the last conflict that bumped it. */
  private readonly bumpedIn: Int32Array;

  constructor(
    engine: Engine,
    private readonly vars: readonly Variable[],
  ) {
    super(engine, vars.length);
    this.indices = new Int32Array(engine.store.cellCount / SLOT).fill(NONE);
    vars.forEach((x, i) => {
      this.indices[x / SLOT] = i;
    });
    this.bumpedIn = new Int32Array(vars.length);
  }

  protected isOpen(index: number): boolean {
    return !this.engine.store.isFixed(this.vars[index]);
  }

  /** The index of the most active variable that is not fixed, or NONE. */
  next(): number {
    return this.top();
  }

  bump({ involved: { items, length }, explainer: { stamp } }: Analyser): void {
    const { trail, cells } = this.engine.store;
    for (let k = 0; k < length; k++) {
      const i = this.indices[ownerOf(cells, trail[items[k] + CELL]) >> 2];
      if (i === NONE || this.bumpedIn[i] === stamp) continue;
      this.bumpedIn[i] = stamp;
      this.heap.bump(i);
    }
    this.heap.decay();
    this.engine.fuel -= 4 * length;
  }
}
