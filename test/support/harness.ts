import { deepStrictEqual, fail } from "node:assert";
import { compile } from "../../src/compile/compile.js";
import type { Choice, Problem } from "../../src/compile/problem.js";
import type { Strength } from "../../src/constraints/entry.js";
import { holds } from "../../src/constraints/holds.js";
import { valuesOf } from "../../src/core/domain.js";
import { variableOf } from "../../src/core/term.js";
import {
  AFTER,
  BEFORE,
  baseOf,
  CAUSE,
  CELL,
  DECISION,
  ENTRY,
  GIVEN,
  HINT,
  isBound,
  KIND,
  LOWER,
  ownerOf,
  type Variable,
} from "../../src/engine/cells.js";
import { CONFLICT, type Engine, FIXPOINT } from "../../src/engine/engine.js";
import { Explainer } from "../../src/engine/learning/explainer.js";
import { isFalseAt } from "../../src/engine/literal.js";
import type { Propagator } from "../../src/engine/propagator.js";
import type { IrRecord } from "../../src/ir/records.js";
import { EnoughValues } from "../../src/propagators/counting/enough-values.js";
import { Random } from "../../src/search/random.js";
import { IS_LONG } from "./length.js";
import { bruteForce, byAlgorithm, type Fact, inEngine, type Oracle, product, settle, variablesOf } from "./oracle.js";
import { modelOf } from "./random-model.js";
import { finish } from "./solve.js";

// A longer run: EFFORT=50 npx vitest run test/propagators. FIRST_SEED replays a failure.
export const EFFORT = Number(process.env.EFFORT ?? 1);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

export const seeds = (count: number) => Array.from({ length: Math.ceil(count * EFFORT) }, (_, i) => FIRST_SEED + i);

/** Every third of the seeds, unless the run is a long one. That still meets every case that goes by a seed's remainder. */
export const someSeeds = (count: number) => seeds(count).filter((_, i) => IS_LONG || EFFORT > 1 || i % 3 === 0);

export interface Claims {
  /** Neither this nor `control` is checked if a variable is wide, unless `maxSpanWithHoles` asks for that. */
  strength?: Strength;
  /** The name of a variable whose values must all have a support, whatever the strength. */
  control?: string;
  /** Replaces brute force: whether there is a solution within these values of the model's variables. */
  isFeasible?: (domains: number[][]) => boolean;
  /** By default, variables whose values lie far apart are sparse for ten seeds, and wide for the next ten. */
  maxSpanWithHoles?: number;
  steps?: number;
  /** Hears of each propagator that has had to give a reason. */
  onExplained?: (propagator: Propagator, engine: Engine) => void;
  /** Changes the compiled problem before it is checked. */
  tamper?: (engine: Engine) => void;
}

/** The most tuples within the bounds that are tried for a claim of bounds consistency. */
const MAX_BOX = 2000;

/** Compiles a model, narrows and backtracks at random, and checks all that the engine does against the model's meaning. */
export function checkPropagation(records: readonly IrRecord[], seed: number, claims: Claims = {}): void {
  try {
    const model = modelOf(records);
    const { maxSpanWithHoles = seed % 20 < 10 ? Infinity : 8192 } = claims;
    const build = () => {
      const problem = finish(compile(model, { pinned: [...model.domains.keys()], maxSpanWithHoles }));
      claims.tamper?.(problem.engine);
      problem.engine.seal();
      return problem;
    };
    new Walk(build, new Random(seed), claims).run();
  } catch (cause) {
    const text = records.map((record) => JSON.stringify(record)).join("\n");
    throw new Error(`${cause.message}\nseed ${seed}:\n${text}`, { cause });
  }
}

