import type { Real } from "../../core/integer.js";
import { DECISION, NONE } from "../../engine/cells.js";
import { CONFLICT, type Engine, OUT_OF_FUEL } from "../../engine/engine.js";
import { FINISHED_BRANCH, REACHED_SOLUTION } from "../../engine/journal.js";
import type { Check } from "../consistency.js";
import { type Branch, impose } from "../path.js";
import { expectLevel, type Root } from "../root.js";
import type { Outcome } from "../search.js";
import { BranchStack } from "./branch-stack.js";
import type { Brancher } from "./brancher.js";

/** Hears of each move of the search. */
export interface TreeObserver {
  onNode(): void;
  onBranch(branch: Branch): void;
}

export interface TreeOptions {
  /** Runs at every node, after propagation. */
  readonly nodeCheck?: () => Check;
  readonly observer?: TreeObserver;
  /** It only searches again what is finished, so its branches are no part of a certificate. */
  readonly isTrial?: boolean;
}

/**
 * Hears of a dead end before search leaves it, and returns true to make search pause. Until search runs again, the
 * engine is then the listener's, from the level of the deepest open branch up.
 */
export interface DeadEndListener {
  onDeadEnd(stack: BranchStack): boolean;
}

// What search does next.
const PROPAGATE = 0;
const LEAVE_DEAD_END = 1;
const LEAVE_SOLUTION = 2;

/**
 * Depth-first search with two-way branching, as a loop over an explicit stack, so that it can pause anywhere.
 *
 * When it learns, a conflict makes it jump back and forget the branches that it jumps over. Jumps stop at the deepest
 * closed branch, and from there search retreats one branch at a time, so no solution is lost or found twice.
 */
export class TreeSearch {
  nodes = 0;
  /** It goes straight on past this many solutions, counting down. Not for one that optimises. */
  toPassOver = 0;

  private readonly engine: Engine;
  private readonly stack: BranchStack;
  private next = PROPAGATE;
  private readonly observer: TreeObserver | undefined;
  private readonly hasNodeCheck: boolean;
  private readonly keepsJournal: boolean;
  /** Branches to take before the brancher is asked, and how many at their end are still to come. */
  private route: readonly Branch[] = [];
  private routeLeft = 0;
  private runningCheck: Check | undefined = undefined;
  /** The first dead end after a path is replayed is left by retreating, so that every resumed run gets somewhere. */
  private mayJump = true;
  /** Without the clauses that fixed them, variables that are not auxiliary can come after a replayed one that is. */
  private replayedAuxiliary = false;

  constructor(
    private readonly root: Root,
    private readonly brancher: Brancher,
    private readonly options: TreeOptions = {},
  ) {
    this.engine = root.engine;
    this.stack = new BranchStack(root.engine, !options.observer);
    this.observer = options.observer;
    this.hasNodeCheck = options.nodeCheck !== undefined;
    this.keepsJournal = root.engine.journal.isOn && !options.isTrial;
  }

  /** Starts on the part of the search that the branches describe. It will change that level, and undo none below. */
  start(level: number, branches: readonly Branch[]): void {
    expectLevel(this.engine, level);
    this.stack.reset(level);
    this.next = PROPAGATE;
    // A certificate counts no solution under a branch on an auxiliary variable: see `replayedAuxiliary`.
    const cut = this.keepsJournal && !this.root.improvement ? branches.findIndex((it) => it.choice.auxiliary) : NONE;
    this.route = cut === NONE ? branches : branches.slice(0, cut);
    this.routeLeft = this.route.length;
    this.runningCheck = undefined;
    this.mayJump = !branches.some((branch) => branch.open);
  }

  /** @entry */
  run(learns: boolean, nodeLimit: Real, listener: DeadEndListener | undefined): Outcome {
    const { engine, stack } = this;
    engine.useLearnt(learns);
    if (this.next === PROPAGATE && !(this.hasNodeCheck && this.isInCheck()))
      expectLevel(engine, stack.baseLevel + stack.depth);
    // A better bound may have arrived.
    this.root.reimposeBound();
    for (;;) {
      if (this.next !== PROPAGATE && !this.retreat()) return "finished";
      const outcome = this.hasNodeCheck ? this.propagateAndCheck() : engine.propagate();
      if (outcome === OUT_OF_FUEL) return "paused";
      if (outcome === CONFLICT) {
        this.next = LEAVE_DEAD_END;
        if (listener?.onDeadEnd(stack)) return this.pauseAtDeadEnd();
        if (learns && this.mayJump) this.learnAndJump();
        else this.brancher.onConflict(stack.top, undefined);
        this.mayJump = true;
      } else if (this.routeLeft > 0) this.replay();
      else if (this.nodes >= nodeLimit) return "node-limit";
      else if (!this.root.wakesRelaxation() && !this.expand() && this.acceptSolution()) {
        if (this.toPassOver === 0) return "solution";
        this.toPassOver--;
      }
    }
  }

  /** The clauses behind the dead end may be dropped before search leaves it, so the journal hears of it now. */
  private pauseAtDeadEnd(): Outcome {
    if (this.keepsJournal) this.engine.journal.note(FINISHED_BRANCH, this.deepestOpen());
    return "paused";
  }

