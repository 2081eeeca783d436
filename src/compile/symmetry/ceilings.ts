import { NONE } from "../../engine/cells.js";
import type { Aliases } from "../aliases.js";
import { linearForm } from "../linear-form.js";
import type { Relation } from "../relation.js";

/**
 * `root <= top + margin` for each of some roots. If it `isReached`, the top is as low as that allows.
 */
export interface Ceiling {
  readonly roots: readonly number[];
  readonly top: number;
  readonly margin: number;
  readonly isReached: boolean;
}

/** The relation as a ceiling, if it is `x <= y + k` or a maximum. That is how a model counts the values that it uses. */
export function asCeiling(relation: Relation, aliases: Aliases): Ceiling | undefined {
  if (relation.kind === "extremum" && relation.sign > 0) {
    const open = relation.terms.map((term) => aliases.view(term)).filter(({ root }) => !aliases.isFixed(root));
    const { root: top, sign, offset } = aliases.view(relation.result);
    if (open.length === 0 || sign < 0 || open.some((it) => it.sign < 0 || it.offset !== open[0].offset))
      return undefined;
    return { roots: open.map(({ root }) => root), top, margin: offset - open[0].offset, isReached: true };
  }
  const form = relation.kind === "sum" && relation.terms.length <= 3 ? linearForm(relation, aliases) : undefined;
  if (form?.roots.length !== 2 || form.weights[0] * form.weights[1] !== -1) return undefined;
  const lower =
    form.low === -Infinity ? form.weights.indexOf(1) : form.high === Infinity ? form.weights.indexOf(-1) : NONE;
  if (lower === NONE) return undefined;
  const margin = form.low === -Infinity ? form.high : 0 - form.low;
  return { roots: [form.roots[lower]], top: form.roots[1 - lower], margin, isReached: false };
}
