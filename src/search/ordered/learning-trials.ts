import type { Real } from "../../core/integer.js";
import { NONE } from "../../engine/cells.js";
import type { Root } from "../root.js";
import type { Outcome } from "../search.js";
import type { BranchStack } from "./branch-stack.js";
import type { Brancher } from "./brancher.js";
import { type DeadEndListener, TreeSearch } from "./tree-search.js";

/** A trial is on a subtree that took this share of all the work so far. */
const SAMPLE_SHARE = 1 / 24;
/**
 * Between trials the total work grows by a factor: a small one after a change, which may have been a mistake, and then
 * larger ones for as long as the trials agree.
 */
const SPACINGS = [1.4, 2, 2, 3, 4];
/**
 * The challenger wins if it needs at most this share of the work. A unit takes longer with learning, but that also
 * pays more the longer it runs, which a short trial cannot show.
 */
const TO_WIN = 0.9;
/** Learning must also shrink the tree to this share. */
const NODES_TO_ADOPT = 0.7;

/**
 * Runs a tree search, and now and then settles by experiment whether it should learn: a subtree that has just been
 * finished is searched again the other way, for no longer than it took. Work is counted, not timed, so runs repeat.
 */
export class LearningTrials implements DeadEndListener {
  /** The work of this search alone: others may share the engine. */
  private work = 0;
  private nextTrial: Real;
  private readonly maxSample: Real;
  private agreements = 0;
  /** Makes the trials. Its solutions have all been reported before. */
  private challenger: TreeSearch | undefined = undefined;
  /** During a trial: where the engine was, and must return to. The challenger keeps to the levels above. */
  private trialLevel = NONE;
  private workLimit: Real = 0;
  private nodeLimit: Real = 0;

  /** `learns` is the verdict so far. */
  constructor(
    private readonly root: Root,
    private readonly tree: TreeSearch,
    private readonly brancher: Brancher,
    public learns: boolean,
  ) {
    this.nextTrial = root.thresholds.firstTrial;
    this.maxSample = root.thresholds.trialSample;
  }

  /** How many trials in a row, up to a few, have found that learning does not pay. */
  get lossesOfLearning(): number {
    return this.learns ? 0 : this.agreements;
  }

  /** Call when the engine is taken from the search. */
  abandonTrial(): void {
    this.trialLevel = NONE;
  }

  /** @entry */
  run(nodeLimit: Real): Outcome {
    const { engine } = this.root;
    for (;;) {
      const challenger = this.trialLevel === NONE ? undefined : this.challenger;
      const { fuel, work: start } = engine;
      const isDue = this.work >= this.nextTrial;
      // Deadlines fall at fixed counts of work, so that the outcome does not depend on when the caller pauses.
      const deadline = challenger ? this.workLimit - start : isDue ? fuel : this.nextTrial - this.work;
      engine.refuel(Math.min(fuel, Math.ceil(deadline)) | 0);
      const outcome = challenger
        ? challenger.run(!this.learns, this.nodeLimit, undefined)
        : this.tree.run(this.learns, nodeLimit, isDue ? this : undefined);
      this.work += engine.work - start;
      engine.refuel((fuel - (engine.work - start)) | 0);
      if (!challenger && outcome !== "paused") return outcome;
      if (challenger && (outcome === "finished" || outcome === "node-limit" || engine.work >= this.workLimit))
        this.endTrial(outcome === "finished");
      if (engine.fuel <= 0) return "paused";
    }
  }

  /** Of the subtrees that this dead end finishes, tries the smallest that is large enough. */
  onDeadEnd(stack: BranchStack): boolean {
    const { engine, improvement } = this.root;
    const wanted = Math.min(this.nextTrial * SAMPLE_SHARE, this.maxSample);
    for (let index = stack.depth - 1, last = stack.deepestOpen(false); last !== NONE && index >= last; index--) {
      const { startedAt } = stack.at(index);
      if (engine.work - startedAt < wanted) continue;
      // Under a tighter bound than it had, the subtree would look easier than it was.
      if (improvement && startedAt <= improvement.improvedAt) return false;
      this.beginTrial(stack, index, Math.min(engine.work - startedAt, 4 * wanted));
      return true;
    }
    return false;
  }

  /** @script */
  private beginTrial(stack: BranchStack, index: number, work: Real): void {
    const { root, learns } = this;
    const { engine } = root;
    const { choice, cut, upper, nodesBefore } = stack.at(index);
    const level = stack.baseLevel + index;
    engine.backtrack(level);
    // The challenger imposes the bound at its top, which may fail. That must be undone with the trial.
    engine.pushLevel();
    this.challenger ??= new TreeSearch(root, this.brancher, { isTrial: true });
    this.challenger.start(level + 1, [{ choice, cut, upper, open: false }]);
    this.trialLevel = level;
    this.workLimit = engine.work + work * TO_WIN;
    this.nodeLimit = learns ? Infinity : this.challenger.nodes + (this.tree.nodes - nodesBefore) * NODES_TO_ADOPT;
  }

  /** @script */
  private endTrial(hasWon: boolean): void {
    if (hasWon) this.learns = !this.learns;
    this.root.engine.backtrack(this.trialLevel);
    this.abandonTrial();
    this.agreements = hasWon ? 0 : Math.min(this.agreements + 1, SPACINGS.length - 1);
    this.nextTrial = Math.min(this.work * SPACINGS[this.agreements], this.work + this.root.thresholds.trialGap);
  }
}
