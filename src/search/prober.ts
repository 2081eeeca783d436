import type { Problem } from "../compile/problem.js";
import { GIVEN } from "../engine/cells.js";
import { CONFLICT, type Engine, OUT_OF_FUEL } from "../engine/engine.js";
import { descends } from "../ir/search-order.js";
import { OrderedBrancher } from "./ordered/ordered-brancher.js";
import { type Branch, impose } from "./path.js";
import { Random } from "./random.js";

const FUEL = 2 ** 30;
const MIN_PROBES = 2;
const MAX_PROBES = 64;

/** Looks into subtrees without searching them. It must have the engine to itself, propagated at the root. */
export class Prober {
  private readonly engine: Engine;
  private readonly random = new Random(0);
  private readonly brancher: OrderedBrancher;

  constructor(problem: Problem) {
    this.engine = problem.engine;
    this.brancher = new OrderedBrancher(problem, this.random, Infinity);
  }

  /** Goes to the subtree under the branches. Propagation that once let them pass may refute them now: then it gives false. */
  visit(branches: readonly Branch[]): boolean {
    this.engine.backtrack(0);
    return branches.every((branch) => this.enter(branch));
  }

  /**
   * Halves the range of the variable that search would take next. Gives the halves that survive propagation, in
   * search order, or undefined if only auxiliary variables are left.
   */
  halves(): Branch[] | undefined {
    const { engine } = this;
    const next = { open: false } as Branch;
    if (!this.brancher.choose(next) || next.choice.auxiliary) return undefined;
    const { x, valueOrder } = next.choice;
    const cut = Math.floor((engine.store.min(x) + engine.store.max(x)) / 2);
    const sides = descends(valueOrder) ? [true, false] : [false, true];
    return sides
      .map((upper) => ({ ...next, cut, upper }))
      .filter((half) => {
        const survives = this.enter(half);
        engine.backtrack(engine.level - 1);
        return survives;
      });
  }

  /** Knuth's estimate of the nodes in the visited subtree: the mean of random probes, for about this much work. */
  estimate(work: number): number {
    const { engine } = this;
    const { level } = engine;
    const end = engine.work + work;
    let total = 0;
    let probes = 0;
    for (; probes < MIN_PROBES || (probes < MAX_PROBES && engine.work < end); probes++) {
      total += this.probe();
      engine.backtrack(level);
    }
    return total / probes;
  }

  /** Walks down at random. Each node met stands for as many as the choices above it multiply to. */
  private probe(): number {
    let nodes = 1;
    let width = 1;
    for (let halves = this.halves(); halves?.length; halves = this.halves()) {
      width *= halves.length;
      nodes += width;
      if (!this.enter(halves[this.random.below(halves.length)])) break;
    }
    return nodes;
  }

  private enter(branch: Branch): boolean {
    const { engine } = this;
    const { store } = engine;
    engine.pushLevel();
    engine.fuel -= 100;
    store.cause = GIVEN;
    if (!impose(store, branch)) return false;
    let outcome = OUT_OF_FUEL;
    while (outcome === OUT_OF_FUEL) {
      engine.refuel(FUEL);
      outcome = engine.propagate();
    }
    return outcome !== CONFLICT;
  }
}
