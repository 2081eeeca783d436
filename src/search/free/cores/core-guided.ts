import type { Course } from "../activity-guide.js";
import type { Decision } from "../decision.js";
import type { Penalty } from "../penalties.js";
import { FixedRestarts } from "../restarts.js";
import { Tactic } from "../tactics.js";
import { type Assumption, Reformulation } from "./reformulation.js";

/** A longer core is not tried without each of its members. */
const MAX_SHRUNK = 60;

/**
 * Assumes that the heaviest penalties are all as low as they can be. Each refutation names a **core** of them, of which one
 * must rise, and that raises the bound. With a solution instead, it takes in lighter ones.
 */
export class CoreGuided extends Tactic {
  private reformulation: Reformulation | undefined;
  private hasLooked = false;
  private isSettled = true;
  private readonly restarts = this.luby(4);
  private readonly trialRestarts = new FixedRestarts(this.root.thresholds.restartInterval);
  /** The least weight that is assumed, and the totals that wait until all else has been relaxed. */
  private stratum = Infinity;
  private readonly delayed = new Set<Penalty>();
  /** The core that is being shrunk, and how many at its front are known to be needed. */
  private core: readonly Assumption[] = [];
  private needed = 0;
  private hasSolved = false;
  private misses = 0;
  private bound = -Infinity;

  override get hope(): number {
    const { coreSums, engine, thresholds, floor, ground, improvement } = this.root;
    if (!coreSums || coreSums.isFull || engine.work < thresholds.firstRelaxation || !floor || !ground) return 0;
    if (!this.hasLooked) return this.penalties.length > 0 ? 0.25 : 0;
    if (!this.reformulation || floor[0] === improvement?.best?.[0]) return 0;
    // While its bound rises, it gets more the further it has come, and most once that is the best there is.
    const gained = Math.max(0, this.bound - ground[0]);
    const closed = gained / ((improvement?.best?.[0] ?? Infinity) - ground[0]);
    const lead = gained / Math.max(1, floor[0] - ground[0]);
    return 0.03 * (20 / (20 + this.misses)) + 2 * closed * lead * lead * this.record.freshness;
  }

  /** Call when the root is undone. */
  override forget(): void {
    [this.reformulation, this.hasLooked, this.core, this.stratum] = [undefined, false, [], Infinity];
    this.delayed.clear();
    this.record.setMark(0);
  }

  override settle(): boolean {
    const { reformulation, core } = this;
    if (!reformulation || this.isSettled) return true;
    this.isSettled = true;
    if (core.some((it) => reformulation.hasFailed(it))) this.core = [];
    else if (core.length > 0 && (this.needed === core.length || core.length > MAX_SHRUNK || core.length === 1)) {
      const total = reformulation.relax(core);
      if (total) this.delayed.add(total);
      else this.reformulation = undefined;
      this.core = [];
    }
    this.root.engine.fuel -= 20 * reformulation.penalties.terms.length;
    const holds = reformulation.impose();
    this.bound = reformulation.bound;
    this.record.noteBound(this.bound - (this.root.ground?.[0] ?? 0));
    return holds;
  }

  nextCourse(): Course {
    const { problem, coreSums, engine } = this.root;
    if (!this.hasLooked && coreSums) {
      const penalties = structuredClone(this.guide.penalties);
      this.reformulation = penalties && new Reformulation(engine.store, coreSums, problem.costs[0], penalties);
      this.hasLooked = true;
    }
    this.isSettled = false;
    const course = { order: "literals", phases: this.guide.saved, drift: "saved" } as const;
    const { core, needed } = this;
    if (core.length > 0) return { ...course, restarts: this.trialRestarts, assumptions: core.toSpliced(needed, 1) };
    return { ...course, restarts: this.restarts, assumptions: this.assumptions() };
  }

  private assumptions(): Assumption[] {
    const { reformulation, delayed } = this;
    if (!reformulation) return [];
    const all = reformulation.assumptions();
    this.root.engine.fuel -= 60 * all.length;
    const inPlay = (): Assumption[] =>
      all.filter(({ penalty }) => penalty.weight >= this.stratum && !delayed.has(penalty));
    if (this.hasSolved || inPlay().length === 0) {
      const lighter = all.reduce(
        (most, { penalty: { weight } }) => (weight < this.stratum ? Math.max(most, weight) : most),
        0,
      );
      const isDone = delayed.size === 0;
      delayed.clear();
      if (isDone || inPlay().length === 0) this.stratum = Math.ceil(lighter / 2);
    }
    this.hasSolved = false;
    return inPlay();
  }

  override onRefuted(core: readonly Decision[]): void {
    const members = core as readonly Assumption[];
    const needed = new Set(this.core.slice(0, this.needed));
    const rest = members.filter((it) => !needed.has(it)).sort((a, b) => a.penalty.weight - b.penalty.weight);
    this.core = members.filter((it) => needed.has(it)).concat(rest);
    this.needed = members.length - rest.length;
    this.misses = 0;
  }

  override onEnd(foundSolution: boolean): void {
    if (this.core.length > 0) this.needed++;
    else if (foundSolution) this.hasSolved = true;
    else this.misses++;
  }
}
