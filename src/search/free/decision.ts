import { bitsBelow } from "../../engine/bits.js";
import { BITS, baseOf, DECISION, KIND, LOWER, ownerOf, UPPER, type Variable } from "../../engine/cells.js";
import { isFalseAt, isTrue } from "../../engine/literal.js";
import type { Store } from "../../engine/store.js";

/**
 * A literal that search makes false. Put so, every decision changes one cell, and the clause that forbids some
 * decisions is just those literals.
 */
export interface Decision {
  cell: number;
  operand: number;
}

export function isOpen({ cells }: Store, cell: number, operand: number): boolean {
  return !isFalseAt(cell, operand, cells[cell]) && !isTrue(cells, cell, operand);
}

/** Makes a literal false. Returns false if it is true. */
export function deny(store: Store, cell: number, operand: number): boolean {
  const x = ownerOf(store.cells, cell);
  store.cause = DECISION;
  if ((cell & KIND) === BITS) return store.enforce(cell, ~operand, 0);
  if ((cell & KIND) === LOWER) return store.setMin(x, operand, 0);
  if ((cell & KIND) === UPPER) return store.setMax(x, ~operand, 0);
  return store.removeWindow(x, baseOf(store.cells, cell), operand, 0);
}

/** Fills in the decision that leaves `x <= cut`, or if `upper`, `x > cut`. */
export function keep(decision: Decision, store: Store, x: Variable, cut: number, upper: boolean): void {
  if (store.isSmall(x)) {
    const lower = bitsBelow(cut - store.base(x) + 1);
    decision.cell = x;
    decision.operand = upper ? lower : ~lower;
  } else {
    decision.cell = x + (upper ? LOWER : UPPER);
    decision.operand = upper ? cut + 1 : ~cut;
  }
}

export function keeping(store: Store, x: Variable, cut: number, upper: boolean): Decision {
  const decision = { cell: 0, operand: 0 };
  keep(decision, store, x, cut, upper);
  return decision;
}
