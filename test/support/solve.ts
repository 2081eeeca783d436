import { readerOf } from "../../src/compile/read-back.js";
import type { Model } from "../../src/ir/model.js";
import type { SearchOptions } from "../../src/search/options.js";
import { type Plan, Solver, type SolverSetup } from "../../src/search/solver.js";

/** Runs a computation that pauses to its end. */
export function finish<Result>(task: Generator<void, Result>): Result {
  for (;;) {
    const progress = task.next();
    if (progress.done) return progress.value;
  }
}

export function preparedSolver(model: Model, options: SearchOptions = {}, setup?: SolverSetup): Solver {
  const solver = finish(Solver.create(model, { enumerates: true, ...options }, setup));
  finish(solver.prepare());
  return solver;
}

/** The value of every variable in each solution that the solver reports, until it finishes or reaches the limit. */
export function collect(solver: Solver, nodeLimit = Infinity): number[][] {
  const { domains } = solver.problem.model;
  const read = readerOf(
    solver.problem,
    domains.map((_, variable) => 2 * variable),
  );
  const values = new Int32Array(domains.length);
  const found: number[][] = [];
  for (
    let outcome = solver.run(nodeLimit);
    outcome === "solution" || outcome === "paused";
    outcome = solver.run(nodeLimit)
  ) {
    if (outcome !== "solution") continue;
    read(values);
    found.push([...values]);
  }
  return found;
}

export function solveAll(
  model: Model,
  { plan = "both", ...options }: SearchOptions & { plan?: Plan } = {},
): number[][] {
  const solver = preparedSolver(model, options);
  solver.load({ path: [], plan });
  return collect(solver);
}
