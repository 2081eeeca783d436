import type { Random } from "../random.js";
import type { Root } from "../root.js";
import type { Phases } from "./phases.js";
import { Walker } from "./walker.js";

/** After the first, each walk gets this share of the work since the last. */
const WALK_SHARE = 0.05;
/** The first waits longer where there is more to set up: twice as long for this many integers of clauses. */
const LARGE_SIZE = 30_000;

/** Gives local search a little of the work, until it has values to suggest. */
export class Walks {
  private walker: Walker | undefined;
  private readonly firstAt: number;
  private hasSucceeded = false;
  /** The work of the search at the last walk. */
  private walkedAt: number;

  constructor(
    private readonly root: Root,
    private readonly random: Random,
  ) {
    const { clauses, implications } = root.engine;
    const size = clauses.firstLearnt + implications.items.length;
    this.firstAt = !root.problem.shortcuts.walks ? Infinity : root.thresholds.firstWalk * (1 + size / LARGE_SIZE);
    this.walkedAt = -root.thresholds.firstWalk / WALK_SHARE;
  }

  /** Tells whether it has put suggestions in the phases. The engine must be at the root. */
  walkIfDue(searchWork: number, phases: Phases): boolean {
    const { engine, problem, thresholds, accelerator } = this.root;
    const budget = Math.min(WALK_SHARE * (searchWork - this.walkedAt), 2 * thresholds.firstWalk);
    if (this.hasSucceeded || searchWork < this.firstAt || budget < thresholds.firstWalk / 8) return false;
    this.walkedAt = searchWork;
    this.walker ??= new Walker(engine, this.random);
    this.hasSucceeded = accelerator.adopted(this.walker).walk(budget);
    if (!this.hasSucceeded) return false;
    const listed = problem.blocks.flatMap((block) => block.choices.map(({ x }) => x));
    for (const x of listed.concat(problem.addedConditions))
      phases.set(x, this.walker.suggestionFor(x) ?? phases.valueFor(x));
    return true;
  }
}
