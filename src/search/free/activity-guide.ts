import { MAX_VALUE } from "../../core/domain.js";
import type { Real } from "../../core/integer.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import { descends } from "../../ir/search-order.js";
import type { Relaxation } from "../../relaxation/relaxation.js";
import type { Random } from "../random.js";
import { ROOT_LEVEL, type Root } from "../root.js";
import type { CoreSums } from "./cores/core-sums.js";
import { type Decision, isOpen } from "./decision.js";
import { LiteralActivity } from "./literal-activity.js";
import { type Amount, type Penalties, penaltiesOf } from "./penalties.js";
import { Phases } from "./phases.js";
import { Fractions } from "./relaxed/fractions.js";
import type { Guide } from "./restarting-search.js";
import type { Restarts } from "./restarts.js";
import { Savings } from "./savings.js";
import { VariableActivity } from "./variable-activity.js";

/** Branch on the most active value or bound, on the most active variable, or on the next that the model lists. */
type Order = "literals" | "variables" | "listed";
/** How phases change: not at all, to where each variable last was, or also to each value that is branched on. */
type Drift = "none" | "saved" | "active";

/** How to search from one restart to the next. */
export interface Course {
  readonly order: Order;
  /** The values to steer towards. */
  readonly phases: Phases;
  readonly drift: Drift;
  readonly restarts: Restarts;
  /** Literals to deny before any other, as far as they are open. Refuting those ends the course. */
  readonly wishes?: readonly Decision[];
  /** After the wishes, penalties to make as low as they can be. */
  readonly savings?: readonly Amount[];
  /** Literals to deny all at once, and for the whole course. They may speak of the totals of cores. */
  readonly assumptions?: readonly Decision[];
  /**
   * After the wishes it retraces any `path`, and then follows the linear relaxation (see `Fractions.advise`). It ends after
   * this much work.
   */
  readonly relaxed?: { readonly raised: number; readonly work: number; readonly path?: readonly Decision[] };
}

/** Branches on what took part in the most recent conflicts. */
export class ActivityGuide implements Guide {
  /** Where each variable starts, where it last was, and where it is in the best solution. */
  readonly first: Phases;
  readonly saved: Phases;
  best: Phases | undefined = undefined;
  /** The objective, if it is a sum. */
  readonly penalties: Penalties | undefined;
  /** Of the present course. */
  conflicts = 0;
  areWishesRefuted = false;

  private readonly engine: Engine;
  /** The model's own variables, and then the conditions that lowering added. */
  private readonly vars: Variable[];
  private readonly listed: readonly Variable[];
  private readonly variables: VariableActivity;
  private readonly literals: LiteralActivity;
  /** Trailed: how many of the model's variables at the front are fixed, and how many wishes have been dealt with. */
  private readonly fixedCount: number;
  private readonly wishCount: number;
  private lastWishLevel = 0;
  // The present course. The wishes are cells and operands.
  private order: Order = "literals";
  private phases: Phases;
  private drift: Drift = "saved";
  private restarts: Restarts | undefined;
  private readonly wishes = new IntList();
  private readonly savings: Savings;
  private assumes = false;
  private readonly coreSums: CoreSums | undefined;
  private isRelaxed = false;
  private raised = 0;
  private deadline: Real = Infinity;
  private readonly relaxation: Relaxation | undefined;
  private readonly fractions: Fractions;
  /** The cells and operands that the relaxation has advised, last first, and whether it is to be asked after those. */
  private readonly advised = new IntList();
  private asksRelaxation = false;

  /** With `random`, it starts from an order and values of its own. */
  constructor(root: Root, random?: Random) {
    const { engine, problem } = root;
    this.relaxation = root.relaxation;
    this.penalties = root.improvement && penaltiesOf(problem);
    this.savings = new Savings(engine);
    this.coreSums = root.coreSums;
    this.fractions = new Fractions(root);
    const { store } = engine;
    this.engine = engine;
    this.first = new Phases(store);
    const choices = problem.blocks.flatMap((block) => (random ? random.shuffled(block.choices) : block.choices));
    for (const choice of choices) {
      const [low, high] = problem.initialBoundsOf(choice);
      this.first.set(choice.x, random ? low + random.below(high - low + 1) : descends(choice.valueOrder) ? high : low);
    }
    for (const { x, sign } of problem.costs) this.first.set(x, -sign * MAX_VALUE);
    this.phases = this.saved = new Phases(store);
    this.saved.values.set(this.first.values);
    this.listed = problem.blocks.flatMap((block) => block.choices.map(({ x }) => x));
    this.vars = choices.map(({ x }) => x).concat(problem.addedConditions);
    this.variables = new VariableActivity(engine, this.vars);
    this.literals = new LiteralActivity(engine);
    this.fixedCount = engine.trailed.allocate(1);
    this.wishCount = engine.trailed.allocate(1);
  }

