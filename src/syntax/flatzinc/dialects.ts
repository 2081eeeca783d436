import { transform } from "../../core/domain.js";
import type { Call, Reference } from "../../ir/records.js";
import { call } from "./calls.js";
import { GLOBALS, inverse } from "./globals.js";
import { constant, ints, type Predicate, predicate } from "./parameters.js";
import type { Scope } from "./scope.js";

/** Indices that start at `first`, as ones that start at 1. */
function fromOne(indices: readonly Reference[], first: number, scope: Scope): Reference[] {
  const shift = 1 - first;
  return indices.map((index) => {
    if (typeof index === "number") return index + shift;
    const domain = transform(scope.domainOf(index), 1, shift);
    return shift === 0 ? index : scope.define(domain, (shifted) => call("sumeq", [index, shift], shifted));
  });
}

const circuit = (terms: Reference[], first: number, scope: Scope): Call =>
  call("circuit_one", fromOne(terms, first, scope));

/** Each number is the least value of the array before it. */
const shiftedInverse = (
  [f, fLeast, g, gLeast]: readonly [Reference[], number, Reference[], number],
  scope: Scope,
): Call => inverse([fromOne(f, fLeast, scope), fromOne(g, gLeast, scope)]);

const circuitWithOffset = predicate([ints, constant], ([terms, first], scope) => circuit(terms, first, scope));

/** The predicates of Gecode, Chuffed and OR-Tools that Savile Row writes for those solvers. */
export const DIALECTS: Readonly<Record<string, Predicate>> = {
  gecode_table_int: GLOBALS.table_int,
  chuffed_table_int: GLOBALS.table_int,
  ortools_table_int: GLOBALS.table_int,
  array_int_lt: GLOBALS.lex_less_int,
  array_int_lq: GLOBALS.lex_lesseq_int,
  gecode_global_cardinality: GLOBALS.global_cardinality,
  cumulatives: GLOBALS.cumulative,
  chuffed_cumulative: GLOBALS.cumulative,
  gecode_nooverlap: predicate([ints, ints, ints, ints], ([x, dx, y, dy]) => call("diffn", x, y, dx, dy)),
  gecode_circuit: predicate([constant, ints], ([first, terms], scope) => circuit(terms, first, scope)),
  chuffed_circuit: circuitWithOffset,
  ortools_circuit: circuitWithOffset,
  inverse_offsets: predicate([ints, constant, ints, constant], shiftedInverse),
  // Here the numbers are the first indices, and one array's indices are the other's values.
  ortools_inverse: predicate([ints, ints, constant, constant], ([f, g, fFirst, gFirst], scope) =>
    shiftedInverse([f, gFirst, g, fFirst], scope),
  ),
};
