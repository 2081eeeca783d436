import { compile } from "../compile/compile.js";
import type { Problem } from "../compile/problem.js";
import { not } from "../engine/literal.js";
import type { Model } from "../ir/model.js";
import { THRESHOLDS } from "../tuning/thresholds.js";
import { propagate } from "./consistency.js";
import { ActivityGuide, type Course } from "./free/activity-guide.js";
import type { Decision } from "./free/decision.js";
import { RestartingSearch } from "./free/restarting-search.js";
import { LubyRestarts } from "./free/restarts.js";
import { KERNEL_CLASSES } from "./kernel-classes.js";
import { Root } from "./root.js";

/**
 * Finds a minimal set of constraints that have no solution together. Each constraint has a switch. Search assumes
 * that some are on, and its last conflict names those that it needed: a core. Then each member of the core is
 * switched off in turn, and stays off if the rest still conflict. One engine serves throughout, so nothing
 * learnt is lost.
 */
export class ConflictFinder {
  /** The indices of the fewest constraints known to conflict, ascending; undefined until some are. */
  smallest: number[] | undefined;

  constructor(private readonly model: Model) {}

  /** The labels of those constraints, each once. */
  get labels(): string[] {
    return [...new Set(this.smallest?.flatMap((index) => this.model.constraints[index].label ?? []))];
  }

  /** Yields now and then. Returns false if the model has a solution, and true once `smallest` is minimal. */
  *run(): Generator<void, boolean> {
    const problem = yield* compile({ ...this.model, objective: undefined }, { switchable: true });
    const oracle = yield* CoreOracle.create(problem);
    this.smallest = yield* oracle.coreOf([...problem.switches.keys()]);
    yield* this.dropLabels(oracle);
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

  /** A minimal set of constraints can have more labels than it needs, so first each rule is switched off whole. */
  private *dropLabels(oracle: CoreOracle): Generator<void> {
    const { constraints } = this.model;
    const needed = new Set<string>();
    for (;;) {
      const { labels } = this;
      const candidate = labels.findLast((label) => !needed.has(label));
      if (candidate === undefined) return;
      const kept = new Set([undefined, ...labels.filter((label) => label !== candidate)]);
      const core = yield* oracle.coreOf([...constraints.keys()].filter((i) => kept.has(constraints[i].label)));
      if (core) this.smallest = core;
      else needed.add(candidate);
    }
  }
}

class CoreOracle {
  private readonly root: Root;
  private readonly search: RestartingSearch;
  private readonly guide: ActivityGuide;
  private readonly course: Course;

  private constructor(root: Root) {
    this.root = root;
    this.search = new RestartingSearch(root);
    this.guide = new ActivityGuide(root);
    this.course = {
      order: "variables",
      phases: this.guide.saved,
      drift: "saved",
      restarts: new LubyRestarts(2 * THRESHOLDS.restartInterval),
    };
  }

  static *create(problem: Problem): Generator<void, CoreOracle> {
    const { engine } = problem;
    const root = new Root(problem, THRESHOLDS, KERNEL_CLASSES, false);
    if (engine.refuted || !(yield* root.sliced(propagate(engine))) || !root.load([])) throw nothingIsOn();
    return new CoreOracle(root);
  }

  /** Some of these constraints that have no solution together, or undefined if they all have one. */
  *coreOf(constraints: readonly number[]): Generator<void, number[] | undefined> {
    const { switches } = this.root.problem;
    const isOn = new Set(constraints);
    // Search denies its assumptions.
    const assumptions = switches.map((condition, i) => (isOn.has(i) ? not(condition) : condition));
    if (!(yield* this.root.sliced(this.refutes(assumptions)))) return undefined;
    const core = new Set(this.search.core());
    return constraints.filter((constraint) => core.has(assumptions[constraint]));
  }

  private *refutes(assumptions: readonly Decision[]): Generator<void, boolean> {
    const { root, search, guide } = this;
    if (!root.restore()) throw nothingIsOn();
    search.start(assumptions);
    guide.follow(this.course);
    for (;;) {
      const ending = root.accelerator.adopted(search).run(guide, Infinity);
      if (ending === "finished") throw nothingIsOn();
      if (ending === "solution") guide.rememberSolution();
      if (ending === "solution" || ending === "refuted") return ending === "refuted";
      if (ending === "paused") yield;
      else {
        search.rewind();
        guide.follow(this.course);
      }
    }
  }
}

const nothingIsOn = (): Error => new Error("no constraint is on, yet they conflict");