  /** Search must have undone all its decisions. */
  follow(course: Course): void {
    this.order = course.order;
    this.phases = course.phases;
    this.drift = course.drift;
    this.restarts = course.restarts;
    this.wishes.assign((course.wishes ?? []).flatMap(({ cell, operand }) => [cell, operand]));
    this.savings.follow(course.savings ?? []);
    this.assumes = course.assumptions !== undefined;
    this.isRelaxed = course.relaxed !== undefined;
    this.advise(course.relaxed?.path ?? [], this.isRelaxed);
    this.raised = course.relaxed?.raised ?? 0;
    this.deadline = this.engine.work + (course.relaxed?.work ?? Infinity);
    this.conflicts = this.lastWishLevel = 0;
    this.areWishesRefuted = false;
    this.engine.trailed.values[this.wishCount] = 0;
    course.restarts.onRestart();
  }

  wakesPropagator(): boolean {
    const { relaxation, coreSums } = this;
    if (this.assumes && coreSums) return coreSums.wake();
    if (!this.asksRelaxation || !relaxation || this.hasOpenWish() || this.hasOpenAdvice()) return false;
    return relaxation.wake(this.deadline);
  }

  private hasOpenAdvice(): boolean {
    const { advised, engine } = this;
    const { items } = advised;
    while (advised.length > 0 && !isOpen(engine.store, items[advised.length - 2], items[advised.length - 1]))
      advised.length -= 2;
    return advised.length > 0;
  }

  private takeAdvice(decision: Decision): boolean {
    if (this.asksRelaxation && !this.hasOpenAdvice()) this.askRelaxation();
    if (!this.hasOpenAdvice()) return false;
    decision.operand = this.advised.pop();
    decision.cell = this.advised.pop();
    return true;
  }

  /** @script */
  private askRelaxation(): void {
    const { decisions, isBranch } = this.fractions.advise(this.raised);
    this.advise(decisions, isBranch);
  }

  private advise(decisions: readonly Decision[], asksAgain: boolean): void {
    this.advised.assign(decisions.toReversed().flatMap(({ cell, operand }) => [cell, operand]));
    this.asksRelaxation = asksAgain;
  }

  choose(decision: Decision): boolean {
    const { phases, order } = this;
    const next = this.nextListed();
    // Propagation has then decided every constraint.
    if (next === NONE) return false;
    if (this.takeWish(decision) || this.savings.choose(decision) || (this.isRelaxed && this.takeAdvice(decision)))
      return true;
    if (order === "literals" && this.literals.next(decision)) phases.orient(decision, this.drift === "active");
    else phases.approach(order === "listed" ? next : this.vars[this.variables.next()], decision);
    return true;
  }

  /** The first of the model's variables that is not fixed, or NONE. */
  private nextListed(): Variable {
    const { listed } = this;
    const { store, trailed } = this.engine;
    let count = trailed.values[this.fixedCount];
    while (count < listed.length && store.isFixed(listed[count])) count++;
    if (count !== trailed.values[this.fixedCount]) trailed.set(this.fixedCount, count);
    return count < listed.length ? listed[count] : NONE;
  }

  private hasOpenWish(): boolean {
    const { engine } = this;
    const { items, length } = this.wishes;
    let next = engine.trailed.values[this.wishCount];
    if (next === length) return false;
    while (next < length && !isOpen(engine.store, items[next], items[next + 1])) next += 2;
    engine.trailed.set(this.wishCount, next);
    return next < length;
  }

  private takeWish(decision: Decision): boolean {
    if (!this.hasOpenWish()) return false;
    const { engine } = this;
    const next = engine.trailed.values[this.wishCount];
    decision.cell = this.wishes.items[next];
    decision.operand = this.wishes.items[next + 1];
    this.lastWishLevel = engine.level + 1;
    return true;
  }

  onConflict(analyser: Analyser | undefined): void {
    const { engine } = this;
    this.conflicts++;
    this.advised.length = 0;
    this.asksRelaxation = this.isRelaxed;
    if (!analyser) return;
    this.areWishesRefuted ||= analyser.conflictLevel <= this.lastWishLevel;
    if (analyser.assertionLevel < this.lastWishLevel) this.lastWishLevel = analyser.assertionLevel;
    this.restarts?.onConflict(analyser.glue);
    if (this.order === "literals") this.literals.bump(analyser);
    else if (this.order === "variables") this.variables.bump(analyser);
    if (this.drift !== "none") this.phases.save(engine.endOfLevel(analyser.assertionLevel));
  }

  wantsRestart(): boolean {
    return this.areWishesRefuted || this.engine.work >= this.deadline || this.restarts?.isDue() === true;
  }

  /** Notes where the variables are, as the course ends before there is a solution. */
  leaveCourse(): void {
    if (!this.best && this.drift !== "none") this.phases.save(this.engine.endOfLevel(ROOT_LEVEL));
  }

  /** Takes the current solution as the best. */
  rememberSolution(): void {
    this.saved.save(this.engine.endOfLevel(0));
    this.adopt(this.saved.values);
  }

  adopt(values: Int32Array): void {
    this.best ??= new Phases(this.engine.store);
    this.best.values.set(values);
    this.saved.values.set(values);
  }
}
