import { AutoLearning } from "./auto-learning.js";
import type { Brancher } from "./brancher.js";
import type { LearningMode } from "./options.js";
import type { Branch } from "./path.js";
import { type Outcome, type SearchContext, TreeSearch } from "./tree-search.js";

/** A search with its way of branching and learning. Several can take turns on one engine. */
export class Strategy {
  readonly search: TreeSearch;
  private auto: AutoLearning | undefined;
  /** While another strategy has the engine, what remains for this one. */
  private suspended: Branch[] | undefined;

  constructor(
    private readonly context: SearchContext,
    brancher: Brancher,
    mode: LearningMode,
  ) {
    this.search = new TreeSearch(context, brancher);
    this.search.learns = mode === "on";
    if (mode === "auto") this.reconsiderLearning();
  }

  /** From now on, learning lasts only while it pays. */
  reconsiderLearning(): void {
    this.auto ??= new AutoLearning(this.context, this.search);
  }

  /** Takes over the engine, on these branches or else where it left off. */
  resume(branches = this.suspended ?? []): void {
    this.suspended = undefined;
    this.auto?.abandonTrial();
    this.context.engine.backtrack(this.context.rootLevel);
    this.search.start(branches);
  }

  /** Remembers what remains. Returns false if nothing does. */
  suspend(remaining = this.search.frontier(true)): boolean {
    this.suspended = remaining;
    return remaining !== undefined;
  }

  frontier(): Branch[] | undefined {
    return this.suspended ?? this.search.frontier();
  }

  run(): Outcome {
    return (this.auto ?? this.search).run();
  }
}
