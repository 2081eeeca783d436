import { MAX_VALUE } from "../core/domain.js";
import type { Call, Reference } from "../ir/records.js";
import type { Comparison } from "./forms.js";

const UNIT = 2 ** 30;

export const negated = (call: Call): Call => ({ name: "reify", args: [call, 0] });

/** `Σ weights * terms` against `total`, as the plainest constraint that says it. */
export function linearCall(
  weights: readonly number[],
  terms: readonly Reference[],
  relation: Comparison["relation"],
  total: number,
): Call {
  // The solver's sums are exact at any size, but each number in the IR has 32 bits.
  if (Math.abs(total) > MAX_VALUE)
    return linearCall([...weights, -UNIT], [...terms, Math.trunc(total / UNIT)], relation, total % UNIT);
  const [sign] = weights;
  const isPlain = Math.abs(sign) === 1;
  if (isPlain && terms.length === 1) {
    const [x] = terms;
    if (relation === "<=") return { name: "ineq", args: sign > 0 ? [x, total, 0] : [0 - total, x, 0] };
    return { name: relation === "=" ? "w-literal" : "w-notliteral", args: [x, sign * total + 0] };
  }
  if (isPlain && terms.length === 2 && weights[1] === -sign) {
    const [x, y] = terms;
    if (relation === "<=") return { name: "ineq", args: sign > 0 ? [x, y, total] : [y, x, total] };
    if (total === 0) return { name: relation === "=" ? "eq" : "diseq", args: [x, y] };
  }
  if (relation === "!=") return negated(linearCall(weights, terms, "=", total));
  if (isPlain && weights.every((weight) => weight === sign))
    return { name: relation === "=" ? "sumeq" : sign > 0 ? "sumleq" : "sumgeq", args: [terms, sign * total + 0] };
  return { name: relation === "=" ? "weightedsumeq" : "weightedsumleq", args: [weights, terms, total] };
}
