import { holds } from "../constraints/holds.js";
import { termsOf } from "../constraints/scope.js";
import type { Constraint } from "../constraints/signatures.js";
import { includes, MAX_VALUE, range } from "../core/domain.js";
import { evaluate, isNegated, variableOf } from "../core/term.js";
import { SolutionChecker } from "../ir/check-solution.js";
import type { Model } from "../ir/model.js";
import { variableCount } from "../ir/names.js";
import type { Assumptions } from "./assumptions.js";
import { BadStep } from "./bad-step.js";
import { type Clause, Literal } from "./literal.js";
import { within } from "./normal-form/formula.js";
import { type Costs, cheaperOf, isCheaper, type Outcome, signed } from "./outcome.js";
import type { Propagation } from "./propagation.js";

/** The variables whose values a solution record gives, in its order. */
export const declaredVariables = ({ declarations }: Model): number[] =>
  declarations.flatMap(({ first, shape }) => Array.from({ length: variableCount(shape) }, (_, i) => first + i));

/** The variables that tell solutions apart. */
export const listedVariables = ({ blocks }: Model): Set<number> =>
  new Set(blocks.flatMap(({ terms, auxiliary }) => (auxiliary ? [] : terms.map(variableOf))));

function constraintsByVariable({ domains, constraints }: Model): Constraint[][] {
  const lists = domains.map((): Constraint[] => []);
  for (const constraint of constraints)
    for (const term of termsOf(constraint)) lists[variableOf(term)].push(constraint);
  return lists;
}

/** Judges a proof's solutions by the plain meanings. Each is then counted, or is the one to beat. */
export class Solutions {
  private readonly checker: SolutionChecker;
  private readonly declared: readonly number[];
  private readonly listed: ReadonlySet<number>;
  private readonly assignment: Float64Array;
  private constraintsOn: readonly Constraint[][] | undefined;
  private improvements = 0;
  private best: Costs | undefined;
  /** The clauses that ask for better. */
  private demands: Clause[] = [];

  constructor(
    private readonly model: Model,
    private readonly propagation: Propagation,
    private readonly assumptions: Assumptions,
  ) {
    this.checker = new SolutionChecker(model);
    this.declared = declaredVariables(model);
    this.listed = listedVariables(model);
    this.assignment = Float64Array.from(model.domains, ([constant]) => constant);
  }

  add(values: readonly number[]): void {
    const { declared, assignment } = this;
    const { objective } = this.model;
    if (values.length !== declared.length)
      throw new BadStep(`this solution has ${values.length} values, and the model ${declared.length} variables`);
    const flaw = this.assign(values) ? undefined : this.checker.checkAssignment(assignment);
    if (flaw) throw new BadStep(`this solution is wrong: ${flaw.reason}`);
    if (objective)
      this.improve(
        signed(
          objective.terms.map((term) => evaluate(term, assignment)),
          objective,
        ),
      );
    else this.assumptions.countSolution(assignment, this.listed);
  }

  /** Takes a solution's values. Returns true if there was one before, and all holds that the changes since can affect. */
  private assign(values: readonly number[]): boolean {
    const { declared, assignment, model } = this;
    const changed = declared.filter((x, i) => assignment[x] !== values[i]);
    for (let i = 0; i < values.length; i++) assignment[declared[i]] = values[i];
    if (this.improvements + this.assumptions.count === 0) return false;
    this.constraintsOn ??= constraintsByVariable(model);
    const touched = new Set<Constraint>();
    for (const x of changed) for (const constraint of this.constraintsOn[x]) touched.add(constraint);
    return (
      changed.every((x) => includes(model.domains[x], assignment[x])) &&
      [...touched].every((it) => holds(it, assignment))
    );
  }

  outcome(): Outcome {
    const { best } = this;
    const { isFinished, count } = this.assumptions;
    const { objective } = this.model;
    if (!objective) return { solutions: count, isFinished };
    const { low, high } = this.propagation.domains;
    const isMinimised = objective.direction === "minimise";
    const ends = objective.terms.map((term) => evaluate(term, isMinimised === isNegated(term) ? high : low));
    const floor = isFinished ? best : cheaperOf(best, signed(ends, objective));
    return { solutions: this.improvements, isFinished, best, floor };
  }

  /** From now on, unless an earlier cost is lower, each is no higher, and the last is lower. */
  private improve(costs: Costs): void {
    if (this.best && !isCheaper(costs, this.best)) throw new BadStep("this solution is no better than the one before");
    const { clauses } = this.propagation;
    this.best = costs;
    this.improvements++;
    this.assumptions.leave(0);
    clauses.remove(this.demands);
    const lower = costs.map((cost, i) => this.costsAtMost(i, cost - 1));
    this.demands = costs.map((cost, i) =>
      clauses.add([...lower.slice(0, i), i === costs.length - 1 ? lower[i] : this.costsAtMost(i, cost)]),
    );
    this.propagation.run();
  }

  private costsAtMost(index: number, cost: number): Literal {
    const { terms, direction } = this.model.objective as NonNullable<Model["objective"]>;
    const values = direction === "minimise" ? range(-MAX_VALUE, cost) : range(0 - cost, MAX_VALUE);
    const { variable, set } = within(terms[index], values);
    return new Literal(variable, set, this.model.domains[variable]);
  }
}
