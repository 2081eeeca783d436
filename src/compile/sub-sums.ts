import { termOf } from "../core/term.js";
import type { Aliases } from "./aliases.js";
import { inBatches, type Pausing } from "./batches.js";
import { type LinearForm, linearForm } from "./linear-form.js";
import { type Relation, type Sum, sum } from "./relation.js";

const MIN_TERMS = 3;
/** A part that is less than this share of its whole leaves a difference that says little more than the whole. */
const MIN_SHARE = 1 / 8;
/** The terms that may be compared, and those that may be added, for each term of the model's equations. */
const COMPARISONS = 8;
const ADDITIONS = 2;

/**
 * Where one equation's terms are all among another's, the terms that are left over have a known sum too. Bounds
 * reasoning on the two does not see that, and search would find it out again in every branch.
 */
export function* differencesOfSums(relations: readonly Relation[], aliases: Aliases): Pausing<Sum[]> {
  const equations: LinearForm[] = [];
  const byRoot = new Map<number, LinearForm[]>();
  yield* inBatches(relations, aliases, (relation) => {
    const isLong = relation.kind === "sum" && relation.low === relation.high && relation.terms.length > MIN_TERMS;
    const form = isLong ? linearForm(relation, aliases) : undefined;
    if (!form || form.low !== form.high || form.roots.length < MIN_TERMS) return;
    equations.push(form);
    for (const root of form.roots) if (!byRoot.get(root)?.push(form)) byRoot.set(root, [form]);
  });
  const size = equations.reduce((terms, { roots }) => terms + roots.length, 0);
  const weightsOf = new Map<LinearForm, Map<number, number>>();
  const differences: Sum[] = [];
  let stated: Set<string> | undefined;
  let [comparisons, additions] = [COMPARISONS * size, ADDITIONS * size];
  yield* inBatches(equations, aliases, (part) => {
    const { length } = part.roots;
    const [first, last] = [part.roots[0], part.roots[length - 1]].map((root) => byRoot.get(root) as LinearForm[]);
    for (const whole of first.length < last.length ? first : last) {
      if (--comparisons < 0 || additions < 0) return;
      if (whole.roots.length <= length || MIN_SHARE * whole.roots.length > length) continue;
      if (!weightsOf.has(whole)) weightsOf.set(whole, new Map(whole.roots.map((root, i) => [root, whole.weights[i]])));
      const weights = weightsOf.get(whole) as Map<number, number>;
      const sign = Math.sign((weights.get(part.roots[0]) ?? 0) * part.weights[0]);
      const matching = part.roots.findIndex((root, i) => weights.get(root) !== sign * part.weights[i]);
      comparisons -= matching < 0 ? length : matching;
      if (matching >= 0) continue;
      const rest = difference(whole, part, sign);
      additions -= rest.roots.length;
      stated ??= new Set(equations.map(keyOf));
      if (stated.has(keyOf(rest))) continue;
      stated.add(keyOf(rest));
      differences.push(
        sum(
          rest.roots.map((root) => termOf(root)),
          rest.weights,
          rest.low,
          rest.high,
        ),
      );
    }
  });
  return differences;
}

function difference(whole: LinearForm, part: LinearForm, sign: number): LinearForm {
  const shared = new Set(part.roots);
  const roots = whole.roots.filter((root) => !shared.has(root));
  const total = whole.low - sign * part.low;
  return { roots, weights: whole.weights.filter((_, i) => !shared.has(whole.roots[i])), low: total, high: total };
}

const keyOf = ({ roots, weights, low }: LinearForm): string =>
  `${roots.map((root, i) => `${root}*${weights[i]}`).sort()} ${low}`;
