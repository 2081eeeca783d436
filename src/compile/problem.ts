import { type Domain, fromRanges, highest, intersect, lowest, sizeOf, transform } from "../core/domain.js";
import { tidy } from "../core/integer.js";
import { type Term, termOf, variableOf } from "../core/term.js";
import { NONE, type Variable, ZERO } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Condition } from "../engine/literal.js";
import type { Model } from "../ir/model.js";
import type { Heuristic, ValueOrder } from "../ir/records.js";
import { inBatches, type Pausing } from "./batches.js";
import type { Operand, Space } from "./space.js";
import { evaluate, type Formula, rootsIn } from "./tabulation/formula.js";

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

type Reader = (values: Int32Array, start?: number) => void;

/** For a variable that is stored mirrored. The orders that start in the middle read the sign of their choice. */
const REVERSED: Partial<Record<ValueOrder, ValueOrder>> = {
  ascend: "descend",
  descend: "ascend",
  split: "reversesplit",
  reversesplit: "split",
  interval: "reversesplit",
};

/** A compiled model: the engine, what to branch on, and the way back from the engine's values to the model's. */
export class Problem {
  readonly engine: Engine;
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
    private readonly space: Space,
    /** The roots that have no variable, but a formula. */
    private readonly eliminated: ReadonlyMap<number, Formula>,
    /** If asked for: for each of the model's constraints, the condition that switches it on. */
    readonly switches: readonly Condition[],
  ) {
    this.engine = space.engine;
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

  /** The conditions that a root stands for, if it has no variable to read. */
  private conditionsOf(root: number): Condition[] | undefined {
    return this.space.factsOf(root)?.map((fact) => this.space.condition(fact));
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

  /** Returns a function that writes the terms' values in the current solution to an array. */
  reader(terms: ArrayLike<Term>): Reader {
    const { space, eliminated } = this;
    const views = eliminated.size === 0 ? [] : Array.from(terms, (term) => space.aliases.view(term));
    if (!views.some(({ root }) => eliminated.has(root))) return this.storedReader(terms);
    const used = new Set(views.map(({ root }) => root));
    for (const formula of eliminated.values()) rootsIn(formula, used);
    const stored = [...used].filter((root) => !eliminated.has(root));
    const read = this.storedReader(stored.map((root) => termOf(root)));
    const storedValues = new Int32Array(stored.length);
    const byRoot = new Int32Array(space.aliases.domains.length);
    return (values, start = 0) => {
      read(storedValues);
      for (let i = 0; i < stored.length; i++) byRoot[stored[i]] = storedValues[i];
      for (const [root, formula] of eliminated) byRoot[root] = evaluate(formula, byRoot);
      views.forEach(({ root, sign, offset }, i) => {
        values[start + i] = sign * byRoot[root] + offset;
      });
    };
  }

  private storedReader(terms: ArrayLike<Term>): Reader {
    const { space } = this;
    const { store } = this.engine;
    const xs = new Int32Array(terms.length);
    const signs = new Int32Array(terms.length);
    const offsets = new Int32Array(terms.length);
    // For each condition of a term that names facts: its place, and the condition's cell and operand.
    const named: number[] = [];
    for (let i = 0; i < terms.length; i++) {
      const { root, sign, offset } = space.aliases.view(terms[i]);
      const conditions = this.conditionsOf(root);
      const isStored = !conditions && !space.aliases.isFixed(root);
      if (conditions) for (const { cell, operand } of conditions) named.push(i, cell, operand);
      xs[i] = isStored ? space.rootVariable(root) : ZERO;
      signs[i] = sign;
      // This may wrap around, and so does the sum below, whose true value always fits.
      offsets[i] = isStored ? offset : offset + sign * (lowest(space.aliases.domains[root]) + (conditions ? 1 : 0));
    }
    return (values, start = 0) => {
      for (let i = 0; i < xs.length; i++) values[start + i] = Math.imul(signs[i], store.min(xs[i])) + offsets[i];
      // Such a term starts from the higher of its root's values, and has the lower unless all its conditions hold.
      for (let at = 0; at < named.length; at += 3) {
        const i = named[at];
        if ((store.cells[named[at + 1]] & ~named[at + 2]) !== 0) values[start + i] = offsets[i] - signs[i];
      }
    };
  }

  /** The values that a variable of the model has left. One that was eliminated shows all that it began with. */
  domainOf(variable: number): Domain {
    const { space } = this;
    const { store } = this.engine;
    const { root, sign, offset } = space.aliases.view(termOf(variable));
    let domain = space.aliases.domains[root];
    const conditions = this.conditionsOf(root);
    if (conditions) {
      const low = conditions.every((condition) => store.holds(condition)) ? highest(domain) : lowest(domain);
      domain = [low, conditions.some((condition) => store.fails(condition)) ? lowest(domain) : highest(domain)];
    } else if (!space.aliases.isFixed(root) && !this.eliminated.has(root)) {
      const x = space.rootVariable(root);
      const ranges: [number, number][] = [];
      if (store.isWide(x)) ranges.push([store.min(x), store.max(x)]);
      else {
        for (let value = store.min(x); value <= store.max(x); value = store.skipGap(x, value + 1))
          if (store.has(x, value)) ranges.push([value, value]);
      }
      domain = intersect(domain, fromRanges(ranges));
    }
    return transform(domain, sign, offset);
  }
}
