import type { Engine } from "../engine/engine.js";

/** The work between pauses: a few milliseconds. */
export const SLICE = 1_000_000;

/** Runs a computation that yields when the engine is out of fuel, giving it a slice at a time. */
export function* sliced<Result>(engine: Engine, task: Generator<void, Result>): Generator<void, Result> {
  for (;;) {
    engine.refuel(SLICE);
    const progress = task.next();
    if (progress.done) return progress.value;
    yield;
  }
}
