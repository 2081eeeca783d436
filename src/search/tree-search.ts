import type { Choice } from "../compile/problem.js";
import { DECISION, NONE } from "../engine/cells.js";
import { CONFLICT, type Engine, OUT_OF_FUEL } from "../engine/engine.js";
import type { Learner } from "../engine/learning/learner.js";
import type { Brancher } from "./brancher.js";
import type { Check } from "./consistency.js";
import type { Improvement } from "./improvement.js";
import type { Branch } from "./path.js";

/** Why `run` returned. After any but `finished` it can be called again. */
export type Outcome = "solution" | "finished" | "paused" | "node-limit";

/** Hears of each move of the search. */
export interface TreeObserver {
  onNode(): void;
  onBranch(branch: Branch): void;
}

/** What all the searches on one engine share. */
export interface SearchContext {
  readonly engine: Engine;
  /** Nothing up to this level is undone, and learnt clauses take it for granted. */
  readonly rootLevel: number;
  readonly improvement?: Improvement;
  learner(): Learner;
  /** Runs at every node, after propagation. */
  readonly strengthen?: () => Check;
  readonly observer?: TreeObserver;
}

/** A branch that search has taken. Each is one level of the engine. */
class Frame implements Branch {
  choice: Choice = { variable: NONE, x: NONE, sign: 1, offset: 0, valueOrder: "ascend", auxiliary: false };
  cut = 0;
  upper = false;
  open = true;
  /** The engine's count of work when the branch was taken. NaN makes V8 store a double from the start. */
  startedAt = Number.NaN;
  nodesBefore = 0;
  /** The share of the parent's range that this branch takes, and that its finished opposite took. */
  share = Number.NaN;
  shareDone = Number.NaN;
}

// What search does next.
const PROPAGATE = 0;
const RETREAT = 1;
const LEAVE_SOLUTION = 2;

/**
 * Depth-first search with two-way branching, as a loop over an explicit stack, so that it can pause anywhere.
 *
 * When it learns, a conflict makes it jump back and forget the branches that it jumps over. That must not happen to a
 * closed branch, which is the only record that its opposite, with any solutions in it, is done. So jumps stop at the
 * deepest closed branch, and from there search retreats one branch at a time.
 */
export class TreeSearch {
  learns = false;
  /** States that survived propagation. */
  nodes = 0;
  nodeLimit = Infinity;
  /** Search pauses, with `sample` set, on finishing a subtree that took at least this much work. */
  sampleAbove = Infinity;
  /** That subtree's branch and cost. The engine is left just before the branch. */
  sample: { readonly branch: Branch; readonly work: number; readonly nodes: number } | undefined = undefined;

  private readonly engine: Engine;
  private readonly frames: Frame[] = [];
  private depth = 0;
  /** Frames up to this depth are never jumped over. */
  private keptDepth = 0;
  private baseLevel = 0;
  private next = PROPAGATE;
  /** Branches to take before the brancher is asked, last first. */
  private script: Branch[] = [];
  private strengthening: Check | undefined = undefined;
  private improvedAt = -1;
  /** The first dead end after a path is replayed is left by retreating, so that every resumed run gets somewhere. */
  private mayJump = true;
  /** Without the clauses that fixed them, variables that are not auxiliary can come after a replayed one that is. */
  private replayedAuxiliary = false;

  constructor(
    private readonly context: SearchContext,
    readonly brancher: Brancher,
  ) {
    this.engine = context.engine;
  }

  /** Starts on the part of the search that the branches describe, from the engine's current state. */
  start(branches: readonly Branch[]): void {
    this.baseLevel = this.engine.level;
    this.depth = this.keptDepth = 0;
    this.next = PROPAGATE;
    this.script = branches.toReversed();
    this.strengthening = undefined;
    this.mayJump = !branches.some((branch) => branch.open);
    this.reimposeBound();
  }

  /** Searches until the engine is out of fuel, or there is something to report. */
  run(): Outcome {
    const { engine } = this;
    engine.usesLearnt = this.learns;
    for (;;) {
      if (this.next !== PROPAGATE && !this.retreat()) return "finished";
      const outcome = this.context.strengthen ? this.propagateStrongly() : engine.propagate();
      if (outcome === OUT_OF_FUEL) return "paused";
      if (outcome === CONFLICT) {
        this.handleConflict();
        if (this.sample) return "paused";
      } else if (this.script.length > 0) this.replay();
      else if (this.nodes >= this.nodeLimit) return "node-limit";
      else if (!this.expand()) return this.acceptSolution();
    }
  }

