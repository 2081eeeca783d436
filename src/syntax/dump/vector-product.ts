import { all, any } from "../../constraints/junctions.js";
import type { Constraint } from "../../constraints/signatures.js";
import { highest, lowest } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import type { Variables } from "./variables.js";

/** The largest integer that Minion 2 reads. */
const MINION_MAX_VALUE = 2 ** 30 - 1;

const is = (term: Term, value: number): Constraint => ({ name: "w-literal", args: [term, value] });

/** `factors` multiply to `result`, as a chain of products of two, whose links are defined through `define`. */
export function spellOutProduct(
  factors: readonly Term[],
  result: Term,
  variables: Variables,
  define: (definition: Constraint) => void,
): Constraint {
  if (factors.length === 0) return is(result, 1);
  const ends = (term: Term): number[] => [lowest(variables.domainOf(term)), highest(variables.domainOf(term))];
  const magnitudeOf = (term: Term): number => Math.max(...ends(term).map(Math.abs));
  const absolute = (term: Term): Term => {
    const magnitude = variables.add(0, magnitudeOf(term));
    define({ name: "abs", args: [magnitude, term] });
    return magnitude;
  };

  /** One flag for each link that might not fit in a variable, set if it has outgrown the result. */
  const overflows: Term[] = [];
  const cappedProduct = (left: Term, right: Term): Term => {
    const cap = Math.max(1, magnitudeOf(result));
    const [leftSize, rightSize] = [absolute(left), absolute(right)];
    const [room, overflow, link] = [variables.add(0, cap), variables.add(0, 1), variables.add(-cap, cap)];
    define({ name: "div_undefzero", args: [variables.constant(cap), rightSize, room] });
    const outgrows = all([
      { name: "w-notliteral", args: [right, 0] },
      { name: "watchless", args: [room, leftSize] },
    ]);
    define({ name: "reify", args: [outgrows, overflow] });
    // After an overflow the chain goes on from 1, since all that matters then is whether a later factor is 0.
    const restarted = all([is(overflow, 1), is(link, 1)]);
    define(any([restarted, all([is(overflow, 0), { name: "product", args: [left, right, link] }])]));
    overflows.push(overflow);
    return link;
  };

  const product = factors.reduce((left, right) => {
    const corners = ends(left).flatMap((a) => ends(right).map((b) => a * b + 0));
    if (corners.some((corner) => Math.abs(corner) > MINION_MAX_VALUE)) return cappedProduct(left, right);
    const link = variables.add(Math.min(...corners), Math.max(...corners));
    define({ name: "product", args: [left, right, link] });
    return link;
  });
  const equal: Constraint = { name: "eq", args: [product, result] };
  return overflows.length === 0
    ? equal
    : all([equal, any([is(product, 0), { name: "watchsumleq", args: [overflows, 0] }])]);
}
