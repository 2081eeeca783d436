import type { Calculation, Extremum, Product } from "../../compile/relation.js";
import { highest, lowest } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import type { Draft } from "./draft.js";
import { minus, total, ZERO } from "./expression.js";

/** A square lies above the line through any two neighbours. This many are drawn. */
const MAX_CHORDS = 32;

function endsOf(draft: Draft, term: Term): [number, number] {
  const domain = draft.domainOf(term);
  return [lowest(domain), highest(domain)];
}

export function relaxExtremum(draft: Draft, { terms, result, sign }: Extremum): void {
  const parts = terms.map((term) => total([draft.term(term)], [sign]));
  const greatest = total([draft.term(result)], [sign]);
  for (const part of parts) draft.atLeast(minus(greatest, part), 0);
  // It is no more than the highest floor, plus all that the terms have risen above their own.
  const floors = parts.map((part) => draft.extreme(part, -1));
  const limit = floors.reduce((a, b) => Math.max(a, b)) - floors.reduce((a, b) => a + b);
  draft.atMost(minus(greatest, total(parts)), limit);
}

export function relaxProduct(draft: Draft, { terms, result }: Product): void {
  if (terms.length === 2) relaxTimes(draft, terms[0], terms[1], result);
}

/** McCormick's envelope, which is exact if a factor has two values. */
function relaxTimes(draft: Draft, x: Term, y: Term, z: Term): void {
  const terms = [x, y, z].map((term) => draft.term(term));
  const [[a, b], [c, d]] = [endsOf(draft, x), endsOf(draft, y)];
  /** `(x - p) * (y - q)`, whose sign is known. */
  const corner = (p: number, q: number, sign: number): void =>
    draft.atLeast(total(terms, [-sign * q, -sign * p, sign], sign * p * q), 0);
  corner(a, d, -1);
  if (x === y) {
    for (let at = a; at < b; at += Math.ceil((b - a) / MAX_CHORDS)) corner(at, at + 1, 1);
    return;
  }
  corner(b, c, -1);
  corner(a, c, 1);
  corner(b, d, 1);
}

export function relaxCalculation(draft: Draft, { operation, x, y, z }: Calculation): void {
  const [left, right, result] = [draft.term(x), y === undefined ? ZERO : draft.term(y), draft.term(z)];
  if (operation === "distance") {
    const difference = minus(left, right);
    for (const sign of [1, -1]) {
      draft.atLeast(total([result, difference], [1, -sign]), 0);
      draft.atMost(total([result, difference], [1, -sign]), 2 * Math.max(0, -sign * draft.extreme(difference, -sign)));
    }
  }
  const { constant } = right;
  if (right.atoms.length > 0 || constant <= 0) return;
  if (operation === "power" && constant === 2) relaxTimes(draft, x, x, z);
  if (operation === "divide" || operation === "divideOrZero")
    draft.within(total([left, result], [1, -constant]), 0, constant - 1);
  if (operation === "modulo" || operation === "moduloOrZero") {
    const [low, high] = endsOf(draft, x).map((end) => Math.floor(end / constant));
    draft.equate(left, total([draft.ghost(low, high), result], [constant, 1]));
  }
}