  private propagateStrongly(): number {
    if (!this.strengthening) {
      const outcome = this.engine.propagate();
      if (outcome === CONFLICT || outcome === OUT_OF_FUEL) return outcome;
      this.strengthening = this.context.strengthen?.();
    }
    const progress = this.strengthening?.next();
    if (!progress?.done) return OUT_OF_FUEL;
    this.strengthening = undefined;
    return progress.value ? this.engine.propagate() : CONFLICT;
  }

  private nextFrame(): Frame {
    if (this.depth === this.frames.length) this.frames.push(new Frame());
    return this.frames[this.depth];
  }

  /** Branches at the current node. Returns false if it is a solution. */
  private expand(): boolean {
    this.nodes++;
    this.context.observer?.onNode();
    const frame = this.nextFrame();
    if (!this.brancher.choose(frame)) return false;
    frame.open = true;
    frame.shareDone = 0;
    this.take(frame);
    return true;
  }

  private replay(): void {
    const frame = Object.assign(this.nextFrame(), this.script.pop());
    this.take(frame);
    frame.shareDone = frame.open ? 0 : 1 - frame.share;
    this.replayedAuxiliary ||= frame.choice.auxiliary;
    this.keptDepth = this.depth;
  }

  private take(frame: Frame): void {
    const { engine } = this;
    const { store } = engine;
    const { cut, upper } = frame;
    const { x } = frame.choice;
    const min = store.min(x);
    const max = store.max(x);
    frame.share = (upper ? max - cut : cut - min + 1) / (max - min + 1);
    frame.startedAt = engine.work;
    frame.nodesBefore = this.nodes;
    this.depth++;
    engine.pushLevel();
    engine.fuel -= 8;
    this.context.observer?.onBranch(frame);
    store.cause = DECISION;
    if (!(upper ? store.setMin(x, cut + 1, 0) : store.setMax(x, cut, 0))) this.next = RETREAT;
  }

  private acceptSolution(): Outcome {
    const { improvement } = this.context;
    if (improvement) {
      // The new bound makes this very state a conflict, and search goes on from that.
      improvement.best = improvement.current();
      this.improvedAt = this.engine.work;
      this.reimposeBound();
    } else {
      this.next = LEAVE_SOLUTION;
      if (this.replayedAuxiliary) for (const frame of this.frames) frame.open &&= !frame.choice.auxiliary;
      this.replayedAuxiliary = false;
    }
    return "solution";
  }

  /** The bound is undone with the level at which it was imposed. */
  reimposeBound(): void {
    const { improvement } = this.context;
    if (improvement) this.engine.queue.schedule(improvement.id);
  }

  private handleConflict(): void {
    this.next = RETREAT;
    if (this.script.length > 0) this.script = [];
    if (this.sampleAbove !== Infinity && this.takeSample()) return;
    if (this.learns && this.mayJump) this.learnAndJump();
    else this.brancher.onConflict(this.depth > 0 ? this.frames[this.depth - 1] : undefined, undefined);
    this.mayJump = true;
  }

  private learnAndJump(): void {
    const { engine, baseLevel } = this;
    const learner = this.context.learner();
    const clause = learner.learn(this.context.rootLevel, baseLevel);
    const { analyser } = learner;
    this.brancher.onConflict(
      this.depth > 0 ? this.frames[this.depth - 1] : undefined,
      clause === NONE ? undefined : analyser,
    );
    this.depth = Math.max(0, analyser.conflictLevel - baseLevel);
    if (clause === NONE) return;
    if (this.depth > this.keptDepth) {
      this.depth = Math.max(analyser.assertionLevel - baseLevel, this.keptDepth);
      const restarts = this.brancher.wantsRestart() && this.depth > this.keptDepth;
      if (restarts) this.depth = this.keptDepth;
      engine.backtrack(baseLevel + this.depth);
      this.reimposeBound();
      if (restarts || learner.assert(clause)) this.next = PROPAGATE;
    } else if (this.retreat() && analyser.assertionLevel < engine.level && !learner.assert(clause)) this.next = RETREAT;
  }

