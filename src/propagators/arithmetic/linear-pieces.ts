import type { Variable } from "../../engine/cells.js";
import { addEquality, type BoundMove } from "../../engine/creep/bound-move.js";
import { Hull, isRemainder, type Operation } from "./operations.js";

/** Gives the linear relations behind a step of `z = operation(x, y)`. */
export function lineariseOperation(move: BoundMove, operation: Operation, x: Variable, y: Variable, z: Variable): void {
  const { facts } = move;
  const sign = facts.min(y) > 0 ? 1 : facts.max(y) < 0 ? -1 : 0;
  if (operation === "distance") {
    move.addCase([x, y, z], [1, -1, -1], 0, 0);
    move.addCase([x, y, z], [1, -1, 1], 0, 0);
  } else if (operation === "multiply") addProduct(move, z, x, y, isBoundedBelow(move, z, x, y), 0, 0);
  else if (operation === "power") {
    facts.bounds(y);
    if (facts.min(y) === 1 && facts.max(y) === 1) addEquality(move, x, z);
  } else if (sign !== 0) {
    if (sign > 0) facts.atLeast(y, 1);
    else facts.atMost(y, -1);
    if (isRemainder(operation)) addRemainder(move, x, y, z, sign);
    else {
      // x lies between z * y and (z + 1) * y, and short of the latter.
      const isBelow = isBoundedBelow(move, x, z, y);
      const isNext = isBelow !== sign > 0;
      addProduct(move, x, z, y, isBelow, isNext ? 1 : 0, isNext ? -sign : 0);
    }
  }
}

/** Whether the step came from `total >= a * b`, rather than from the opposite. */
function isBoundedBelow({ subject, rises, facts }: BoundMove, total: Variable, a: Variable, b: Variable): boolean {
  return subject === total ? rises : rises !== facts.min(subject === a ? b : a) >= 0;
}

/**
 * States that `total` is at least, or else at most, `(a + shift) * b + constant`. That is linear in either factor, so
 * it holds with one or the other bound in place of that factor.
 */
function addProduct(
  move: BoundMove,
  total: Variable,
  a: Variable,
  b: Variable,
  isAtLeast: boolean,
  shift: number,
  constant: number,
): void {
  const { subject, facts } = move;
  const isNarrower = facts.max(a) - facts.min(a) < facts.max(b) - facts.min(b);
  const replacesA = subject === b || (subject !== a && isNarrower);
  const [replaced, kept] = replacesA ? [a, b] : [b, a];
  facts.bounds(replaced);
  for (const bound of [facts.min(replaced), facts.max(replaced)]) {
    const weight = replacesA ? bound + shift : bound;
    const limit = replacesA ? constant : constant + shift * bound;
    move.addCase([total, kept], [1, -weight], isAtLeast ? limit : -Infinity, isAtLeast ? Infinity : limit);
  }
}

/** The divisor y has this sign. */
function addRemainder(move: BoundMove, x: Variable, y: Variable, z: Variable, sign: number): void {
  const { subject, facts } = move;
  const hull = new Hull();
  hull.cover("divide", facts.min(x), facts.max(x), facts.min(y), facts.max(y));
  const hasSameSign = sign > 0 ? facts.min(x) >= 0 : facts.max(x) <= 0;
  const isSmaller = sign > 0 ? facts.max(x) < facts.max(y) : facts.min(x) > facts.min(y);
  if (hull.low === hull.high && (subject !== y || hull.low !== 0)) {
    facts.bounds(x);
    facts.bounds(y);
    move.addCase([x, y, z], [1, -hull.low, -1], 0, 0);
  } else if (hasSameSign && (subject === x || (subject === z && isSmaller))) {
    if (sign > 0) facts.atLeast(x, 0);
    else facts.atMost(x, 0);
    move.addCase([z, x], [sign, -sign], -Infinity, 0);
  } else move.addCase([z, y], [sign, -sign], -Infinity, -1);
}
