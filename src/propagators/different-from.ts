import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { ON_FIX, Propagator, type Subscriber } from "../engine/propagator.js";

/** One direction of every `other ≠ x + offset` on a variable x: once x is fixed, the others lose a value each. */
export class DifferentFrom extends Propagator {
  /** Pairs of variable and offset. None of the variables is wide. */
  private readonly others: number[] = [];

  constructor(
    engine: Engine,
    private readonly x: Variable,
  ) {
    super(engine);
  }

  include(other: Variable, offset: number): void {
    this.others.push(other, offset);
  }

  subscribe(on: Subscriber): void {
    on.tell(this.x, ON_FIX, 0);
  }

  override onChange(): boolean {
    return this.propagate();
  }

  propagate(): boolean {
    const { store, others, x } = this;
    if (!store.isFixed(x)) return true;
    const value = store.min(x);
    this.engine.fuel -= others.length >> 1;
    for (let at = 0; at < others.length; at += 2)
      if (!store.remove(others[at], value + others[at + 1], 0)) return false;
    return true;
  }
}
