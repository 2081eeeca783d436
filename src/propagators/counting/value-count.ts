import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { LINEAR, Propagator } from "../../engine/propagator.js";
import { TakenValues } from "./taken-values.js";

/** One side of an nvalue: it compares the number of values that some distinct variables take with `count + offset`. */
export abstract class ValueCount extends Propagator {
  protected readonly taken: TakenValues;

  constructor(
    engine: Engine,
    protected readonly vars: readonly Variable[],
    protected readonly count: Variable,
    protected readonly offset: number,
  ) {
    super(engine);
    this.taken = new TakenValues(vars);
  }

  override get priority(): number {
    return LINEAR;
  }
}
