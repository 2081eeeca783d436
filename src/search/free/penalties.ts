import { linearForm, negated } from "../../compile/linear-form.js";
import type { Problem } from "../../compile/problem.js";
import type { Sum } from "../../compile/relation.js";
import { highest, lowest } from "../../core/domain.js";
import { NONE, type Variable } from "../../engine/cells.js";

/** How many sums deep the objective is followed. */
const MAX_DEPTH = 3;
const MAX_MAGNITUDE = 2 ** 50;

/** `sign * x`, or with a mask, 1 if x is among its bits and otherwise 0. */
export interface Amount {
  readonly x: Variable;
  readonly mask: number;
  readonly sign: number;
}

export interface Penalty extends Amount {
  /** Never negative. */
  weight: number;
}

/** The first cost is at least the constant plus the weighted amounts. */
export interface Penalties {
  readonly terms: Penalty[];
  constant: number;
}

/** Takes the objective apart through the sums that add up to it. */
export function penaltiesOf({ model: { objective }, relations, space, engine }: Problem): Penalties | undefined {
  const { aliases } = space;
  const widthOf = (root: number): number => highest(aliases.domains[root]) - lowest(aliases.domains[root]);
  const goal = aliases.view(objective?.terms[0] ?? 0);
  const direction = objective?.direction === "maximise" ? -1 : 1;
  const weights = new Map([[goal.root, direction * goal.sign]]);
  let constant = direction * goal.offset;
  let magnitude = 0;
  const unused = new Set(relations.filter((relation): relation is Sum => relation.kind === "sum"));
  // One of several sums that the objective is at least says little of it.
  const isGreatest =
    [...unused].filter(({ terms }) => terms.some((term) => aliases.view(term).root === goal.root)).length > 1;
  engine.fuel -= 20 * relations.length;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    for (const relation of unused) {
      const isTotal = (root: number): boolean => (weights.get(root) ?? 0) !== 0 && widthOf(root) > 1;
      const given = relation.terms.some((term) => isTotal(aliases.view(term).root)) && linearForm(relation, aliases);
      if (!given) continue;
      const widths = given.roots.map((root, i) => widthOf(root) * Math.abs(given.weights[i]));
      const widest = widths.reduce((a, b) => Math.max(a, b), 0);
      const at = given.roots.findIndex((root, i) => isTotal(root) && (root === goal.root || widths[i] === widest));
      if (
        at < 0 ||
        Math.abs(given.weights[at]) !== 1 ||
        (given.low !== given.high && (given.roots[at] !== goal.root || isGreatest))
      )
        continue;
      // The objective gains `weight` times `form - high`, which is never positive, and so loses the total.
      const weight = Math.abs(weights.get(given.roots[at]) as number);
      const form = given.weights[at] * (weights.get(given.roots[at]) as number) < 0 ? given : negated(given);
      if (form.high === Infinity) continue;
      unused.delete(relation);
      constant -= weight * form.high;
      magnitude += weight * Math.abs(form.high);
      form.roots.forEach((root, i) => {
        weights.set(root, (weights.get(root) ?? 0) + weight * form.weights[i]);
        magnitude += Math.abs(weight * form.weights[i]) * (Math.abs(lowest(aliases.domains[root])) + widthOf(root));
      });
    }
  }
  const terms: Penalty[] = [];
  for (const [root, weight] of weights) {
    const [low, high] = [lowest(aliases.domains[root]), highest(aliases.domains[root])];
    const [x, condition] = [space.madeVariable(root), space.madeCondition(root)];
    if (weight === 0) continue;
    if (x !== NONE) {
      terms.push({ x, mask: 0, sign: Math.sign(weight), weight: Math.abs(weight) });
      continue;
    }
    constant += weight * (weight > 0 ? low : high);
    const mask = condition && (weight > 0 ? condition.operand : ~condition.operand);
    if (mask) terms.push({ x: condition.cell, mask, sign: 1, weight: Math.abs(weight) * (high - low) });
  }
  return terms.length > 2 && magnitude < MAX_MAGNITUDE ? { terms, constant } : undefined;
}