  /** @script */
  private isInCheck(): boolean {
    return this.runningCheck !== undefined;
  }

  /** @script */
  private propagateAndCheck(): number {
    if (!this.runningCheck) {
      const outcome = this.engine.propagate();
      if (outcome === CONFLICT || outcome === OUT_OF_FUEL) return outcome;
      this.runningCheck = this.options.nodeCheck?.();
    }
    const progress = this.runningCheck?.next();
    if (!progress?.done) return OUT_OF_FUEL;
    this.runningCheck = undefined;
    return progress.value ? this.engine.propagate() : CONFLICT;
  }

  /** Branches at the current node. Returns false if it is a solution. */
  private expand(): boolean {
    this.nodes++;
    this.observer?.onNode();
    const point = this.stack.spare();
    if (!this.brancher.choose(point)) return false;
    point.open = true;
    if (this.keepsJournal) this.engine.journal.noteBranch(this.stack.depth, point.choice.x, point.cut, point.upper);
    this.descend();
    return true;
  }

  /** @script */
  private replay(): void {
    const { stack } = this;
    const point = Object.assign(stack.spare(), this.route[this.route.length - this.routeLeft--]);
    this.replayedAuxiliary ||= point.choice.auxiliary;
    this.descend();
    stack.keptDepth = stack.depth;
  }

  private descend(): void {
    const { store } = this.engine;
    const point = this.stack.push(this.nodes);
    this.observer?.onBranch(point);
    store.cause = DECISION;
    if (!impose(store, point)) this.next = LEAVE_DEAD_END;
  }

  private acceptSolution(): boolean {
    const { root } = this;
    if (root.improvement) {
      // The bound makes this very state a conflict, and search goes on from that.
      root.reimposeBound();
      return root.improvement.accept();
    }
    this.next = LEAVE_SOLUTION;
    root.relaxation?.postpone();
    if (this.keepsJournal) this.engine.journal.note(REACHED_SOLUTION, this.stack.depth);
    if (this.replayedAuxiliary) this.stack.closeAuxiliary();
    this.replayedAuxiliary = false;
    return true;
  }

  private learnAndJump(): void {
    const { engine, stack } = this;
    const { learner } = this.root;
    const { analyser } = learner;
    const hasClause = learner.analyse() && analyser.conflictLevel > stack.baseLevel;
    this.brancher.onConflict(stack.top, hasClause ? analyser : undefined);
    stack.unwind(Math.max(0, analyser.conflictLevel - stack.baseLevel));
    if (!hasClause) return;
    const { clause, glue, assertionLevel } = analyser;
    if (stack.depth > stack.keptDepth) {
      stack.unwind(Math.max(assertionLevel - stack.baseLevel, stack.keptDepth));
      this.root.reimposeBound();
      if (learner.assert(clause, glue)) this.next = PROPAGATE;
    } else if (!this.retreat() || assertionLevel >= engine.level) learner.keep(clause, glue);
    else if (!learner.assert(clause, glue)) this.next = LEAVE_DEAD_END;
  }

  /** Leaves a finished subtree for the opposite of the deepest open branch. Returns false if there is none. */
  private retreat(): boolean {
    this.routeLeft = 0;
    while (this.next !== PROPAGATE) {
      const index = this.deepestOpen();
      if (index === NONE) return false;
      this.next = PROPAGATE;
      if (this.keepsJournal) this.engine.journal.note(FINISHED_BRANCH, index);
      this.stack.flip(index);
      this.root.reimposeBound();
      this.descend();
    }
    return true;
  }

  /** One completion of the auxiliary variables is enough, so after a solution their branches count as closed. */
  private deepestOpen(): number {
    return this.stack.deepestOpen(this.next === LEAVE_SOLUTION);
  }

  /** What remains to be searched, or undefined if nothing does. */
  frontier(): Branch[] | undefined {
    const { stack, route } = this;
    if (this.next !== PROPAGATE) {
      const index = this.deepestOpen();
      return index === NONE ? undefined : stack.branchesBeside(index);
    }
    return stack.branches(stack.depth).concat(route.slice(route.length - this.routeLeft));
  }

  /** The same after learning, which keeps its progress in the domains, or if `clausesStay`, in those. */
  frontierAfterLearning(clausesStay: boolean): Branch[] | undefined {
    const isAtNode = this.next === PROPAGATE && this.routeLeft === 0;
    const position = !isAtNode ? undefined : clausesStay ? [] : this.brancher.position();
    return position ? this.stack.branches(this.stack.keptDepth).concat(position) : this.frontier();
  }

  /**
   * Gives away the opposite of the shallowest open branch, if that has been searched for `minAge` work: the largest
   * piece, and the last in order. Something always stays.
   */
  donate(minAge: number): Branch[] | undefined {
    const { stack } = this;
    const index = stack.shallowestOpen();
    if (index === NONE || (this.next !== PROPAGATE && index >= this.deepestOpen())) return undefined;
    const { choice, startedAt } = stack.at(index);
    if (choice.auxiliary || this.engine.work - startedAt < minAge) return undefined;
    stack.close(index);
    return stack.branchesBeside(index);
  }

  progress(): number {
    return this.stack.progress();
  }
}
