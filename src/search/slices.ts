import type { Engine } from "../engine/engine.js";
import { THRESHOLDS } from "./thresholds.js";

/** Runs a computation that yields when the engine is out of fuel, giving it a slice at a time. */
export function* sliced<Result>(engine: Engine, task: Generator<void, Result>): Generator<void, Result> {
  for (;;) {
    engine.refuel(THRESHOLDS.slice);
    const progress = task.next();
    if (progress.done) return progress.value;
    yield;
  }
}
