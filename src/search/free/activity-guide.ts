import type { Problem } from "../../compile/problem.js";
import { MAX_VALUE } from "../../core/domain.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import type { Analyser } from "../../engine/learning/analyser.js";
import { descends } from "../../ir/search-order.js";
import type { Random } from "../random.js";
import { type Decision, isOpen } from "./decision.js";
import { LiteralActivity } from "./literal-activity.js";
import { Phases } from "./phases.js";
import type { Guide } from "./restarting-search.js";
import type { Restarts } from "./restarts.js";
import { VariableActivity } from "./variable-activity.js";

/** How to search from one restart to the next. */
export interface Course {
  /** Branch on single values and bounds, or else on whole variables. */
  readonly byLiterals: boolean;
  readonly restarts: Restarts;
  /**
   * Stay near the best solution, or before there is one, near where search last was. Otherwise follow the conflicts.
   */
  readonly isStable: boolean;
  /** Literals to deny before any other, as far as they are open. Refuting those ends the course. */
  readonly wishes?: readonly Decision[];
}

/** Branches on what took part in the most recent conflicts. */
export class ActivityGuide implements Guide {
  /** Where each variable last was, and where it is in the best solution. */
  readonly saved: Phases;
  best: Phases | undefined = undefined;
  /** Of the present course. */
  conflicts = 0;
  areWishesRefuted = false;

  private readonly engine: Engine;
  /** The model's own variables, and then the conditions that lowering added. */
  private readonly vars: Variable[];
  private readonly listedCount: number;
  private readonly variables: VariableActivity;
  private readonly literals: LiteralActivity;
  /** In memory, how many of the model's variables at the front are fixed, and how many wishes have been dealt with. */
  private readonly fixedCount: number;
  private readonly wishCount: number;
  private lastWishLevel = 0;
  // The present course. The wishes are cells and operands.
  private byLiterals = false;
  private isStable = false;
  private restarts: Restarts | undefined;
  private readonly wishes = new IntList();

  /** With `random`, it starts from an order and values of its own. */
  constructor(problem: Problem, random?: Random) {
    const { engine } = problem;
    const { store } = engine;
    this.engine = engine;
    this.saved = new Phases(store);
    const listed = problem.blocks.flatMap((block) => (random ? random.shuffled(block.choices) : block.choices));
    for (const choice of listed) {
      const [low, high] = problem.initialBoundsOf(choice);
      this.saved.set(choice.x, random ? low + random.below(high - low + 1) : descends(choice.valueOrder) ? high : low);
    }
    for (const { x, sign } of problem.costs) this.saved.set(x, -sign * MAX_VALUE);
    this.listedCount = listed.length;
    this.vars = listed.map(({ x }) => x).concat(problem.addedConditions);
    this.variables = new VariableActivity(engine, this.vars);
    this.literals = new LiteralActivity(engine);
    this.fixedCount = engine.memory.allocate(1);
    this.wishCount = engine.memory.allocate(1);
  }

  /** Search must have undone all its decisions. */
  follow(course: Course): void {
    this.byLiterals = course.byLiterals;
    this.isStable = course.isStable;
    this.restarts = course.restarts;
    this.wishes.assign((course.wishes ?? []).flatMap(({ cell, operand }) => [cell, operand]));
    this.conflicts = this.lastWishLevel = 0;
    this.areWishesRefuted = false;
    this.engine.memory.values[this.wishCount] = 0;
    course.restarts.onRestart();
  }

  choose(decision: Decision): boolean {
    if (this.areListedFixed()) return false;
    if (this.takeWish(decision)) return true;
    const phases = this.isStable ? (this.best ?? this.saved) : this.saved;
    if (this.byLiterals && this.literals.next(decision)) phases.orient(decision, !this.isStable);
    else phases.approach(this.vars[this.variables.next()], decision);
    return true;
  }

  /** If they are, propagation has already decided every constraint. */
  private areListedFixed(): boolean {
    const { store, memory } = this.engine;
    let count = memory.values[this.fixedCount];
    while (count < this.listedCount && store.isFixed(this.vars[count])) count++;
    if (count !== memory.values[this.fixedCount]) memory.set(this.fixedCount, count);
    return count === this.listedCount;
  }

  private takeWish(decision: Decision): boolean {
    const { engine } = this;
    const { items, length } = this.wishes;
    let next = engine.memory.values[this.wishCount];
    if (next === length) return false;
    while (next < length && !isOpen(engine.store, items[next], items[next + 1])) next += 2;
    engine.memory.set(this.wishCount, next);
    if (next === length) return false;
    decision.cell = items[next];
    decision.operand = items[next + 1];
    this.lastWishLevel = engine.level + 1;
    return true;
  }

  onConflict(analyser: Analyser | undefined): void {
    const { engine } = this;
    this.conflicts++;
    if (!analyser) return;
    this.areWishesRefuted ||= analyser.conflictLevel <= this.lastWishLevel;
    if (analyser.assertionLevel < this.lastWishLevel) this.lastWishLevel = analyser.assertionLevel;
    this.restarts?.onConflict(analyser.glue);
    if (this.byLiterals) this.literals.bump(analyser);
    else this.variables.bump(analyser);
    if (!(this.isStable && this.best)) this.saved.save(engine.endOfLevel(analyser.assertionLevel));
  }

  wantsRestart(): boolean {
    return this.areWishesRefuted || this.restarts?.isDue() === true;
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
