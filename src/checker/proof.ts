import { type Domain, fromRanges } from "../core/domain.js";
import { termOf } from "../core/term.js";
import type { Model } from "../ir/model.js";
import { variableName } from "../ir/names.js";
import { checkLimit } from "../ir/values.js";
import { Assumptions } from "./assumptions.js";
import { BadStep, known } from "./bad-step.js";
import { Inequalities } from "./inequalities.js";
import { type Clause, Literal } from "./literal.js";
import { NormalForm } from "./normal-form/normal-form.js";
import { Propagation, type Task } from "./propagation.js";
import { type FactId, MAX_LIVE, type Multiples, type Step } from "./records.js";
import { type Inequality, inequalityRule } from "./rules/sums.js";
import { declaredVariables, Solutions } from "./solutions.js";

/** What a step has derived: a nogood, as its clause; an inequality, to be cited; or a combination, as its rule. */
type Derived = Clause | Inequality | Task;

/**
 * Checks the steps of one proof. Everything that it keeps, and the domains at the root, are true of each solution that
 * is still wanted: one that has not been counted, or that beats the best.
 */
export class Proof {
  readonly solutions: Solutions;
  private readonly form: NormalForm;
  private readonly propagation: Propagation;
  private readonly assumptions: Assumptions;
  private readonly inequalities: Inequalities;
  private readonly variables = new Map<string, number>();
  private readonly facts = new Map<number, Literal>();
  private readonly derived = new Map<number, Derived>();

  constructor(model: Model) {
    this.form = new NormalForm(model.domains);
    for (const constraint of model.constraints) this.form.add(constraint);
    for (const x of declaredVariables(model)) this.variables.set(variableName(model, x), x);
    for (const [x, name] of this.form.names) this.variables.set(name, x);
    this.propagation = new Propagation(this.form);
    this.assumptions = new Assumptions(this.propagation);
    this.inequalities = new Inequalities(this.form, this.propagation, {
      termOf: (name) => termOf(known(this.variables, name, "variable")),
      literalOf: this.literalOf,
      inequalityOf: (id) => this.inequalityOf(id),
    });
    this.solutions = new Solutions(model, this.propagation, this.assumptions);
  }

  /** Throws a BadStep unless the step holds. */
  take(step: Step): void {
    if (step.type === "fact") this.define(step.id, known(this.variables, step.var, "variable"), fromRanges(step.in));
    else if (step.type === "nogood") this.derive(step.id, () => this.nogood(step.facts.map(this.literalOf)));
    else if (step.type === "inequality") this.derive(step.id, () => this.inequalities.proved(step));
    else if (step.type === "combination") this.derive(step.id, () => this.combination(step.from));
    else if (step.type === "delete") this.delete(step.ids);
    else if (step.type === "search") this.search(step.steps);
    else if (step.type === "withdraw") this.assumptions.withdraw();
    else this.solutions.add(step.values);
  }

  /** What has been derived keeps the meaning that the number had. */
  private define(id: number, x: number, set: Domain): void {
    checkLimit(this.facts.size + 1, MAX_LIVE, "facts");
    this.facts.set(id, new Literal(x, set, this.form.domains[x]));
  }

  private search(steps: readonly FactId[]): void {
    for (const id of steps) {
      if (id === 0) this.assumptions.refute();
      else this.assumptions.assume(this.literalOf(id));
    }
  }

  private readonly literalOf = (id: FactId): Literal => {
    const literal = known(this.facts, Math.abs(id), "fact");
    return id > 0 ? literal : literal.opposite;
  };

  /** What is derived outlasts the assumptions, so it may not rest on them. */
  private derive(id: number, check: () => Derived): void {
    if (this.derived.has(id)) throw new BadStep(`the number ${id} is in use`);
    checkLimit(this.derived.size + 1, MAX_LIVE, "derived steps");
    this.assumptions.leave(0);
    this.derived.set(id, check());
    this.propagation.run();
  }

  private nogood(facts: readonly Literal[]): Derived {
    const { propagation } = this;
    const assume = (): void => {
      for (const { variable, set } of facts) propagation.domains.keep(variable, set);
    };
    if (!propagation.refutes(assume)) throw new BadStep("propagation does not fail under the facts of this nogood");
    return propagation.clauses.add(facts.map((literal) => literal.opposite));
  }

  private combination(from: Multiples): Derived {
    const { propagation } = this;
    return propagation.add({
      ...inequalityRule(this.inequalities.combination(from), propagation.domains),
      cost: 1,
    });
  }

  private inequalityOf(id: number): Inequality {
    const derived = known(this.derived, id, "inequality");
    if (!("weights" in derived)) throw new BadStep(`${id} is not an inequality`);
    return derived;
  }

  private delete(ids: readonly number[]): void {
    const clauses: Clause[] = [];
    for (const id of ids) {
      const derived = known(this.derived, id, "derived step");
      this.derived.delete(id);
      if (Array.isArray(derived)) clauses.push(derived);
      else if ("filter" in derived) this.propagation.remove(derived);
    }
    this.propagation.clauses.remove(clauses);
  }
}
