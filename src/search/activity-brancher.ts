import type { Choice, Problem } from "../compile/problem.js";
import { CELL, ENTRY, NONE, ownerOf, SLOT } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { IntList } from "../engine/int-list.js";
import type { Analyser } from "../engine/learning/analyser.js";
import { ActivityHeap } from "./activity-heap.js";
import type { Brancher } from "./brancher.js";
import type { Branch } from "./path.js";
import { Random } from "./random.js";
import { Walker } from "./walker.js";

const RESTART_UNIT = 100;
/** Local search gets this much work at the start, and at each restart this share of the work since the last. */
const FIRST_WALK = 2e6;
const WALK_SHARE = 0.05;
const MAX_WALK = 5e6;

/** 1, 1, 2, 1, 1, 2, 4, 1, ...: the restart lengths of Luby, Sinclair and Zuckerman. */
function luby(index: number): number {
  const power = 1 << (31 - Math.clz32(index + 1));
  return power === index + 1 ? power / 2 : luby(index + 1 - power);
}

/**
 * Branches on the variable that took part in the most recent conflicts. It steers it to the value that it had in the
 * best solution, or before there is one, to the value that it had last, or that local search suggests.
 */
export class ActivityBrancher implements Brancher {
  private readonly engine: Engine;
  private readonly random: Random;
  private readonly choices: Choice[];
  /** By slot, the index of its choice, or NONE. */
  private readonly choiceAt: Int32Array;
  private readonly heap: ActivityHeap;
  private readonly targets: Int32Array;
  private readonly bumpedIn: Int32Array;
  /** Choices taken off the heap because they were fixed. Memory holds how many still are. */
  private readonly popped = new IntList();
  private readonly poppedCount: number;
  /** The model's own choices come first. In memory, how many at the front are fixed. */
  private readonly listedCount: number;
  private readonly fixedCount: number;
  private walker: Walker | undefined;
  /** The work that local search may do before the next branch. */
  private walkBudget = FIRST_WALK;
  private restartedAt = 0;
  private hasWalkSucceeded = false;
  private hasSolution = false;
  private conflicts = 0;
  private restarts = 0;
  private nextRestart = RESTART_UNIT;

  /**
   * If search `enumerates`, the variables that tell solutions apart must come before all others.
   * With `random`, it starts from an order and values of its own.
   */
  constructor(problem: Problem, enumerates: boolean, random?: Random) {
    const { engine } = problem;
    const { store } = engine;
    this.engine = engine;
    this.random = random ?? new Random(0);
    const listed = problem.blocks.flatMap((block) => (random ? random.shuffled(block.choices) : block.choices));
    this.choiceAt = new Int32Array(store.cellCount / SLOT).fill(NONE);
    listed.forEach(({ x }, i) => {
      this.choiceAt[x / SLOT] = i;
    });
    const favoured = enumerates ? listed.filter((choice) => !choice.auxiliary).length : 0;
    this.choices = listed;
    this.listedCount = listed.length;
    this.fixedCount = engine.memory.allocate(1);
    for (const x of problem.addedConditions) {
      this.choiceAt[x / SLOT] = listed.length;
      listed.push({ variable: NONE, x, sign: 1, offset: 0, valueOrder: "ascend", auxiliary: true });
    }
    this.heap = new ActivityHeap(listed.length, favoured);
    this.targets = new Int32Array(listed.length).map((_, i) => {
      const { x, valueOrder } = listed[i];
      if (random) return store.min(x) + random.below(store.max(x) - store.min(x) + 1);
      return valueOrder === "descend" ? store.max(x) : store.min(x);
    });
    this.bumpedIn = new Int32Array(listed.length);
    this.poppedCount = engine.memory.allocate(1);
  }

  choose(branch: Branch): boolean {
    const { heap, popped, choices, engine } = this;
    const { store, memory } = engine;
    if (this.walkBudget > 0) this.walk();
    const stillFixed = memory.values[this.poppedCount];
    engine.fuel -= 10 + 8 * (popped.length - stillFixed);
    while (popped.length > stillFixed) heap.push(popped.pop());
    for (; heap.top() !== NONE && store.isFixed(choices[heap.top()].x); heap.pop()) popped.push(heap.top());
    if (popped.length !== stillFixed) memory.set(this.poppedCount, popped.length);
    if (heap.top() === NONE || (heap.top() >= this.listedCount && this.areListedFixed()))
      return this.rememberSolution();
    const choice = choices[heap.top()];
    const target = this.targets[heap.top()];
    branch.choice = choice;
    branch.upper = target > store.min(choice.x);
    branch.cut = branch.upper ? Math.min(target, store.max(choice.x)) - 1 : store.min(choice.x);
    return true;
  }

  private walk(): void {
    const { walkBudget } = this;
    this.walkBudget = 0;
    if (this.hasSolution || this.hasWalkSucceeded) return;
    this.walker ??= new Walker(this.engine, this.random);
    const { walker } = this;
    this.hasWalkSucceeded = walker.walk(walkBudget);
    if (!this.hasWalkSucceeded) return;
    this.choices.forEach(({ x }, i) => {
      this.targets[i] = walker.suggestionFor(x) ?? this.targets[i];
    });
  }

  /** If they are, propagation has already decided every constraint. */
  private areListedFixed(): boolean {
    const { store, memory } = this.engine;
    let count = memory.values[this.fixedCount];
    while (count < this.listedCount && store.isFixed(this.choices[count].x)) count++;
    if (count !== memory.values[this.fixedCount]) memory.set(this.fixedCount, count);
    return count === this.listedCount;
  }

  /** Aims at the current solution from now on. */
  rememberSolution(): false {
    this.hasSolution = true;
    this.choices.forEach(({ x }, i) => {
      this.targets[i] = this.engine.store.min(x);
    });
    return false;
  }

  onConflict(_last: Branch | undefined, analyser: Analyser | undefined): void {
    this.conflicts++;
    if (!analyser) return;
    const { store } = this.engine;
    const { trail, cells } = store;
    const { items, length } = analyser.involved;
    for (let k = 0; k < length; k++) {
      const i = this.choiceAt[ownerOf(cells, trail[items[k] + CELL]) >> 2];
      if (i === NONE || this.bumpedIn[i] === this.conflicts) continue;
      this.bumpedIn[i] = this.conflicts;
      this.heap.bump(i);
    }
    this.heap.decay();
    this.engine.fuel -= 4 * length;
    if (this.hasSolution) return;
    const undone = this.conflicts >= this.nextRestart ? 0 : this.engine.endOfLevel(analyser.assertionLevel);
    for (let entry = undone; entry < store.top; entry += ENTRY) {
      const x = ownerOf(cells, trail[entry + CELL]);
      if (this.choiceAt[x >> 2] !== NONE && store.isFixed(x)) this.targets[this.choiceAt[x >> 2]] = store.min(x);
    }
  }

  wantsRestart(): boolean {
    if (this.conflicts < this.nextRestart) return false;
    this.walkBudget = Math.min(WALK_SHARE * (this.engine.work - this.restartedAt), MAX_WALK);
    this.restartedAt = this.engine.work;
    this.nextRestart = this.conflicts + RESTART_UNIT * luby(++this.restarts);
    return true;
  }

  position(): undefined {
    return undefined;
  }
}
