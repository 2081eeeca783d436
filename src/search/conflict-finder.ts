import { compile } from "../compile/compile.js";
import type { Problem } from "../compile/problem.js";
import { DECISION } from "../engine/cells.js";
import { Learner } from "../engine/learning/learner.js";
import type { Model } from "../ir/model.js";
import { ActivityBrancher } from "./activity-brancher.js";
import { propagate } from "./consistency.js";
import { SLICE, sliced } from "./slices.js";
import { TreeSearch } from "./tree-search.js";

/**
 * Finds a minimal set of constraints that have no solution together. Each constraint has a switch. Search assumes
 * that some are on, and its last conflict names those that it needed: a core. Then each member of the core is
 * switched off in turn, and stays off if the rest still conflict. One engine serves throughout, so nothing learnt is lost.
 */
export class ConflictFinder {
  /** The indices of the fewest constraints known to conflict, ascending; undefined until some are. */
  smallest: number[] | undefined;

  constructor(private readonly model: Model) {}

  /** Yields now and then. Returns false if the model has a solution, and true once `smallest` is minimal. */
  *run(): Generator<void, boolean> {
    const problem = yield* compile({ ...this.model, objective: undefined }, { switchable: true });
    const oracle = new CoreOracle(problem);
    this.smallest = yield* oracle.coreOf([...problem.switches.keys()]);
    const needed = new Set<number>();
    while (this.smallest) {
      const candidate = this.smallest.findLast((constraint) => !needed.has(constraint));
      if (candidate === undefined) return true;
      const core: number[] | undefined = yield* oracle.coreOf(
        this.smallest.filter((constraint) => constraint !== candidate),
      );
      if (core) this.smallest = core;
      else needed.add(candidate);
    }
    return false;
  }
}

class CoreOracle {
  private readonly learner: Learner;
  private readonly search: TreeSearch;

  constructor(private readonly problem: Problem) {
    const { engine } = problem;
    engine.seal();
    this.learner = new Learner(engine);
    // With nothing taken for granted above level 0, learnt clauses name the switches that they depend on.
    const context = { engine, rootLevel: 0, learner: () => this.learner };
    this.search = new TreeSearch(context, new ActivityBrancher(problem, false));
    this.search.learns = true;
  }

  /** Some of these constraints that have no solution together, or undefined if they all have one. */
  *coreOf(constraints: readonly number[]): Generator<void, number[] | undefined> {
    const { search } = this;
    const { engine, switches } = this.problem;
    const { store } = engine;
    engine.backtrack(0);
    if (engine.refuted || !(yield* sliced(engine, propagate(engine))))
      throw new Error("no constraint is on, yet they conflict");
    const impossible = constraints.find((constraint) => store.fails(switches[constraint]));
    if (impossible !== undefined) return [impossible];
    engine.pushLevel();
    const isOn = new Set(constraints);
    store.cause = DECISION;
    switches.forEach(({ cell, operand }, i) => {
      store.enforce(cell, isOn.has(i) ? operand : ~operand, 0);
    });
    search.start([]);
    for (engine.refuel(SLICE); ; engine.refuel(SLICE)) {
      const outcome = search.run();
      if (outcome === "solution") return undefined;
      if (outcome === "finished") break;
      yield;
    }
    // A branch closed without a clause, or a change whose cause was forgotten, leaves no record of whom to blame.
    const blamed = search.hasClosedBranch ? undefined : this.learner.analyser.decisionsInConflict();
    const owners = new Map(switches.map(({ cell }, constraint) => [cell, constraint]));
    if (!blamed?.every((cell) => owners.has(cell))) return [...constraints];
    const core = new Set(blamed.map((cell) => owners.get(cell)));
    return constraints.filter((constraint) => core.has(constraint));
  }
}
