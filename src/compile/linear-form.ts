import { type Domain, highest, lowest, range } from "../core/domain.js";
import { tidy } from "../core/integer.js";
import type { Aliases } from "./aliases.js";
import type { Sum } from "./relation.js";

/** A sum over distinct roots that are not fixed, with no weight 0 and no common factor. Exact in doubles. */
export interface LinearForm {
  readonly roots: number[];
  readonly weights: number[];
  readonly low: number;
  readonly high: number;
}

/** Leaves room for the differences of sums that propagators take. */
const MAX_MAGNITUDE = 2 ** 51;
const SHORT = 8;

/** Returns undefined if the sum could grow too large for doubles. */
export function linearForm({ terms, weights: given, low, high }: Sum, aliases: Aliases): LinearForm | undefined {
  let roots: number[] = [];
  let weights: number[] = [];
  // A long sum needs a map to find repeats, unless its roots ascend, as they mostly do.
  let places: Map<number, number> | undefined;
  let greatest = -1;
  let constant = 0;
  let magnitude = 0;
  for (let i = 0; i < terms.length; i++) {
    const { root, sign, offset } = aliases.view(terms[i]);
    const min = lowest(aliases.domains[root]);
    const max = highest(aliases.domains[root]);
    if (given[i] === 0) continue;
    magnitude += Math.abs(given[i]) * (Math.abs(offset) + Math.max(-min, max));
    constant += given[i] * (min === max ? offset + sign * min : offset);
    if (min === max) continue;
    if (root <= greatest && roots.length > SHORT) places ??= new Map(roots.map((it, place) => [it, place]));
    const place = root > greatest ? -1 : places ? (places.get(root) ?? -1) : roots.indexOf(root);
    greatest = Math.max(greatest, root);
    if (place >= 0) weights[place] += sign * given[i];
    else {
      places?.set(root, roots.length);
      roots.push(root);
      weights.push(sign * given[i]);
    }
  }
  if (magnitude > MAX_MAGNITUDE) return undefined;
  if (weights.includes(0)) {
    roots = roots.filter((_, i) => weights[i] !== 0);
    weights = weights.filter((weight) => weight !== 0);
  }
  const factor = weights.reduce(greatestCommonDivisor, 0) || 1;
  return {
    roots,
    weights: factor === 1 ? weights : weights.map((weight) => tidy(weight / factor)),
    low: tidy(Math.ceil((low - constant) / factor)),
    high: tidy(Math.floor((high - constant) / factor)),
  };
}

/** The same relation, with every sign turned. */
export function negated({ roots, weights, low, high }: LinearForm): LinearForm {
  return { roots, weights: weights.map((weight) => -weight), low: 0 - high, high: 0 - low };
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** The integers x with `low <= weight * x <= high`. The ends may be infinite. */
export function solveFor(weight: number, low: number, high: number): Domain {
  const [from, to] = weight > 0 ? [low, high] : [high, low];
  return range(tidy(Math.ceil(from / weight)), tidy(Math.floor(to / weight)));
}

/** The least and the greatest sum of some weighted roots that their bounds allow. */
export function reachOf(roots: readonly number[], weights: readonly number[], aliases: Aliases): [number, number] {
  let [least, most] = [0, 0];
  for (let i = 0; i < roots.length; i++) {
    const domain = aliases.domains[roots[i]];
    least += weights[i] * (weights[i] > 0 ? lowest(domain) : highest(domain));
    most += weights[i] * (weights[i] > 0 ? highest(domain) : lowest(domain));
  }
  return [least, most];
}
