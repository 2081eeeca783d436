import { complement, type Domain, fromRanges, highest, lowest, rangesOf } from "../core/domain.js";
import { tidy } from "../core/integer.js";
import type { Aliases } from "./aliases.js";
import { linearForm, solveFor } from "./linear-form.js";
import { type Equal, type Relation, type Sum, sum } from "./relation.js";
import { isWhole, runsIn, runsOutside } from "./runs.js";

/** "This root takes one of these values", which are written as runs of its domain. */
export interface Unary {
  readonly root: number;
  readonly values: Domain;
}

/** How far below a relation to look. Looking all the way at every level would be quadratic in the nesting. */
const MAX_DEPTH = 3;

export function equationOf({ x, y, sign, offset }: Equal): Sum {
  return sum([x, y], [1, -sign], offset, offset);
}

/** The relation as a statement about one root, if it is plainly that. */
export function asUnary(relation: Relation, aliases: Aliases, depth = 0): Unary | undefined {
  switch (relation.kind) {
    case "member": {
      const view = aliases.view(relation.term);
      return { root: view.root, values: aliases.valuesWhere(view, relation.set) };
    }
    case "not":
      return inverted(asUnary(relation.part, aliases, depth), aliases);
    case "equal": {
      const unary = solutionsOf(relation, aliases);
      return relation.holds ? unary : inverted(unary, aliases);
    }
    case "sum": {
      if (!hasOneRoot(relation, aliases)) return undefined;
      const form = linearForm(relation, aliases);
      if (!form) return undefined;
      const { roots, weights, low, high } = form;
      const root = roots[0] ?? aliases.view(relation.terms[0]).root;
      const domain = aliases.domains[root];
      if (roots.length === 0) return { root, values: low <= 0 && high >= 0 ? [lowest(domain), highest(domain)] : [] };
      return { root, values: runsIn(domain, solveFor(weights[0], low, high)) };
    }
    case "and":
    case "or": {
      const sets: Domain[] = [];
      let root: number | undefined;
      for (const part of relation.parts) {
        const unary = depth < MAX_DEPTH ? asUnary(part, aliases, depth + 1) : undefined;
        root ??= unary?.root;
        if (!unary || unary.root !== root) return undefined;
        sets.push(unary.values);
      }
      if (root === undefined) return undefined;
      if (relation.kind === "or")
        return { root, values: runsIn(aliases.domains[root], fromRanges(sets.flatMap(rangesOf))) };
      return inverted({ root, values: fromRanges(sets.map(complement).flatMap(rangesOf)) }, aliases);
    }
    default:
      return undefined;
  }
}

/** Where an equation holds, if it is on one root. Most are of a variable and a constant, which is quick to see. */
function solutionsOf(equation: Equal, aliases: Aliases): Unary | undefined {
  const [x, y] = [aliases.view(equation.x), aliases.view(equation.y)];
  if (x.root === y.root) return asUnary(equationOf(equation), aliases);
  const isYFixed = aliases.isFixed(y.root);
  if (!isYFixed && !aliases.isFixed(x.root)) return undefined;
  const [open, fixed] = isYFixed ? [x, y] : [y, x];
  const known = fixed.sign * lowest(aliases.domains[fixed.root]) + fixed.offset;
  const value = tidy(isYFixed ? equation.sign * known + equation.offset : equation.sign * (known - equation.offset));
  return { root: open.root, values: aliases.valuesWhere(open, [value, value]) };
}

function inverted(unary: Unary | undefined, aliases: Aliases): Unary | undefined {
  return unary && { root: unary.root, values: runsOutside(aliases.domains[unary.root], unary.values) };
}

/** Whether the engine will have a literal for the fact, and it is still open. */
export function isSmallFact(fact: Unary | undefined, aliases: Aliases): fact is Unary {
  if (!fact) return false;
  const domain = aliases.domains[fact.root];
  return aliases.isSmall(fact.root) && fact.values.length > 0 && !isWhole(domain, fact.values);
}

function hasOneRoot({ terms }: Sum, aliases: Aliases): boolean {
  let only = -1;
  for (const term of terms) {
    const { root } = aliases.view(term);
    if (root === only || aliases.isFixed(root)) continue;
    if (only >= 0) return false;
    only = root;
  }
  return terms.length > 0;
}
