import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { TRUE } from "../engine/literal.js";
import { Linear } from "./linear.js";

/** `Linear` for the commonest equation, `x + y - z = total`, written out without loops. It shares the hints. */
export class Addition extends Linear {
  constructor(
    engine: Engine,
    private readonly x: Variable,
    private readonly y: Variable,
    private readonly z: Variable,
    total: number,
  ) {
    super(engine, { vars: [x, y, z], weights: [1, 1, -1], low: total, high: total }, TRUE);
  }

  override propagate(): boolean {
    const { store, x, y, z } = this;
    const xMin = store.min(x);
    const xMax = store.max(x);
    const yMin = store.min(y);
    const yMax = store.max(y);
    const zMin = store.min(z);
    const zMax = store.max(z);
    const roomAbove = this.high - (xMin + yMin - zMax);
    const roomBelow = xMax + yMax - zMin - this.low;
    const room = Math.min(roomAbove, roomBelow);
    if (room < 0) return this.violated(roomAbove < 0);
    return (
      (xMax - xMin <= room || this.narrow(0, x, xMax - roomBelow, xMin + roomAbove)) &&
      (yMax - yMin <= room || this.narrow(1, y, yMax - roomBelow, yMin + roomAbove)) &&
      (zMax - zMin <= room || this.narrow(2, z, zMax - roomAbove, zMin + roomBelow))
    );
  }
}
