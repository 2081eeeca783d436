import { CONFLICT, FIXPOINT } from "../../engine/engine.js";
import type { Costs } from "../costs.js";
import { Leaps } from "../leaps.js";
import { Random } from "../random.js";
import { ROOT_LEVEL, type Root } from "../root.js";
import type { Outcome, Search } from "../search.js";
import { ActivityGuide, type Course } from "./activity-guide.js";
import { type Decision, isOpen, keeping } from "./decision.js";
import { Portfolio } from "./portfolio.js";
import { RestartingSearch } from "./restarting-search.js";
import { Walks } from "./walks.js";

export interface FreeOptions {
  /** Its solutions may not be reported, so it only serves to prove that there is none, or no better one. */
  readonly onlyProves: boolean;
  readonly seed: number;
  readonly thread: number;
}

/** Search in whatever order suits the solver. It finds one solution, or ever better ones, or proves that there is none. */
export class FreeSearch implements Search {
  readonly guide: ActivityGuide;
  /** It only proves, and has nothing more to prove. */
  isExhausted = false;
  restarts = 0;

  private readonly search: RestartingSearch;
  readonly portfolio: Portfolio;
  private readonly walks: Walks;
  private readonly leaps: Leaps;
  private mustRestart = true;
  /** The present course until it ends, and the portfolio's work when it was taken up. */
  private course: Course | undefined = undefined;
  private startedAt = 0;
  private hasNewSolution = false;
  /** The bound that the root had at the last restart. */
  private best: Costs | undefined = undefined;
  /** If it only proves: the first cost of the best solution that it has come across. It assumes better. */
  private ceiling = Infinity;

  constructor(
    private readonly root: Root,
    private readonly options: FreeOptions,
  ) {
    const { problem, engine, thresholds } = root;
    const { seed, thread } = options;
    const random = new Random(seed + 7919 * thread);
    this.search = new RestartingSearch(root);
    this.guide = new ActivityGuide(root, seed !== 0 || thread > 1 ? random : undefined);
    const isSecond = thread % 2 === 1 && !options.onlyProves && problem.shortcuts.variedThreads;
    this.portfolio = new Portfolio(root, this.guide, random, isSecond);
    this.walks = new Walks(root, random);
    this.leaps = new Leaps(engine.store, problem.costs, problem.shortcuts.leaps ? thresholds.cheapSolutions : Infinity);
  }

  get nodes(): number {
    return this.search.nodes;
  }

  resume(): void {
    this.search.start();
    this.mustRestart = true;
  }

  suspend(): void {
    this.guide.leaveCourse();
    this.interrupt();
  }

  /**
   * A turn has ended, or a better solution has come from elsewhere. Other courses have their progress in clauses, but a
   * dive has it in decisions, each of which took a solve, so what is left of that is kept.
   */
  private interrupt(): void {
    if (this.mustRestart) return;
    this.mustRestart = true;
    const { course } = this;
    this.course = undefined;
    if (!course?.relaxed) return;
    const work = course.relaxed.work - (this.portfolio.work - this.startedAt);
    // It may have been interrupted again before it had retraced its path.
    const [now, before] = [this.search.path(), course.relaxed.path ?? []];
    const path = now.length < before.length && this.guide.conflicts === 0 ? before : now;
    if (work > 0) this.course = { ...course, relaxed: { ...course.relaxed, work, path } };
  }

  run(nodeLimit: number): Outcome {
    const { root, guide } = this;
    const { engine } = root;
    for (;;) {
      if (root.improvement?.best !== this.best) this.interrupt();
      if (this.mustRestart) {
        const outcome = root.settle(this.portfolio.tactic);
        if (outcome !== FIXPOINT) return outcome === CONFLICT ? "finished" : "paused";
        this.restart();
      }
      if (this.isExhausted) return "paused";
      const start = engine.work;
      const ending = root.accelerator.adopted(this.search).run(guide, nodeLimit);
      this.portfolio.charge(engine.work - start);
      if (ending === "paused" && engine.level === ROOT_LEVEL) root.noteFloor();
      if (ending === "paused" || ending === "finished" || ending === "node-limit") return ending;
      this.mustRestart = true;
      this.course = undefined;
      if (ending === "refuted" && !this.options.onlyProves) this.portfolio.tactic.onRefuted(this.search.core());
      else this.portfolio.tactic.onEnd(ending === "solution");
      this.leaps.onConflicts(guide.conflicts);
      if (ending === "restart") {
        this.restarts++;
        guide.leaveCourse();
      } else if (ending === "solution" && this.takeSolution()) return "solution";
    }
  }

  /** Takes the solution that the engine is at as the best. */
  rememberSolution(): void {
    this.guide.rememberSolution();
    this.hasNewSolution = true;
  }

  /** The engine's values in the best solution, unless they have been asked for already. */
  takeNewSolution(): Int32Array | undefined {
    const values = this.hasNewSolution ? this.guide.best?.values.slice() : undefined;
    this.hasNewSolution = false;
    return values;
  }

  /** Tells whether to report it. */
  private takeSolution(): boolean {
    const { improvement } = this.root;
    this.rememberSolution();
    this.leaps.onSolution();
    if (!this.options.onlyProves) return improvement?.accept() ?? true;
    if (improvement) this.ceiling = improvement.least()[0];
    else this.isExhausted = true;
    return false;
  }

  /** The root must be settled. */
  private restart(): void {
    const { root, guide, portfolio } = this;
    this.mustRestart = false;
    this.best = root.improvement?.best;
    root.engine.fuel -= 100;
    this.course ??= this.nextCourse();
    this.startedAt = portfolio.work;
    guide.follow(this.course);
    this.search.start(this.course.assumptions ?? this.assumptions());
  }

  private nextCourse(): Course {
    const { root, guide, portfolio } = this;
    if (!guide.best && this.walks.walkIfDue(portfolio.work, guide.saved)) portfolio.followSuggestions();
    else portfolio.review();
    const course = portfolio.nextCourse();
    const leap = this.leaps.take();
    if (!leap) return course;
    return { ...course, wishes: [keeping(root.engine.store, root.problem.costs[leap.term].x, leap.cut, leap.upper)] };
  }

  /** The root must keep every solution that the ordered search is to report, so a ceiling can only be assumed. */
  private assumptions(): Decision[] {
    const { root, ceiling } = this;
    if (ceiling === Infinity) return [];
    const { x, sign, offset } = root.problem.costs[0];
    this.isExhausted = (root.floor as Costs)[0] >= ceiling;
    if (this.isExhausted) return [];
    const below = keeping(root.engine.store, x, (sign > 0 ? ceiling - offset - 1 : offset - ceiling) | 0, sign < 0);
    return isOpen(root.engine.store, below.cell, below.operand) ? [below] : [];
  }
}
