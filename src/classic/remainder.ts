import { all, any } from "../constraints/junctions.js";
import type { Constraint } from "../constraints/signatures.js";
import { type Term, termOf } from "../core/term.js";
import type { Model } from "../ir/model.js";
import { bounded, constraintsOfPart } from "../ir/part.js";
import { split } from "../run/split.js";
import { type Costs, objectiveOf } from "../search/costs.js";
import type { SearchOptions } from "../search/options.js";
import type { Path, Step } from "../search/path.js";

/** Said flat, each step repeats those before it. A longer list is said by halves, and its second half cites the first once. */
const MAX_FLAT = 64;

const opposite = (model: Model, term: Term, relation: Step["relation"], value: number): Constraint =>
  relation === "<=" ? bounded(model, term, ">=", value + 1) : bounded(model, term, "<=", value - 1);

/** A path holds all but what breaks a closed step while keeping every open step before it. */
function within(model: Model, path: Path): Constraint[] {
  const exitOf = ({ variable, relation, value }: Step): Constraint =>
    opposite(model, termOf(variable), relation, value);
  if (path.length > MAX_FLAT) {
    const [near, far] = [path.slice(0, path.length >> 1), path.slice(path.length >> 1)];
    const exits = near.filter(({ open }) => open).map(exitOf);
    return within(model, near).concat(any(exits.concat(all(within(model, far)))));
  }
  const constraints: Constraint[] = [];
  const exits: Constraint[] = [];
  let closed: Constraint[] = [];
  path.forEach(({ variable, relation, value, open }, i) => {
    if (open) exits.push(exitOf(path[i]));
    else closed.push(bounded(model, termOf(variable), relation, value));
    if (open || path[i + 1]?.open === false) return;
    constraints.push(any(exits.concat(all(closed))));
    closed = [];
  });
  return constraints;
}

/** Some term of the objective is better than in `best`, and those before it are no worse. */
function improving(model: Model, best: Costs | undefined): Constraint[] {
  if (!model.objective || !best) return [];
  const { terms, direction } = model.objective;
  const values = objectiveOf(best, model.objective);
  const [noWorse, noBetter] = direction === "minimise" ? (["<=", ">="] as const) : ([">=", "<="] as const);
  const ties = terms.map((term, i) => bounded(model, term, noWorse, values[i]));
  const gains = terms.map((term, i) => opposite(model, term, noBetter, values[i]));
  const between = (start: number, end: number): Constraint => {
    if (end - start <= MAX_FLAT)
      return any(gains.slice(start, end).map((gain, i) => all(ties.slice(start, start + i).concat(gain))));
    const middle = (start + end) >> 1;
    return any([between(start, middle), all(ties.slice(start, middle).concat(between(middle, end)))]);
  };
  return [between(0, terms.length)];
}

const constrained = (model: Model, added: readonly Constraint[]): Model => ({
  ...model,
  constraints: model.constraints.concat(added),
});

/** The model whose solutions are those that a stopped run had yet to find. */
export function remainderOf(model: Model, paths: readonly Path[], best: Costs | undefined): Model {
  const confined = paths.length === 1 ? within(model, paths[0]) : [any(paths.map((path) => all(within(model, path))))];
  return constrained(model, confined.concat(improving(model, best)));
}

/** Two models that share out the solutions of one, or a single model if there is nothing left to branch on. */
export async function halvesOf(model: Model, { varOrder }: SearchOptions): Promise<Model[]> {
  const parts = await split(model, 2, { varOrder });
  return parts.map((part) => constrained(model, constraintsOfPart(model, part)));
}