class Walk {
  private readonly problem: Problem;
  private readonly engine: Engine;
  private readonly choices: Choice[];
  private readonly values: number[][];
  private readonly vars: Variable[];
  private readonly explainer: Explainer;
  private readonly isPossible: Oracle;
  private readonly promises: Pick<Claims, "strength" | "control">;
  /** For each level, the cells before it and the narrowings that began it. */
  private readonly levels: { cells: Int32Array; decisions: Fact[]; text: string[] }[] = [];

  constructor(
    build: () => Problem,
    private readonly random: Random,
    private readonly claims: Claims,
  ) {
    const problem = build();
    const { engine, model } = problem;
    this.problem = problem;
    this.engine = engine;
    this.choices = model.domains.map((_, variable) => problem.choiceOf(variable));
    this.values = model.domains.map((domain) => [...valuesOf(domain)]);
    const outcome = engine.refuted ? CONFLICT : settle(engine);
    engine.refuted = outcome === CONFLICT;
    // It is for the root alone, so no wake-up is due to it.
    for (const it of engine.propagators) if (it instanceof EnoughValues) engine.queue.retire(it.id);
    this.vars = outcome === FIXPOINT ? variablesOf(engine) : [];
    this.explainer = new Explainer(engine);
    this.promises = !claims.maxSpanWithHoles && this.vars.some((x) => engine.store.isWide(x)) ? {} : claims;
    if (outcome !== FIXPOINT && outcome !== CONFLICT) this.isPossible = () => true;
    else if (claims.isFeasible) this.isPossible = byAlgorithm(problem, claims.isFeasible);
    // On an engine of its own: what propagators keep across backtracking would otherwise have seen every solution.
    else this.isPossible = bruteForce(build(), random);
  }

  run(): void {
    const { engine, random } = this;
    if (engine.refuted && this.isPossible([])) this.fail("a solution was lost at the root");
    if (this.vars.length === 0) return;
    this.checkFixpoint();
    for (let step = 0; step < (this.claims.steps ?? 30); step++) {
      if (!this.narrow()) {
        if (engine.level === 0) return;
        this.backtrack();
        continue;
      }
      const outcome = settle(engine);
      if (outcome === CONFLICT && this.isPossible(this.decisions())) this.fail("a solution was lost in a conflict");
      if (outcome === CONFLICT || outcome === FIXPOINT) this.checkReasons(outcome === CONFLICT);
      if (outcome === FIXPOINT) this.checkFixpoint();
      if (outcome !== FIXPOINT || random.below(6) === 0) this.backtrack();
    }
  }

  private fail(message: string): never {
    const state = this.values.map((_, i) => `v${i}={${this.remaining(i)}}`).join(" ");
    return fail(`${message}\nafter ${this.levels.map(({ text }) => text.join(" & ")).join("; ")}\nleaving ${state}`);
  }

  private decisions(level = this.levels.length): Fact[] {
    return this.levels.slice(0, level).flatMap(({ decisions }) => decisions);
  }

  private remaining(variable: number): number[] {
    const choice = this.choices[variable];
    return this.values[variable].filter((value) => this.engine.store.has(choice.x, inEngine(choice, value)));
  }

  /** Begins a level with a few changes at once, as a propagator would meet them. Returns false if all is fixed. */
  private narrow(): boolean {
    const { engine, random, choices } = this;
    const { store } = engine;
    const level = { cells: store.cells.slice(0, store.cellCount), decisions: [], text: [] };
    for (let left = 1 + random.below(2) * random.below(2 + (choices.length >> 2)); left > 0; left--) {
      const open = [...choices.keys()].filter((i) => !store.isFixed(choices[i].x));
      if (open.length === 0) break;
      if (level.decisions.length === 0) engine.pushLevel();
      const variable = open[random.below(open.length)];
      const { x } = choices[variable];
      const values = this.remaining(variable).map((value) => inEngine(choices[variable], value));
      const value = values[random.below(values.length)] ?? store.min(x);
      const relations = [
        ["=", () => store.assign(x, value, 0), (it) => it === value],
        value < store.max(x) && ["<=", () => store.setMax(x, value, 0), (it) => it <= value],
        value > store.min(x) && [">=", () => store.setMin(x, value, 0), (it) => it >= value],
        !store.isWide(x) && ["!=", () => store.remove(x, value, 0), (it) => it !== value],
      ].filter(Boolean);
      const [name, apply, allows] = relations[random.below(relations.length)];
      store.cause = DECISION;
      apply();
      level.decisions.push({ x, allows });
      level.text.push(`v${variable} ${name} ${value}`);
    }
    return level.decisions.length > 0 && this.levels.push(level) > 0;
  }

