import { type Outcome, type SearchContext, TreeSearch } from "./tree-search.js";

/** No trial before this much work, some 20 ms: short runs pay nothing. */
const FIRST_TRIAL = 6e6;
/** A trial is on a subtree that took this share of all the work so far. */
const SAMPLE_SHARE = 1 / 24;
const MAX_SAMPLE = 2e7;
/**
 * Between trials the total work grows by a factor: a small one after a change, which may have been a mistake, and then
 * larger ones for as long as the trials agree.
 */
const SPACINGS = [1.4, 2, 2, 3, 4];
/**
 * The challenger wins if it needs at most this share of the work. Learning pays more the longer it runs, which a
 * short trial cannot show, so it gets the benefit of the doubt.
 */
const TO_ADOPT = 1.2;
const TO_DROP = 0.75;
/** But only if it also shrinks the tree to this share. */
const NODES_TO_ADOPT = 0.7;

/**
 * Runs a search, and now and then settles by experiment whether it should learn: a subtree that has just been
 * finished is searched again the other way, for no longer than it took. Work is counted, not timed, so runs repeat.
 */
export class AutoLearning {
  private nextTrial = FIRST_TRIAL;
  private challenger: TreeSearch | undefined = undefined;
  private agreements = 0;
  private trialEnd = 0;
  private trialLevel = 0;
  /** The work of this search alone: others may share the engine. */
  private work = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly search: TreeSearch,
  ) {}

  /** Call before the search is started on something else. */
  abandonTrial(): void {
    this.challenger = undefined;
    this.search.sample = undefined;
  }

  run(): Outcome {
    const { engine } = this.context;
    const { search } = this;
    for (;;) {
      const { fuel } = engine;
      const start = engine.work;
      // Deadlines fall at fixed counts of work, so that the outcome does not depend on when the caller pauses.
      const deadline = this.challenger
        ? this.trialEnd - start
        : search.sampleAbove === Infinity
          ? this.nextTrial - this.work
          : fuel;
      engine.refuel(Math.min(fuel, Math.ceil(deadline)) | 0);
      const outcome = (this.challenger ?? search).run();
      this.work += engine.work - start;
      engine.refuel((fuel - (engine.work - start)) | 0);
      if (this.challenger) this.judge(outcome);
      else if (outcome !== "paused") return outcome;
      else if (search.sample) this.beginTrial(search.sample);
      else if (this.work >= this.nextTrial && search.sampleAbove === Infinity) {
        search.sampleAbove = Math.min(this.nextTrial * SAMPLE_SHARE, MAX_SAMPLE);
      }
      if (engine.fuel <= 0) return "paused";
    }
  }

  private beginTrial({ branch, work, nodes }: NonNullable<TreeSearch["sample"]>): void {
    const { context, search } = this;
    const budget = Math.min(work, 4 * search.sampleAbove) * (search.learns ? TO_DROP : TO_ADOPT);
    this.trialEnd = context.engine.work + budget;
    this.trialLevel = context.engine.level;
    // The bound is imposed again as the trial starts, and may fail. That must be undone with the trial.
    context.engine.pushLevel();
    this.challenger = new TreeSearch(context, search.brancher);
    this.challenger.learns = !search.learns;
    if (!search.learns) this.challenger.nodeLimit = nodes * NODES_TO_ADOPT;
    this.challenger.start([branch]);
    search.sample = undefined;
    search.sampleAbove = Infinity;
  }

  /** The challenger's solutions have all been reported before. */
  private judge(outcome: Outcome): void {
    const { engine } = this.context;
    if (outcome !== "finished" && outcome !== "node-limit" && engine.work < this.trialEnd) return;
    if (outcome === "finished") this.search.learns = !this.search.learns;
    engine.backtrack(this.trialLevel);
    this.challenger = undefined;
    this.agreements = outcome === "finished" ? 0 : Math.min(this.agreements + 1, SPACINGS.length - 1);
    this.nextTrial = this.work * SPACINGS[this.agreements];
  }
}
