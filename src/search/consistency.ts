import type { Problem } from "../compile/problem.js";
import { GIVEN, type Variable } from "../engine/cells.js";
import { type Engine, FIXPOINT, OUT_OF_FUEL } from "../engine/engine.js";
import type { Condition } from "../engine/literal.js";
import { type Consistency, isSingleton, type SearchOptions } from "./options.js";

/** A computation that yields when the engine is out of fuel, and tells at the end whether the state is consistent. */
export type Check = Generator<void, boolean>;

/** The `_limit` levels stop after this many sweeps, or after this much work (about a second). */
const LIMITED_SWEEPS = 5;
const LIMITED_WORK = 3e8;

export function* propagate(engine: Engine): Check {
  let outcome = engine.propagate();
  for (; outcome === OUT_OF_FUEL; outcome = engine.propagate()) yield;
  return outcome === FIXPOINT;
}

/**
 * For the first propagation, when the queue holds every propagator in the model's order. Running the cheap ones once
 * in reverse first takes bounds along a chain such as `x[i] < x[i+1]` in one pass, where each link would cost a pass.
 */
export function* propagateFromBothEnds(engine: Engine): Check {
  for (let id = engine.propagators.length - 1; id >= 0; id--) {
    if (engine.propagators[id].isCheap && !engine.runOutOfTurn(id)) return false;
    if (engine.fuel <= 0) yield;
  }
  return yield* propagate(engine);
}

/** Runs every propagator again, whether or not anything has woken it, until none changes anything. */
function* propagateFully(engine: Engine): Check {
  for (let seen = -1; seen !== engine.store.top; ) {
    seen = engine.store.top;
    if (!engine.wakeAll() || !(yield* propagate(engine))) return false;
  }
  return true;
}

/** What the options ask for at every node beyond propagation, if anything. */
export function nodeCheckFor(problem: Problem, options: SearchOptions): (() => Check) | undefined {
  const { nodeConsistency, fullPropagation } = options;
  const { engine } = problem;
  if (!isSingleton(nodeConsistency)) return fullPropagation ? () => propagateFully(engine) : undefined;
  const consistency = new SingletonConsistency(problem, nodeConsistency);
  return function* () {
    return (!fullPropagation || (yield* propagateFully(engine))) && (yield* consistency.enforce());
  };
}

/** Singleton consistency: a value goes if assigning it, and then propagating or checking further, fails. */
export class SingletonConsistency {
  private readonly engine: Engine;
  private readonly vars: Variable[];
  private readonly facts: readonly Condition[];
  private readonly boundsOnly: boolean;
  private readonly isLimited: boolean;
  private workLimit = Infinity;

  constructor(
    problem: Problem,
    private readonly level: Consistency,
  ) {
    this.engine = problem.engine;
    this.vars = problem.blocks.flatMap((block) => block.choices.map((choice) => choice.x));
    this.facts = problem.namedFacts;
    this.boundsOnly = level.includes("Bounds");
    this.isLimited = level.endsWith("_limit");
  }

  /** The engine must be at a fixed point. */
  *enforce(): Check {
    const { engine, boundsOnly } = this;
    if (this.isLimited) this.workLimit = engine.work + LIMITED_WORK;
    const plain = (): Check => propagate(engine);
    if (!(yield* this.sweepUntilStable(boundsOnly, plain))) return false;
    if (!this.level.startsWith("SSAC")) return true;
    const singleton = (): Check => this.propagateAndSweep(plain);
    return yield* this.sweepUntilStable(boundsOnly, singleton);
  }

  private *propagateAndSweep(test: () => Check): Check {
    return (yield* propagate(this.engine)) && (yield* this.sweepUntilStable(false, test));
  }

  private *sweepUntilStable(boundsOnly: boolean, test: () => Check): Check {
    const { engine } = this;
    const { store } = engine;
    for (let sweep = 0, seen = -1; seen !== store.top && (!this.isLimited || sweep < LIMITED_SWEEPS); sweep++) {
      seen = store.top;
      for (const x of this.vars) {
        if (store.isFixed(x) || engine.work > this.workLimit) continue;
        if (!(yield* this.shave(x, false, test)) || !(yield* this.shave(x, true, test))) return false;
        if (!boundsOnly && !store.isWide(x) && !(yield* this.probeInside(x, test))) return false;
      }
      for (const { cell, operand } of this.facts) {
        for (const side of [operand, ~operand]) {
          const isOpen = (store.cells[cell] & side) !== 0 && (store.cells[cell] & ~side) !== 0;
          if (!isOpen || engine.work > this.workLimit || (yield* this.survives(() => store.keep(cell, side, 0), test)))
            continue;
          if (!(yield* this.commit(() => store.keep(cell, ~side, 0)))) return false;
        }
      }
    }
    return true;
  }

  /** Tries one end of a domain. While that keeps failing it tries ever longer stretches, so width costs little. */
  private *shave(x: Variable, fromTop: boolean, test: () => Check): Check {
    const { store } = this.engine;
    for (let length = 1; !store.isFixed(x) && this.engine.work <= this.workLimit; ) {
      const [min, max] = [store.min(x), store.max(x)];
      const cut = fromTop ? Math.max(min, max - length) : Math.min(max, min + length) - 1;
      const lower = (): boolean => store.setMax(x, cut, 0);
      const upper = (): boolean => store.setMin(x, cut + 1, 0);
      if (!(yield* this.survives(fromTop ? upper : lower, test))) {
        if (!(yield* this.commit(fromTop ? lower : upper))) return false;
        if (store.isWide(x)) length *= 2;
      } else if (length === 1) break;
      else length = 1;
    }
    return true;
  }

  private *probeInside(x: Variable, test: () => Check): Check {
    const { store } = this.engine;
    for (
      let value = store.min(x) + 1;
      value < store.max(x) && this.engine.work <= this.workLimit;
      value = store.skipGap(x, value + 1)
    ) {
      if (!store.has(x, value) || (yield* this.survives(() => store.assign(x, value, 0), test))) continue;
      if (!(yield* this.commit(() => store.remove(x, value, 0)))) return false;
    }
    return true;
  }

  private *survives(change: () => boolean, test: () => Check): Check {
    const { engine } = this;
    const { level } = engine;
    engine.pushLevel();
    engine.fuel -= 100;
    const survives = change() && (yield* test());
    engine.backtrack(level);
    return survives;
  }

  private *commit(change: () => boolean): Check {
    this.engine.store.cause = GIVEN;
    return change() && (yield* propagate(this.engine));
  }
}
