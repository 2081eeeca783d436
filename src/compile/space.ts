import { BOOLEAN, type Domain, highest, lowest } from "../core/domain.js";
import { type Term, variableOf } from "../core/term.js";
import { rangesToWords } from "../engine/bits.js";
import { baseOf, NONE, type Variable, ZERO } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import { type Condition, FALSE, largeAtLeast, largeAtMost, not, TRUE } from "../engine/literal.js";
import { wordsToHold } from "../engine/words.js";
import { Equality, type Equation, SmallEquality } from "../propagators/arithmetic/equality.js";
import { Member } from "../propagators/membership/member.js";
import { SetConditions } from "../propagators/membership/set-conditions.js";
import { ValueLiterals } from "../propagators/membership/value-literals.js";
import type { Shortcuts } from "../tuning/shortcuts.js";
import type { Aliases } from "./aliases.js";
import { FEW_WORDS } from "./holes.js";
import { isOneValue, isWhole, runsOutside } from "./runs.js";
import type { Unary } from "./unary.js";

/** The sets of a variable that spans less are kept as bits. */
const MAX_SET_SPAN = 256;

/** A term in the engine: `sign * x + offset`. */
export interface Operand {
  readonly x: Variable;
  readonly sign: number;
  readonly offset: number;
}

/** Gives each term its place in the engine, making variables only as they are needed. */
export class Space {
  /** The Booleans that lowering made up. */
  readonly addedConditions: Variable[] = [];
  private readonly variables: Variable[];
  /** Roots that stand for a condition and have no variable of their own, unless somebody asks for one. */
  private readonly named = new Map<number, Condition>();
  private readonly made = new Map<string, Variable>();
  private readonly valueLiterals = new Map<Variable, ValueLiterals>();
  private readonly setConditions = new Map<Variable, SetConditions>();
  private readonly constants = new Map<number, Variable>([[0, ZERO]]);
  private readonly conditions = new Map<string, Condition>();

  constructor(
    readonly engine: Engine,
    readonly aliases: Aliases,
    private readonly definitions: ReadonlyMap<number, readonly Unary[]>,
    /** The large roots that get words. */
    private readonly holeKeepers: Set<number>,
    readonly shortcuts: Shortcuts,
  ) {
    this.variables = aliases.domains.map(() => NONE);
  }

  /** A term for a new variable. Propagation must fix it once the model's own variables are fixed. */
  newTerm(domain: Domain, keepsHoles = wordsToHold(domain) <= FEW_WORDS): Term {
    if (keepsHoles && highest(domain) - lowest(domain) >= 32) this.holeKeepers.add(this.variables.length);
    this.variables.push(NONE);
    return this.aliases.add(domain);
  }

  newCondition(): Condition {
    const x = this.engine.store.addVariable(BOOLEAN, false);
    this.addedConditions.push(x);
    return { cell: x, operand: 2 };
  }

  /** A 0/1 term that is 1 exactly when the condition holds. */
  termFor(condition: Condition): Term {
    const { store } = this.engine;
    if (store.holds(condition) || store.fails(condition)) return this.constantTerm(store.holds(condition) ? 1 : 0);
    const term = this.newTerm(BOOLEAN);
    this.named.set(variableOf(term), condition);
    return term;
  }

  /** Whether the engine can hold any hole in a term's domain. */
  keepsHoles(term: Term): boolean {
    const { root } = this.aliases.view(term);
    return this.aliases.isSmall(root) || this.holeKeepers.has(root);
  }

  constantTerm(value: number): Term {
    return this.newTerm([value, value]);
  }

  /** The facts that a root stands for, if it only names some. */
  factsOf(root: number): readonly Unary[] | undefined {
    return this.definitions.get(root);
  }

  /** The condition that a root with two values takes the higher. */
  isHigher(root: number): Condition {
    const domain = this.aliases.domains[root];
    const facts = this.definitions.get(root);
    let condition = this.named.get(root);
    if (condition) return condition;
    if (!facts) {
      if (this.aliases.isSmall(root)) return { cell: this.rootVariable(root), operand: ~1 };
      return this.conditionOfValues({ root, values: [highest(domain), highest(domain)] });
    }
    const parts = facts.map((fact) => this.condition(fact));
    condition = parts.length === 1 ? parts[0] : this.newCondition();
    if (parts.length > 1) this.defineOr(parts.map(not), not(condition));
    this.named.set(root, condition);
    return condition;
  }