  private backtrack(): void {
    const { engine, random } = this;
    const level = random.below(2) === 0 ? engine.level - 1 : random.below(engine.level);
    const [{ cells }] = this.levels.splice(level);
    engine.backtrack(level);
    deepStrictEqual(engine.store.cells.slice(0, cells.length), cells, "backtracking did not restore the domains");
  }

  private checkFixpoint(): void {
    const { engine, choices } = this;
    const { store } = engine;
    const decisions = this.decisions();
    for (const x of this.vars) {
      if (this.isPossible([{ x, allows: (value) => !store.has(x, value) }, ...decisions])) {
        this.fail(`a supported value of cell ${x} was lost`);
      }
    }
    const remaining = choices.map((_, variable) => this.remaining(variable));
    const accepts = (assignment) => this.problem.model.constraints.every((it) => holds(it, assignment));
    if (choices.every(({ x }) => store.isFixed(x)) && !accepts(remaining.flat())) this.fail("a violation was missed");
    const { strength, control } = this.promises;
    const controlled = control === undefined ? [] : [variableOf(this.problem.model.names.get(control))];
    this.checkSupports(strength === "domain" ? [...choices.keys()] : controlled, decisions);
    if (strength === "bounds") this.checkBounds(remaining, accepts);
    // Not every time, because a full run could also repair what a propagator remembers.
    if (this.random.below(2) === 0) return;
    const { top } = store;
    if (!engine.wakeAll() || settle(engine) === CONFLICT || store.top !== top) {
      this.fail(`a wake-up was missed by ${this.nameOf(store.top > top ? store.trail[top + CAUSE] : store.cause)}`);
    }
  }

  private checkSupports(variables: number[], decisions: Fact[]): void {
    for (const variable of variables) {
      const choice = this.choices[variable];
      for (const value of this.remaining(variable)) {
        const takes = { x: choice.x, allows: (it) => it === inEngine(choice, value) };
        if (!this.isPossible([takes, ...decisions])) this.fail(`too weak: v${variable} = ${value} has no support`);
      }
    }
  }

  private checkBounds(remaining: number[][], accepts: (assignment: number[]) => boolean): void {
    const ends = remaining.map((values) => [values[0], values.at(-1)]);
    if (ends.reduce((size, [low, high]) => size * (high - low + 1), 1) > MAX_BOX) return;
    const supports = [...product(ends.map((range) => [...valuesOf(range)]))].filter(accepts);
    ends.forEach((range, variable) => {
      const end = range.find((value) => !supports.some((support) => support[variable] === value));
      if (end !== undefined) this.fail(`too weak: the bound v${variable} = ${end} has no support`);
    });
  }

