import type { Random } from "../random.js";
import type { Root } from "../root.js";
import type { ActivityGuide, Course } from "./activity-guide.js";
import { CoreGuided } from "./cores/core-guided.js";
import { Hinted } from "./hinted.js";
import { Nearby } from "./neighbourhoods/nearby.js";
import { NearbyDives } from "./relaxed/nearby-dives.js";
import { Branching, Diving, Relaxed } from "./relaxed/tactics.js";
import { ByVariables, Focused, Forgetful, Greedy, Probing, Shuffled, Stable, type Tactic } from "./tactics.js";

/**
 * The tactics differ in kind, since none is best on every model. Each has a share of the work for before there is a
 * solution, and one for improving on it.
 */
// biome-ignore format: a table
const SHARES = [
  { name: "hints",       Kind: Hinted,      seeking: 1e6, improving: 0 },
  { name: "nearbyDives", Kind: NearbyDives, seeking: 0,   improving: 10 },
  { name: "diving",      Kind: Diving,      seeking: 10,  improving: 10 },
  { name: "branching",   Kind: Branching,   seeking: 10,  improving: 20 },
  { name: "greedy",      Kind: Greedy,      seeking: 0.2, improving: 0.5 },
  { name: "cores",       Kind: CoreGuided,  seeking: 0,   improving: 2 },
  { name: "nearby",      Kind: Nearby,      seeking: 0,   improving: 4 },
  { name: "stable",      Kind: Stable,      seeking: 0.7, improving: 1 },
  { name: "shuffled",    Kind: Shuffled,    seeking: 0.3, improving: 0 },
  { name: "focused",     Kind: Focused,     seeking: 0.3, improving: 1 },
  { name: "forgetful",   Kind: Forgetful,   seeking: 1,   improving: 0.2 },
  { name: "byVariables", Kind: ByVariables, seeking: 0.1, improving: 0.1 },
  { name: "probing",     Kind: Probing,     seeking: 0.1, improving: 0.125 },
] as const;
const STABLE = SHARES.findIndex(({ Kind }) => Kind === Stable);

/** Each tactic keeps the search for this share of all the work so far, if that is more than the first time. */
const STINT = 1 / 20;
/** A tactic with a large share keeps it for up to this many times as long. */
const MAX_STINTS = 8;
/** Every second thread gives the relaxation this many times the share. */
const FAVOUR = 4;

/** Shares one thread's free search out among the tactics. */
export class Portfolio {
  /** All the work so far. */
  work = 0;
  private readonly tactics: readonly Tactic[];
  /** For each tactic, its work so far, over its share at the time. */
  private readonly spent = SHARES.map(() => 0);
  private index = 0;
  private workInStint = 0;
  private stintEnd = 0;
  private shareAtStart = 0;

  constructor(
    private readonly root: Root,
    private readonly guide: ActivityGuide,
    random: Random,
    /** It favours the relaxation, and until there is a solution leaves out the tactics that save values. */
    private readonly isSecond: boolean,
  ) {
    this.tactics = SHARES.map(({ Kind }) => new Kind(root, guide, random));
  }

  get tactic(): Tactic {
    return this.tactics[this.index];
  }

  /** The share of the work that goes to the tactics of the relaxation, over that of the others. */
  get relaxedRatio(): number {
    const total = (isRelaxed: boolean): number =>
      this.tactics.reduce((sum, tactic, i) => sum + (tactic instanceof Relaxed === isRelaxed ? this.shareOf(i) : 0), 0);
    return total(true) / (total(false) || 1);
  }

  forget(): void {
    for (const tactic of this.tactics) tactic.forget();
  }

  nextCourse(): Course {
    return this.tactic.nextCourse(this.stintEnd - this.work);
  }

  charge(work: number): void {
    this.work += work;
    this.workInStint += work;
    this.tactic.record.work += work;
  }

  /** Call at each restart. Once a stint is over, or its share has halved, it turns to the tactic that is furthest behind. */
  review(): void {
    const { spent } = this;
    if (this.tactic.insists) return;
    if (this.work < this.stintEnd && 2 * this.shareOf(this.index) > this.shareAtStart) return;
    this.endStint();
    const usable = [...spent.keys()].filter((i) => this.shareOf(i) > 0);
    this.index = usable.reduce((behind, i) => (spent[i] < spent[behind] ? i : behind), usable[0] ?? STABLE);
    // One that could not be used has nothing to catch up on.
    for (const i of spent.keys()) spent[i] = Math.max(spent[i], spent[this.index]);
    const stint = Math.max(this.root.thresholds.firstTactic, STINT * this.work);
    this.shareAtStart = this.shareOf(this.index);
    this.stintEnd = this.work + stint * Math.min(this.shareAtStart, MAX_STINTS);
  }

  /** A tactic that has earned a larger share has that at once. */
  private endStint(): void {
    this.spent[this.index] += this.workInStint / (Math.max(this.shareAtStart, this.shareOf(this.index)) || 1);
    this.workInStint = 0;
  }

  /** Gives the next course, and a stint if it has a share, to a tactic that keeps to the saved values. */
  followSuggestions(): void {
    this.endStint();
    this.index = STABLE;
    this.shareAtStart = 0;
    this.stintEnd = this.work + this.root.thresholds.firstTactic;
  }

  private shareOf(index: number): number {
    const { name, seeking, improving } = SHARES[index];
    const isImproving = this.guide.best && this.root.improvement;
    const isLeftOut = !isImproving && this.isSecond && ["stable", "focused", "byVariables"].includes(name);
    if (isLeftOut || !this.root.problem.shortcuts[name]) return 0;
    const favour = this.isSecond && this.tactics[index] instanceof Relaxed ? FAVOUR : 1;
    return favour * (isImproving ? improving : seeking) * this.tactics[index].hope;
  }
}