  /** Leaves a finished subtree for the opposite of the deepest open branch. Returns false if there is none. */
  private retreat(): boolean {
    const { engine, frames } = this;
    while (this.next !== PROPAGATE) {
      this.depth = this.deepestOpen();
      if (this.depth === NONE) {
        this.depth = 0;
        return false;
      }
      this.next = PROPAGATE;
      if (this.script.length > 0) this.script = [];
      const frame = frames[this.depth];
      frame.upper = !frame.upper;
      frame.open = false;
      frame.shareDone = frame.share;
      if (this.supersedesParent(frame)) {
        frames[this.depth] = frames[this.depth - 1];
        frames[--this.depth] = frame;
      }
      engine.backtrack(this.baseLevel + this.depth);
      this.reimposeBound();
      this.take(frame);
      this.keptDepth = this.depth;
    }
    return true;
  }

  /** One completion of the auxiliary variables is enough, so after a solution their branches count as closed. */
  private deepestOpen(): number {
    const { frames } = this;
    let index = this.depth - 1;
    while (index >= 0 && (!frames[index].open || (this.next === LEAVE_SOLUTION && frames[index].choice.auxiliary)))
      index--;
    return index;
  }

  /** Stepping through a wide domain must not leave a frame behind for each value. */
  private supersedesParent(frame: Frame): boolean {
    if (this.depth === 0 || !this.engine.store.isWide(frame.choice.x) || this.context.observer) return false;
    const parent = this.frames[this.depth - 1];
    const isTighter = frame.upper ? frame.cut > parent.cut : frame.cut < parent.cut;
    return !parent.open && parent.choice.x === frame.choice.x && parent.upper === frame.upper && isTighter;
  }

  /** Of the subtrees that this conflict finishes, picks the smallest that is large enough. */
  private takeSample(): boolean {
    const { engine, frames } = this;
    for (let index = this.depth - 1, last = this.deepestOpen(); last !== NONE && index >= last; index--) {
      const work = engine.work - frames[index].startedAt;
      if (work < this.sampleAbove) continue;
      // Under a tighter bound than it had, the subtree would look easier than it was.
      if (frames[index].startedAt <= this.improvedAt) return false;
      this.sample = { branch: { ...frames[index], open: false }, work, nodes: this.nodes - frames[index].nodesBefore };
      this.depth = index + 1;
      engine.backtrack(this.baseLevel + index);
      return true;
    }
    return false;
  }

  get hasClosedBranch(): boolean {
    return this.keptDepth > 0;
  }

  /** What remains to be searched, or undefined if nothing does. If `clausesStay`, they keep what learning has done. */
  frontier(clausesStay = false): Branch[] | undefined {
    const copy = (depth: number): Branch[] =>
      this.frames.slice(0, depth).map(({ choice, cut, upper, open }) => ({ choice, cut, upper, open }));
    if (this.next !== PROPAGATE) {
      const branches = copy(this.deepestOpen() + 1);
      const last = branches.pop();
      return last && branches.concat({ ...last, upper: !last.upper, open: false });
    }
    if (clausesStay && this.learns && this.script.length === 0) return copy(this.keptDepth);
    const position = this.learns && this.script.length === 0 ? this.brancher.position() : undefined;
    return position ? copy(this.keptDepth).concat(position) : copy(this.depth).concat(this.script.toReversed());
  }

  /** Gives away the opposite of the shallowest open branch: the largest piece, and the last in order. */
  donate(minAge: number): Branch[] | undefined {
    const { frames } = this;
    let index = 0;
    while (index < this.depth && !frames[index].open) index++;
    const isLast = this.next !== PROPAGATE && index >= this.deepestOpen();
    if (index === this.depth || isLast || frames[index].choice.auxiliary || frames[index].choice.variable === NONE)
      return undefined;
    if (this.engine.work - frames[index].startedAt < minAge) return undefined;
    frames[index].open = false;
    this.keptDepth = Math.max(this.keptDepth, index + 1);
    return frames
      .slice(0, index + 1)
      .map(({ choice, cut, upper }, i) => ({ choice, cut, upper: upper !== (i === index), open: false }));
  }

  /** A guess at the share of the tree that is done, from the ranges of the branches. */
  progress(): number {
    let done = 0;
    let share = 1;
    for (let index = 0; index < this.depth && share > 1e-9; index++) {
      done += share * this.frames[index].shareDone;
      share *= this.frames[index].share;
    }
    return Math.min(1, Math.max(0, done));
  }
}