  /** The condition that a 0/1 term is 1. */
  isOne(term: Term): Condition {
    const { root, sign, offset } = this.aliases.view(term);
    if (this.aliases.isFixed(root)) return sign * lowest(this.aliases.domains[root]) + offset === 1 ? TRUE : FALSE;
    return sign > 0 ? this.isHigher(root) : not(this.isHigher(root));
  }

  /** A condition that holds exactly when the fact does. If a Boolean has to stand for it, that may be `own`. */
  condition(fact: Unary, own?: Condition): Condition {
    const { root, values } = fact;
    const domain = this.aliases.domains[root];
    if (values.length === 0) return FALSE;
    if (isWhole(domain, values)) return TRUE;
    if (!this.aliases.hasTwoValues(root)) return this.conditionOfValues(fact, own);
    return lowest(values) === lowest(domain) ? not(this.isHigher(root)) : this.isHigher(root);
  }

  private conditionOfValues({ root, values }: Unary, own?: Condition): Condition {
    const { store } = this.engine;
    const x = this.rootVariable(root);
    if (store.isSmall(x)) return { cell: x, operand: rangesToWords(values, store.base(x), 1)[0] };
    const others = runsOutside(this.aliases.domains[root], values);
    const known = this.conditions.get(`${root} ${values}`);
    if (known) return known;
    const condition = own ?? this.newCondition();
    this.conditions.set(`${root} ${values}`, condition).set(`${root} ${others}`, not(condition));
    if (this.nameValue(x, values, condition) || this.nameValue(x, others, not(condition))) return condition;
    this.restrictLarge({ root, values }, condition);
    this.restrictLarge({ root, values: others }, not(condition));
    return condition;
  }

  /** If the set is one value that a large variable still has, ties the condition to it and returns true. */
  private nameValue(x: Variable, set: Domain, condition: Condition): boolean {
    const { engine, valueLiterals } = this;
    if (!isOneValue(set) || !engine.store.has(x, lowest(set)) || !this.shortcuts.valueLiterals) return false;
    let literals = valueLiterals.get(x);
    if (!literals) {
      literals = new ValueLiterals(engine, x);
      valueLiterals.set(x, literals);
      engine.add(literals);
    }
    literals.include(lowest(set), condition);
    return true;
  }

  /** Makes the fact hold if the guard does. */
  restrict(fact: Unary, guard: Condition): void {
    const isLarge = !this.aliases.isSmall(fact.root) && !this.aliases.hasTwoValues(fact.root);
    const others = isLarge ? runsOutside(this.aliases.domains[fact.root], fact.values) : [];
    if (fact.values.length > 0 && others.length > 0 && !isOneValue(others)) this.restrictLarge(fact, guard);
    else this.engine.addClause([not(guard), this.condition(fact)]);
  }

  /** Uses clauses where the engine has a literal for the fact. */
  private restrictLarge({ root, values }: Unary, guard: Condition): void {
    const { engine } = this;
    const { store } = engine;
    const x = this.rootVariable(root);
    const domain = this.aliases.domains[root];
    const [low, high] = [lowest(values), highest(values)];
    const isStretch = values.length === 2;
    if (isStretch && (low === lowest(domain) || high === highest(domain) || store.isWide(x))) {
      if (low !== lowest(domain)) engine.addClause([not(guard), largeAtLeast(x, low)]);
      if (high !== highest(domain)) engine.addClause([not(guard), largeAtMost(x, high)]);
    } else if (store.isWide(x) && values.length === 4 && low === lowest(domain) && high === highest(domain)) {
      engine.addClause([not(guard), largeAtMost(x, values[1]), largeAtLeast(x, values[2])]);
    } else if (!store.isWide(x) && store.wordOf(x, low) === store.wordOf(x, high)) {
      const cell = store.wordOf(x, low);
      engine.addClause([not(guard), { cell, operand: rangesToWords(values, baseOf(store.cells, cell), 1)[0] }]);
    } else if (store.isWide(x) || highest(domain) - lowest(domain) >= MAX_SET_SPAN || !this.shortcuts.setConditions) {
      engine.add(new Member(engine, x, values, guard));
    } else this.setConditionsOf(x).include(values, guard);
  }

