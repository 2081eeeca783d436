import type { Random } from "../random.js";
import type { Root } from "../root.js";
import type { ActivityGuide } from "./activity-guide.js";
import { ByVariables, Focused, Forgetful, Nearby, Probing, Shuffled, Stable, type Tactic } from "./tactics.js";

/**
 * The tactics differ in kind, since none is best on every model. Each has a share of the work for before there is a
 * solution, and one for improving on it.
 */
// biome-ignore format: a table
const SHARES = [
  { name: "nearby",      Kind: Nearby,      seeking: 0,   improving: 0.5 },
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

/** Shares one thread's free search out among the tactics. */
export class Portfolio {
  /** All the work so far. */
  work = 0;
  private readonly tactics: readonly Tactic[];
  /** For each tactic, its work so far, over its share at the time. */
  private readonly spent = SHARES.map(() => 0);
  private index = 0;
  private stintEnd = 0;

  constructor(
    private readonly root: Root,
    private readonly guide: ActivityGuide,
    random: Random,
    /** Until there is a solution, it keeps to the tactics that start afresh at each restart. */
    private readonly savesNoValues: boolean,
  ) {
    this.tactics = SHARES.map(({ Kind }) => new Kind(root, guide, random));
  }

  get tactic(): Tactic {
    return this.tactics[this.index];
  }

  charge(work: number): void {
    this.work += work;
    this.spent[this.index] += work / (this.shareOf(this.index) || 1);
  }

  /** Call at each restart. Once a stint is over, it turns to the tactic that is furthest behind its share. */
  review(): void {
    const { spent } = this;
    if (this.work < this.stintEnd && this.shareOf(this.index) > 0) return;
    const usable = [...spent.keys()].filter((i) => this.shareOf(i) > 0);
    this.index = usable.reduce((behind, i) => (spent[i] < spent[behind] ? i : behind), usable[0] ?? STABLE);
    // One that could not be used has nothing to catch up on.
    for (const i of spent.keys()) spent[i] = Math.max(spent[i], spent[this.index]);
    const stint = Math.max(this.root.thresholds.firstTactic, STINT * this.work);
    this.stintEnd = this.work + stint * this.shareOf(this.index);
  }

  /** Gives the next course, and a stint if it has a share, to a tactic that keeps to the saved values. */
  followSuggestions(): void {
    this.index = STABLE;
    this.stintEnd = this.work + this.root.thresholds.firstTactic;
  }

  private shareOf(index: number): number {
    const { name, seeking, improving } = SHARES[index];
    const isImproving = this.guide.best && this.root.improvement;
    const isLeftOut = !isImproving && this.savesNoValues && ["stable", "focused", "byVariables"].includes(name);
    if (isLeftOut || !this.root.problem.shortcuts[name]) return 0;
    return (isImproving ? improving : seeking) * this.tactics[index].hope;
  }
}
