import { type Domain, highest, intersect, lowest, sizeOf } from "../core/domain.js";
import { tidy } from "../core/integer.js";
import { termOf, variableOf } from "../core/term.js";
import { NONE, type Variable, ZERO } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Condition } from "../engine/literal.js";
import type { Model } from "../ir/model.js";
import type { Heuristic, ValueOrder } from "../ir/records.js";
import type { Shortcuts } from "../tuning/shortcuts.js";
import { inBatches, type Pausing } from "./batches.js";
import type { Relation } from "./relation.js";
import type { Operand, Space } from "./space.js";
import type { Formula } from "./tabulation/formula.js";

/** Something to branch on. */
export interface Choice {
  /** The model's variable, which equals `sign * x + offset`; NONE for a variable that lowering added. */
  readonly variable: number;
  readonly x: Variable;
  readonly sign: number;
  readonly offset: number;
  /** In terms of x. */
  readonly valueOrder: ValueOrder;
  readonly auxiliary: boolean;
}

export interface Block {
  readonly choices: readonly Choice[];
  readonly heuristic: Heuristic;
}

/** For a variable that is stored mirrored. The orders that start in the middle read the sign of their choice. */
const REVERSED: Partial<Record<ValueOrder, ValueOrder>> = {
  ascend: "descend",
  descend: "ascend",
  split: "reversesplit",
  reversesplit: "split",
  interval: "reversesplit",
};

/** A compiled model: the engine, what to branch on and what to minimise. `read-back.ts` gives the model's values. */
export class Problem {
  readonly engine: Engine;
  readonly shortcuts: Shortcuts;
  /** Each unfixed variable appears once. Those whose value follows from an earlier one are left out. */
  readonly blocks: Block[] = [];
  /** To be minimised, lexicographically. Empty if the model has no objective. */
  readonly costs: Operand[] = [];
  /** The facts that the variables left out of the blocks stand for. */
  readonly namedFacts: Condition[] = [];
  /** Search need not branch on these, but may. */
  readonly addedConditions: readonly Variable[];
  /** For each root, the first block that lists it. */
  private readonly listedIn: Int32Array;
  private readonly choices = new Map<number, Choice>();

  constructor(
    readonly model: Model,
    readonly space: Space,
    /** What was lowered, if it is to have a linear relaxation. */
    readonly relations: readonly Relation[],
    /** The roots that have no variable, but a formula. */
    readonly eliminated: ReadonlyMap<number, Formula>,
    /** If asked for: for each of the model's constraints, the condition that switches it on. */
    readonly switches: readonly Condition[],
    /** How much of propagation's bound on the first cost is owed to `priced-objective.ts`. */
    readonly gainFromPrices = 0,
  ) {
    this.engine = space.engine;
    this.shortcuts = space.shortcuts;
    this.addedConditions = space.addedConditions;
    this.listedIn = new Int32Array(space.aliases.domains.length).fill(NONE);
  }

  /** Fills in the blocks and the costs. The variables in `pinned` get an operand even if they only name a fact. */
  *complete(pinned: Iterable<number>): Pausing {
    const { model, space } = this;
    for (const variable of pinned) space.operand(termOf(variable));
    for (const index of model.blocks.keys()) this.blocks.push(yield* this.blockAt(index));
    const sign = model.objective?.direction === "maximise" ? -1 : 1;
    for (const term of model.objective?.terms ?? []) {
      const operand = space.operand(term);
      this.costs.push({ x: operand.x, sign: sign * operand.sign, offset: tidy(sign * operand.offset) });
    }
  }

  private *blockAt(index: number): Pausing<Block> {
    const { space, listedIn } = this;
    const { terms, valueOrders, heuristic, auxiliary } = this.model.blocks[index];
    const choices: Choice[] = [];
    yield* inBatches(terms, space.aliases, (term, i) => {
      const { root, sign } = space.aliases.view(term);
      if (listedIn[root] !== NONE || space.aliases.isFixed(root) || this.eliminated.has(root)) return;
      listedIn[root] = index;
      const facts = space.factsOf(root);
      if (facts?.every((fact) => this.isSettled(fact.root, heuristic === "static" ? index : index - 1))) {
        if (facts.length === 1) this.namedFacts.push(space.isHigher(root));
        return;
      }
      const operand = space.operand(termOf(variableOf(term)));
      const valueOrder = sign > 0 ? valueOrders[i] : (REVERSED[valueOrders[i]] ?? valueOrders[i]);
      choices.push({
        variable: variableOf(term),
        x: operand.x,
        sign: operand.sign,
        offset: operand.offset,
        valueOrder,
        auxiliary,
      });
    });
    return { choices, heuristic };
  }

  /** Whether a root is fixed by the time that search has dealt with what is listed so far, up to a block. */
  private isSettled(root: number, block: number): boolean {
    if (this.listedIn[root] !== NONE && this.listedIn[root] <= block) return true;
    return this.space.factsOf(root)?.every((fact) => this.isSettled(fact.root, block)) ?? false;
  }

  /** How to branch on a variable of the model that is in a block, is an alias of one, or was pinned. */
  choiceOf(variable: number): Choice {
    // The kernel keeps every object that it is shown, so each variable has just one.
    if (!this.choices.has(variable)) this.choices.set(variable, this.newChoice(variable));
    return this.choices.get(variable) as Choice;
  }

  private newChoice(variable: number): Choice {
    const { aliases } = this.space;
    const { root, sign, offset } = aliases.view(termOf(variable));
    const operand = aliases.isFixed(root)
      ? { x: ZERO, sign: 1, offset: sign * lowest(aliases.domains[root]) + offset }
      : this.space.operand(termOf(variable));
    const auxiliary = this.model.blocks[this.listedIn[root]]?.auxiliary ?? false;
    return { variable, x: operand.x, sign: operand.sign, offset: operand.offset, valueOrder: "ascend", auxiliary };
  }

  /** How many values are left. A wide variable does not store its gaps, so they are taken from its first domain. */
  sizeOf({ x, variable }: Choice): number {
    const { store } = this.engine;
    if (!store.isWide(x)) return store.size(x);
    return sizeOf(intersect(this.initialDomainOf(variable), [store.min(x), store.max(x)]));
  }

  initialBoundsOf({ variable }: Choice): [number, number] {
    const domain = this.initialDomainOf(variable);
    return [lowest(domain), highest(domain)];
  }

  private initialDomainOf(variable: number): Domain {
    const { aliases } = this.space;
    return aliases.domains[aliases.view(termOf(variable)).root];
  }
}
