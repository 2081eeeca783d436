import type { Branch } from "../path.js";
import { ROOT_LEVEL, type Root } from "../root.js";
import type { Outcome, Search } from "../search.js";
import type { Brancher } from "./brancher.js";
import { LearningTrials } from "./learning-trials.js";
import { type TreeOptions, TreeSearch } from "./tree-search.js";

export interface OrderedOptions extends TreeOptions {
  /** Whether it learns at first, and whether trials may change that. */
  readonly learns: boolean;
  readonly holdsTrials: boolean;
}

/**
 * A search that goes through its tree from left to right. So it can enumerate, say what remains, and give part away.
 */
export class OrderedSearch implements Search {
  private readonly tree: TreeSearch;
  private readonly trials: LearningTrials | undefined;
  /** While it does not have the engine: where it will go on, and what remains for one who lacks its clauses. */
  private waiting: { readonly branches: readonly Branch[]; readonly frontier: readonly Branch[] } | undefined;

  constructor(
    private readonly root: Root,
    brancher: Brancher,
    private readonly options: OrderedOptions,
  ) {
    this.tree = new TreeSearch(root, brancher, options);
    if (options.holdsTrials) this.trials = new LearningTrials(root, this.tree, brancher, options.learns);
  }

  get nodes(): number {
    return this.tree.nodes;
  }

  get learns(): boolean {
    return this.trials?.learns ?? this.options.learns;
  }

  get lossesOfLearning(): number {
    return this.trials?.lossesOfLearning ?? 0;
  }

  /** Sets it to search what the branches describe, once it has the engine. */
  load(branches: readonly Branch[]): void {
    this.waiting = { branches, frontier: branches };
  }

  resume(): void {
    if (!this.waiting) throw new Error("an ordered search was resumed with nothing to do");
    this.trials?.abandonTrial();
    this.tree.start(ROOT_LEVEL, this.waiting.branches);
    this.waiting = undefined;
  }

  run(nodeLimit: number): Outcome {
    const { accelerator } = this.root;
    if (this.trials) return accelerator.adopted(this.trials).run(nodeLimit);
    return accelerator.adopted(this.tree).run(this.learns, nodeLimit, undefined);
  }

  /** See `TreeSearch.toPassOver`. */
  get toPassOver(): number {
    return this.tree.toPassOver;
  }

  set toPassOver(count: number) {
    this.tree.toPassOver = count;
  }

  suspend(): void {
    const [branches, frontier] = [this.remainder(true), this.remainder(false)];
    this.waiting = branches && frontier && { branches, frontier };
  }

  /** What remains, or undefined if nothing does. The last solution reported is not in it. */
  frontier(): readonly Branch[] | undefined {
    return this.waiting?.frontier ?? this.remainder(false);
  }

  private remainder(clausesStay: boolean): Branch[] | undefined {
    return this.learns ? this.tree.frontierAfterLearning(clausesStay) : this.tree.frontier();
  }

  donate(minAge: number): Branch[] | undefined {
    return this.waiting ? undefined : this.tree.donate(minAge);
  }

  progress(): number {
    return this.tree.progress();
  }
}
