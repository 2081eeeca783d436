import type { Variable } from "../../engine/cells.js";
import type { BoundMove } from "../../engine/creep/bound-move.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";
import { lineariseOperation } from "./linear-pieces.js";
import { Hull, isSmooth, type Operation } from "./operations.js";

// A box is the least and the greatest value of x, of y and of z. A hint is the end that the lost values would have set.
export const X = 0;
export const Y = 2;
export const Z = 4;
export const LOW = 0;
export const HIGH = 1;
const NO_END = 6;

/** The room to work in, which all of an engine's `Arithmetic` propagators share. */
export class Workspace {
  readonly hull = new Hull();
  readonly box = new Int32Array(NO_END);
  readonly rootBox = new Int32Array(NO_END);
}

/**
 * Interval reasoning for `z = operation(x, y)`. The result is cut to the operation's hull. Each operand loses the
 * longest stretch at either end whose hull misses the result, found by bisection, so no operation needs an inverse.
 */
export class Arithmetic extends Propagator {
  constructor(
    engine: Engine,
    private readonly operation: Operation,
    protected readonly x: Variable,
    protected readonly y: Variable,
    protected readonly z: Variable,
    private readonly workspace: Workspace,
  ) {
    super(engine);
  }

  subscribe(on: Subscriber): void {
    for (const x of [this.x, this.y, this.z]) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, x, y, z } = this;
    const { hull } = this.workspace;
    if (!this.reaches(true, store.min(x), store.max(x))) return store.fail(NO_END);
    const isUnhindered = hull.low >= store.min(z) && hull.high <= store.max(z) && isSmooth(this.operation);
    if (hull.low > store.min(z) && !store.setMin(z, hull.low | 0, Z + HIGH)) return false;
    if (hull.high < store.max(z) && !store.setMax(z, hull.high | 0, Z + LOW)) return false;
    return isUnhindered || (this.trim(x, true) && this.trim(y, false));
  }

  private trim(operand: Variable, isFirst: boolean): boolean {
    const { store } = this;
    const min = store.min(operand);
    const max = store.max(operand);
    if (min === max) return true;
    const place = operand === this.x ? X : Y;
    return (
      store.setMin(operand, this.firstViable(isFirst, min, max), place + HIGH) &&
      store.setMax(operand, this.firstViable(isFirst, max, min), place + LOW)
    );
  }

  /** Going from one end of an operand towards the other, the first value at which the stretch so far is viable. */
  private firstViable(isFirst: boolean, start: number, end: number): number {
    if (this.reaches(isFirst, start, start)) return start;
    let missing = start;
    let viable = end;
    while (Math.abs(viable - missing) > 1) {
      const middle = Math.floor((missing + viable) / 2) | 0;
      if (this.reaches(isFirst, Math.min(start, middle), Math.max(start, middle))) viable = middle;
      else missing = middle;
    }
    return viable;
  }

  /** Whether the result is within reach if one operand keeps to `low..high`. Leaves the hull in `hull`. */
  private reaches(isFirst: boolean, low: number, high: number): boolean {
    const { store, x, y, z } = this;
    const { hull } = this.workspace;
    this.engine.fuel -= 3;
    if (x === y) hull.cover(this.operation, low, high, low, high);
    else if (isFirst) hull.cover(this.operation, low, high, store.min(y), store.max(y));
    else hull.cover(this.operation, store.min(x), store.max(x), low, high);
    return hull.low <= store.max(z) && hull.high >= store.min(z);
  }

  /**
   * The lost values lie in a box that has no solution. It is widened an end at a time, for as long as that stays so.
   */
  override explain(reason: Reason, lost: number): void {
    const { box, rootBox } = this.workspace;
    for (let end = 0; end < NO_END; end += 2) {
      const operand = this.operandAt(end);
      box[end + LOW] = reason.min(operand);
      box[end + HIGH] = reason.max(operand);
      rootBox[end + LOW] = reason.min(operand, reason.rootTime);
      rootBox[end + HIGH] = reason.max(operand, reason.rootTime);
    }
    if (lost !== NO_END) box[lost] = rootBox[lost] = (lost & 1) === HIGH ? reason.high : reason.low;
    // A hull need not shrink with its operands.
    if (!this.isBoxEmpty()) {
      reason.scopeOf(this.scope);
      return;
    }
    for (let end = NO_END - 1; end >= 0; end--) if (box[end] !== rootBox[end]) this.widen(end, rootBox[end]);
    for (let end = NO_END - 1; end >= 0; end--) {
      if (box[end] === rootBox[end]) continue;
      for (let tooFar = rootBox[end]; Math.abs(tooFar - box[end]) > 1; ) {
        const middle = Math.floor((tooFar + box[end]) / 2) | 0;
        if (!this.widen(end, middle)) tooFar = middle;
      }
      if ((end & 1) === HIGH) reason.atMost(this.operandAt(end), box[end]);
      else reason.atLeast(this.operandAt(end), box[end]);
    }
  }

  private operandAt(end: number): Variable {
    return end >= Z ? this.z : end >= Y ? this.y : this.x;
  }

  /** Moves an end of the box, unless that lets a solution in. */
  private widen(end: number, value: number): boolean {
    const { box } = this.workspace;
    const before = box[end];
    box[end] = value;
    if (this.isBoxEmpty()) return true;
    box[end] = before;
    return false;
  }

  private isBoxEmpty(): boolean {
    const { box, hull } = this.workspace;
    const y = this.x === this.y ? X : Y;
    this.engine.fuel -= 3;
    hull.cover(this.operation, box[X + LOW], box[X + HIGH], box[y + LOW], box[y + HIGH]);
    return hull.low > box[Z + HIGH] || hull.high < box[Z + LOW];
  }

  override linearise(move: BoundMove): void {
    lineariseOperation(move, this.operation, this.x, this.y, this.z);
  }
}
