import { holds } from "../../src/constraints/holds.js";
import { termsOf } from "../../src/constraints/scope.js";
import { valuesOf } from "../../src/core/domain.js";
import { evaluate } from "../../src/core/term.js";
import type { Model } from "../../src/ir/model.js";

/** Every assignment that satisfies the model by `holds` alone, in the sequence of its order taken as static. */
export function allAssignments(model: Model): number[][] {
  const order = new Map<number, boolean>();
  for (const { terms, valueOrders } of model.blocks) {
    terms.forEach((term, i) => {
      if (!order.has(term >> 1)) order.set(term >> 1, (valueOrders[i] === "descend") !== ((term & 1) === 1));
    });
  }
  const levels = [...order].map(([variable, descends]) => {
    const values = [...valuesOf(model.domains[variable])];
    return { variable, values: descends ? values.reverse() : values };
  });
  // A constraint is tried as soon as its variables are set, so variables that others define stay cheap.
  const depthOf = (term: number) => 1 + levels.findIndex(({ variable }) => variable === term >> 1);
  const dueAt = model.constraints.map((constraint) => Math.max(0, ...termsOf(constraint).map(depthOf)));
  const assignment = model.domains.map((domain) => domain[0]);
  const found: number[][] = [];
  const extend = (depth: number) => {
    if (!model.constraints.every((constraint, i) => dueAt[i] !== depth || holds(constraint, assignment))) return;
    if (depth === levels.length) {
      found.push(assignment.slice());
      return;
    }
    for (const value of levels[depth].values) {
      assignment[levels[depth].variable] = value;
      extend(depth + 1);
    }
  };
  extend(0);
  return found;
}

/** What tells two solutions apart: the values of the variables that are not auxiliary. */
export function identityOf(model: Model, assignment: ArrayLike<number>): string {
  const terms = model.blocks.filter((block) => !block.auxiliary).flatMap((block) => block.terms);
  return terms.map((term) => evaluate(term, assignment)).join();
}

/** The objective's values, negated when maximising. */
export function costsOf({ objective }: Model, assignment: ArrayLike<number>): number[] {
  const sign = objective?.direction === "maximise" ? -1 : 1;
  return (objective?.terms ?? []).map((term) => sign * evaluate(term, assignment) + 0);
}

/** The solutions that a static search reports: the first completion of each, or each that improves on the last. */
export function enumerate(model: Model, assignments = allAssignments(model)): number[][] {
  const seen = new Set<string>();
  let best: number[] | undefined;
  return assignments.filter((assignment) => {
    if (!model.objective) return seen.size !== seen.add(identityOf(model, assignment)).size;
    const costs = costsOf(model, assignment);
    const at = costs.findIndex((cost, i) => cost !== best?.[i]);
    if (best && (at < 0 || costs[at] > best[at])) return false;
    best = costs;
    return true;
  });
}

/** What every order of search must agree on: the best costs, or else the set of solutions. */
export function essenceOf(model: Model, solutions: number[][]): unknown[] {
  return model.objective
    ? solutions.slice(-1).map((it) => costsOf(model, it))
    : solutions.map((it) => identityOf(model, it)).sort();
}
