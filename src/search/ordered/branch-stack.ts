import type { Choice } from "../../compile/problem.js";
import { NONE } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Branch } from "../path.js";

const NO_CHOICE: Choice = { variable: NONE, x: NONE, sign: 1, offset: 0, valueOrder: "ascend", auxiliary: false };

/** A branch that search has taken. */
export class Frame implements Branch {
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
  /** The frames up to this depth include every closed one, and must not be forgotten. */
  keptDepth = 0;
  /** The engine's level at the top of the tree. */
  baseLevel = 0;
  /** Those from `depth` on are spare. */
  private frames: readonly Frame[] = [];

  /** With `staysShort`, a closed branch on a wide variable replaces a parent that it implies. */
  constructor(
    private readonly engine: Engine,
    private readonly staysShort: boolean,
  ) {}

  reset(baseLevel: number): void {
    this.baseLevel = baseLevel;
    this.depth = this.keptDepth = 0;
  }

  at(index: number): Frame {
    return this.frames[index];
  }

  get top(): Frame | undefined {
    return this.depth > 0 ? this.frames[this.depth - 1] : undefined;
  }

  /** The frame to fill in before `push`. */
  spare(): Frame {
    if (this.depth === this.frames.length) this.addFrames();
    return this.frames[this.depth];
  }

  /** @script */
  private addFrames(): void {
    this.frames = this.frames.concat(Array.from({ length: 8 + (this.depth >> 1) }, () => new Frame()));
  }

  /** Opens a level for the spare frame, whose branch is then to be imposed. */
  push(nodesBefore: number): Frame {
    const { engine } = this;
    const { store } = engine;
    const frame = this.frames[this.depth++];
    frame.min = store.min(frame.choice.x);
    frame.max = store.max(frame.choice.x);
    frame.isSecond = !frame.open;
    frame.startedAt = engine.work;
    frame.nodesBefore = nodesBefore;
    if (!frame.open) this.keptDepth = this.depth;
    engine.pushLevel();
    engine.fuel -= 8;
    return frame;
  }

  /** Forgets the frames from a depth on, and undoes them. */
  unwind(depth: number): void {
    this.depth = depth;
    this.engine.backtrack(this.baseLevel + depth);
  }

  /** Unwinds to an open frame, and leaves its opposite as the spare one. */
  flip(index: number): void {
    const { frames } = this;
    const frame = frames[index];
    frame.upper = !frame.upper;
    frame.open = false;
    const replacesParent = index > 0 && this.supersedes(frame, frames[index - 1]);
    if (replacesParent) frames[index - 1].cut = frame.cut;
    this.unwind(replacesParent ? index - 1 : index);
  }

  /** Stepping through a wide domain must not leave a frame behind for each value. */
  private supersedes(frame: Frame, parent: Frame): boolean {
    if (parent.choice.x !== frame.choice.x || parent.open || parent.upper !== frame.upper) return false;
    const isTighter = frame.upper ? frame.cut > parent.cut : frame.cut < parent.cut;
    return isTighter && this.staysShort && this.engine.store.isWide(frame.choice.x);
  }

  /** The index of the deepest open frame, or NONE. */
  deepestOpen(skipsAuxiliary: boolean): number {
    const { frames } = this;
    let index = this.depth - 1;
    while (index >= 0 && (!frames[index].open || (skipsAuxiliary && frames[index].choice.auxiliary))) index--;
    return index;
  }

  /** The index of the shallowest open frame, or NONE. */
  shallowestOpen(): number {
    for (let index = 0; index < this.depth; index++) if (this.frames[index].open) return index;
    return NONE;
  }

  closeAuxiliary(): void {
    for (const frame of this.frames) frame.open &&= !frame.choice.auxiliary;
  }

  branches(depth: number): Branch[] {
    return this.frames.slice(0, depth).map(copyOf);
  }

  /** The branches that lead to the opposite of a frame. */
  branchesBeside(index: number): Branch[] {
    return [...this.branches(index), oppositeOf(this.frames[index])];
  }

  /** Closes a frame whose opposite somebody else will search. */
  close(index: number): void {
    this.frames[index].open = false;
    this.keptDepth = Math.max(this.keptDepth, index + 1);
  }

  /** A guess at the share of the tree that is done, from the ranges of the branches. */
  progress(): number {
    let done = 0;
    let share = 1;
    for (let index = 0; index < this.depth && share > 1e-9; index++) {
      const { min, max, cut, upper, isSecond } = this.frames[index];
      const taken = Math.min(1, (upper ? max - cut : cut - min + 1) / (max - min + 1));
      if (isSecond) done += share * (1 - taken);
      share *= taken;
    }
    return Math.min(1, Math.max(0, done));
  }
}