  private setConditionsOf(x: Variable): SetConditions {
    let conditions = this.setConditions.get(x);
    if (!conditions) {
      conditions = new SetConditions(this.engine, x);
      this.setConditions.set(x, conditions);
      this.engine.add(conditions);
    }
    return conditions;
  }

  /** NONE if nothing has asked for one. */
  madeVariable(root: number): Variable {
    return this.variables[root] ?? NONE;
  }

  /** What `isHigher` has given for a root that only names facts. */
  madeCondition(root: number): Condition | undefined {
    return this.named.get(root);
  }

  rootVariable(root: number): Variable {
    if (this.variables[root] !== NONE) return this.variables[root];
    const x = this.addVariable(this.aliases.domains[root], this.holeKeepers.has(root));
    this.variables[root] = x;
    if (this.named.has(root) || this.definitions.has(root)) this.equate({ cell: x, operand: ~1 }, this.isHigher(root));
    return x;
  }

  addVariable(domain: Domain, keepsHoles = false): Variable {
    const { engine, constants } = this;
    const span = highest(domain) - lowest(domain) + 1;
    if (span === 1 && constants.has(lowest(domain))) return constants.get(lowest(domain)) as Variable;
    const x = engine.store.addVariable(domain, keepsHoles);
    if (span === 1) constants.set(lowest(domain), x);
    if (domain.length > 2 && engine.store.isWide(x)) engine.add(new Member(engine, x, domain, TRUE));
    return x;
  }

  operand(term: Term): Operand {
    const { root, sign, offset } = this.aliases.view(term);
    return { x: this.rootVariable(root), sign, offset };
  }

  /** The term as a variable plus an offset. */
  shifted(term: Term): Operand {
    return this.aliases.view(term).sign > 0 ? this.operand(term) : { x: this.variable(term), sign: 1, offset: 0 };
  }

  /** A variable that equals the term. A shifted or mirrored one gets a copy. */
  variable(term: Term): Variable {
    const { root, sign, offset } = this.aliases.view(term);
    if (sign > 0 && offset === 0) return this.rootVariable(root);
    const key = `${root} ${sign} ${offset}`;
    let x = this.made.get(key);
    if (x !== undefined) return x;
    const { store } = this.engine;
    if (this.aliases.isFixed(root)) x = this.addVariable(this.aliases.domainOf(term));
    else {
      const y = this.rootVariable(root);
      x = this.addVariable(this.aliases.domainOf(term), !store.isWide(y));
      const isHigher = { cell: x, operand: ~1 };
      if (!this.aliases.hasTwoValues(root) || !store.isSmall(x)) this.addEquality({ x, y, sign, offset }, TRUE, FALSE);
      else this.equate(sign > 0 ? isHigher : not(isHigher), this.isHigher(root));
    }
    this.made.set(key, x);
    return x;
  }

  variablesOf(terms: readonly Term[]): Variable[] {
    return terms.map((term) => this.variable(term));
  }

  defineOr(parts: readonly Condition[], result: Condition): void {
    for (const part of parts) this.engine.addClause([not(part), result]);
    this.engine.addClause(parts.concat(not(result)));
  }

  equate(a: Condition, b: Condition, guard = TRUE): void {
    this.engine.addClause([not(guard), not(a), b]);
    this.engine.addClause([not(guard), a, not(b)]);
  }

  addEquality(equation: Equation, ifEqual: Condition, ifDifferent: Condition): void {
    const { engine } = this;
    const isSmall = equation.sign > 0 && engine.store.isSmall(equation.x) && engine.store.isSmall(equation.y);
    const Kind = isSmall && this.shortcuts.smallEquality ? SmallEquality : Equality;
    engine.add(new Kind(engine, equation, ifEqual, ifDifferent));
  }
}