  /** Asks about the newest changes, and about some old ones, whose propagators have moved on since. */
  private checkReasons(inConflict: boolean): void {
    const { engine, explainer, random } = this;
    const { store } = engine;
    const rootLevel = random.below(3) === 0 ? random.below(engine.level) : 0;
    const given = this.decisions(rootLevel);
    explainer.history.update();
    explainer.reason.rootTime = engine.endOfLevel(rootLevel);
    if (inConflict) {
      explainer.explainConflict();
      this.checkReason(store.cause, store.top, given, "a conflict");
    }
    for (let entry = explainer.reason.rootTime; entry < store.top; entry += ENTRY) {
      const [cell, before, after, cause] = [CELL, BEFORE, AFTER, CAUSE].map((field) => store.trail[entry + field]);
      if (cause === DECISION || cause === GIVEN) continue;
      if (entry < engine.endOfLevel(engine.level - 1) && random.below(3) > 0) continue;
      if (isBound(cell) && cause >= 0 && !inConflict && !this.claims.isFeasible) this.checkCases(entry, given);
      const whole = isBound(cell) ? after : before ^ after;
      const part = isBound(cell) ? before + 1 + random.below(after - before) : whole & random.below(2 ** 32);
      for (const operand of new Set([whole, isBound(cell) || part !== 0 ? part : whole])) {
        explainer.explainEntry(entry, operand);
        this.checkReason(
          cause,
          entry,
          [this.factOf(cell, operand, true), ...given],
          `cell ${cell}, operand ${operand}`,
        );
      }
    }
  }

  /** In every solution that agrees with the facts, one of the linear cases behind the move of a bound must hold. */
  private checkCases(entry: number, given: Fact[]): void {
    const { store, propagators } = this.engine;
    const { reason } = this.explainer;
    const [cell, cause, hint] = [CELL, CAUSE, HINT].map((field) => store.trail[entry + field]);
    const cases = [];
    const addCase = (vars, weights, low, high) =>
      cases.push((valueFor) => {
        const sum = vars.reduce((total, x, i) => total + BigInt(weights[i]) * BigInt(valueFor(x)), 0n);
        return low <= sum && sum <= high;
      });
    reason.time = store.top;
    const step = { subject: cell & ~KIND, rises: (cell & KIND) === LOWER, facts: reason, addCase };
    propagators[cause].linearise(step, hint < 0 ? ~hint : hint);
    const breaksAll = (valueFor) => cases.length > 0 && !cases.some((holdsFor) => holdsFor(valueFor));
    this.checkReason(cause, store.top, given, `the linear cases for cell ${cell}`, breaksAll);
  }

  /** The reason just given must have been true at the time, and must leave no solution that agrees with `denial`. */
  private checkReason(cause: number, time: number, denial: Fact[], subject: string, test?): void {
    const { engine } = this;
    const { literals } = this.explainer.reason;
    const pairs = literals.items.slice(0, literals.length);
    literals.length = 0;
    const complain = (fault) => this.fail(`the reason of ${this.nameOf(cause)} ${fault}: [${pairs}] for ${subject}`);
    const facts = [];
    for (let at = 0; at < pairs.length; at += 2) {
      if (!isFalseAt(pairs[at], pairs[at + 1], this.contentAt(pairs[at], time))) complain("was not true at the time");
      facts.push(this.factOf(pairs[at], pairs[at + 1], false));
    }
    if (this.isPossible(denial.concat(facts), test)) complain("is not enough");
    if (cause >= 0 && !test) this.claims.onExplained?.(engine.propagators[cause], engine);
  }

  /** Read from the trail, so that it does not depend on the index that reasons use. */
  private contentAt(cell: number, time: number): number {
    const { trail, top, cells } = this.engine.store;
    for (let entry = time; entry < top; entry += ENTRY) if (trail[entry + CELL] === cell) return trail[entry + BEFORE];
    return cells[cell];
  }

  private factOf(cell: number, operand: number, truth: boolean): Fact {
    const { cells } = this.engine.store;
    const x = ownerOf(cells, cell);
    if (isBound(cell)) return { x, allows: (value) => ((cell & KIND) === LOWER ? value : ~value) < operand === truth };
    const base = baseOf(cells, cell);
    const isAmong = (bit) => bit >= 0 && bit < 32 && ((operand >>> bit) & 1) === 1;
    return { x, allows: (value) => isAmong(value - base) === truth };
  }

  private nameOf(cause: number): string {
    const propagator = this.engine.propagators[cause];
    return propagator ? (propagator.inner ?? propagator).constructor.name : `cause ${cause}`;
  }
}
