import type { Choice } from "../../compile/problem.js";
import { NONE } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Branch } from "../path.js";

const NO_CHOICE: Choice = { variable: NONE, x: NONE, sign: 1, offset: 0, valueOrder: "ascend", auxiliary: false };

/** A branch that search has taken. */
export class ChoicePoint implements Branch {
  choice: Choice = NO_CHOICE;
  cut = 0;
  upper = false;
  open = true;
  /** The engine's count of work when the branch was taken. */
  startedAt = 0;
  nodesBefore = 0;
  /** The variable's bounds before the branch, and whether its opposite was done by then. */
  min = 0;
  max = 0;
  isSecond = false;
}

const copyOf = ({ choice, cut, upper, open }: Branch): Branch => ({ choice, cut, upper, open });
const oppositeOf = ({ choice, cut, upper }: Branch): Branch => ({ choice, cut, upper: !upper, open: false });

/**
 * The branches from the top of a tree down to the current node, each on one level of the engine. An open branch still
 * has its opposite to try. A closed one is the only record that its opposite, with any solutions in it, is done.
 */
export class BranchStack {
  depth = 0;
  /** The points up to this depth include every closed one, and must not be forgotten. */
  keptDepth = 0;
  /** The engine's level at the top of the tree. */
  baseLevel = 0;
  /** Those from `depth` on are spare. */
  private points: readonly ChoicePoint[] = [];

  /** With `staysShort`, a closed branch on a wide variable replaces a parent that it implies. */
  constructor(
    private readonly engine: Engine,
    private readonly staysShort: boolean,
  ) {}

  reset(baseLevel: number): void {
    this.baseLevel = baseLevel;
    this.depth = this.keptDepth = 0;
  }

  at(index: number): ChoicePoint {
    return this.points[index];
  }

  get top(): ChoicePoint | undefined {
    return this.depth > 0 ? this.points[this.depth - 1] : undefined;
  }

  /** The point to fill in before `push`. */
  spare(): ChoicePoint {
    if (this.depth === this.points.length) this.addPoints();
    return this.points[this.depth];
  }

  /** @script */
  private addPoints(): void {
    this.points = this.points.concat(Array.from({ length: 8 + (this.depth >> 1) }, () => new ChoicePoint()));
  }

  /** Opens a level for the spare point, whose branch is then to be imposed. */
  push(nodesBefore: number): ChoicePoint {
    const { engine } = this;
    const { store } = engine;
    const point = this.points[this.depth++];
    point.min = store.min(point.choice.x);
    point.max = store.max(point.choice.x);
    point.isSecond = !point.open;
    point.startedAt = engine.work;
    point.nodesBefore = nodesBefore;
    if (!point.open) this.keptDepth = this.depth;
    engine.pushLevel();
    engine.fuel -= 8;
    return point;
  }

  /** Forgets the points from a depth on, and undoes them. */
  unwind(depth: number): void {
    this.depth = depth;
    this.engine.backtrack(this.baseLevel + depth);
  }

  /** Unwinds to an open point, and leaves its opposite as the spare one. */
  flip(index: number): void {
    const { points } = this;
    const point = points[index];
    point.upper = !point.upper;
    point.open = false;
    const replacesParent = index > 0 && this.supersedes(point, points[index - 1]);
    if (replacesParent) points[index - 1].cut = point.cut;
    this.unwind(replacesParent ? index - 1 : index);
  }

  /** Stepping through a wide domain must not leave a point behind for each value. */
  private supersedes(point: ChoicePoint, parent: ChoicePoint): boolean {
    if (parent.choice.x !== point.choice.x || parent.open || parent.upper !== point.upper) return false;
    const isTighter = point.upper ? point.cut > parent.cut : point.cut < parent.cut;
    return isTighter && this.staysShort && this.engine.store.isWide(point.choice.x);
  }

  /** The index of the deepest open point, or NONE. */
  deepestOpen(skipsAuxiliary: boolean): number {
    const { points } = this;
    let index = this.depth - 1;
    while (index >= 0 && (!points[index].open || (skipsAuxiliary && points[index].choice.auxiliary))) index--;
    return index;
  }

  /** The index of the shallowest open point, or NONE. */
  shallowestOpen(): number {
    for (let index = 0; index < this.depth; index++) if (this.points[index].open) return index;
    return NONE;
  }

  closeAuxiliary(): void {
    for (const point of this.points) point.open &&= !point.choice.auxiliary;
  }

  branches(depth: number): Branch[] {
    return this.points.slice(0, depth).map(copyOf);
  }

  /** The branches that lead to the opposite of a point. */
  branchesBeside(index: number): Branch[] {
    return [...this.branches(index), oppositeOf(this.points[index])];
  }

  /** Closes a point whose opposite somebody else will search. */
  close(index: number): void {
    this.points[index].open = false;
    this.keptDepth = Math.max(this.keptDepth, index + 1);
  }

  /** A guess at the share of the tree that is done, from the ranges of the branches. */
  progress(): number {
    let done = 0;
    let share = 1;
    for (let index = 0; index < this.depth && share > 1e-9; index++) {
      const { min, max, cut, upper, isSecond } = this.points[index];
      const taken = Math.min(1, (upper ? max - cut : cut - min + 1) / (max - min + 1));
      if (isSecond) done += share * (1 - taken);
      share *= taken;
    }
    return Math.min(1, Math.max(0, done));
  }
}
