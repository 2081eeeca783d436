import { BOOLEAN } from "../../core/domain.js";
import type { Call, Reference } from "../../ir/records.js";
import { power, quotient, remainder } from "./arithmetic.js";
import { allOf, call, is, negated, not, truth, within } from "./calls.js";
import {
  bool,
  bools,
  constants,
  int,
  ints,
  Mismatch,
  type Parameter,
  type Predicate,
  predicate,
  set,
  vector,
} from "./parameters.js";
import type { Scope } from "./scope.js";

const comparison = (type: Parameter<Reference>, name: string, ...more: number[]): Predicate =>
  predicate([type, type], ([x, y]) => call(name, x, y, ...more));

function linear(type: Parameter<Reference[]>, name: string, adapt = (sum: Call): Call => sum): Predicate {
  return predicate([constants, type, int], ([weights, terms, total]) => {
    if (weights.length === terms.length) return adapt(call(name, weights, terms, total));
    throw new Mismatch(`expected as many coefficients as variables, but found ${weights.length} and ${terms.length}`);
  });
}

const conjunction = (parts: readonly Reference[]): Call => allOf(parts.map((part) => is(part, 1)));

/** An odd number of the parts hold. */
function parity([parts]: readonly [Reference[]], scope: Scope): Call {
  if (parts.length === 0) return truth(false);
  const xor = (a: Reference, b: Reference): Reference =>
    scope.define(BOOLEAN, (odd) => call("reify", call("diseq", a, b), odd));
  return is(parts.reduce(xor), 1);
}

const element = predicate([int, vector, int], ([index, entries, result]) =>
  call("element_one", entries, index, result),
);

/** The predicates of FlatZinc itself. Each also has the forms `_reif` and `_imp`. */
export const BUILTINS: Readonly<Record<string, Predicate>> = {
  int_eq: comparison(int, "eq"),
  int_ne: comparison(int, "diseq"),
  int_le: comparison(int, "ineq", 0),
  int_lt: comparison(int, "ineq", -1),
  int_ge: predicate([int, int], ([x, y]) => call("ineq", y, x, 0)),
  int_gt: predicate([int, int], ([x, y]) => call("ineq", y, x, -1)),
  int_lin_eq: linear(ints, "weightedsumeq"),
  int_lin_ne: linear(ints, "weightedsumeq", negated),
  int_lin_le: linear(ints, "weightedsumleq"),
  int_plus: predicate([int, int, int], ([x, y, z]) => call("sumeq", [x, y], z)),
  int_minus: predicate([int, int, int], ([x, y, z]) => call("sumeq", [z, y], x)),
  int_negate: comparison(int, "minuseq"),
  int_times: predicate([int, int, int], ([x, y, z]) => call("product", x, y, z)),
  int_div: predicate([int, int, int], quotient),
  int_mod: predicate([int, int, int], remainder),
  int_pow: predicate([int, int, int], power),
  int_pow_fixed: predicate([int, int, int], power),
  int_abs: predicate([int, int], ([x, size]) => call("abs", size, x)),
  int_min: predicate([int, int, int], ([x, y, z]) => call("min", [x, y], z)),
  int_max: predicate([int, int, int], ([x, y, z]) => call("max", [x, y], z)),
  array_int_minimum: predicate([int, ints], ([least, terms]) => call("min", terms, least)),
  array_int_maximum: predicate([int, ints], ([greatest, terms]) => call("max", terms, greatest)),
  set_in: predicate([int, set], ([x, values]) => within(x, values)),

  bool2int: predicate([bool, int], ([b, x]) => call("eq", b, x)),
  bool_eq: comparison(bool, "eq"),
  bool_ne: comparison(bool, "diseq"),
  bool_not: comparison(bool, "diseq"),
  bool_xor: comparison(bool, "diseq"),
  bool_le: predicate([bool, bool], ([a, b]) => call("or", [not(a), b])),
  bool_lt: predicate([bool, bool], ([a, b]) => conjunction([not(a), b])),
  bool_and: predicate([bool, bool], conjunction),
  bool_or: predicate([bool, bool], (parts) => call("or", parts)),
  bool_clause: predicate([bools, bools], ([positive, negative]) => call("or", positive.concat(negative.map(not)))),
  bool_lin_eq: linear(bools, "weightedsumeq"),
  bool_lin_ne: linear(bools, "weightedsumeq", negated),
  bool_lin_le: linear(bools, "weightedsumleq"),
  array_bool_and: predicate([bools], ([parts]) => conjunction(parts)),
  array_bool_or: predicate([bools], ([parts]) => call("or", parts)),
  array_bool_xor: predicate([bools], parity),

  array_int_element: element,
  array_bool_element: element,
  array_var_int_element: element,
  array_var_bool_element: element,
  // An array in FlatZinc starts at 1, so there is nothing to shift.
  array_var_int_element_nonshifted: element,
  array_var_bool_element_nonshifted: element,
};

/** These take their truth as one more argument, with no `_reif` in the name. */
export const CONNECTIVES: ReadonlySet<string> = new Set([
  "bool_and",
  "bool_or",
  "bool_xor",
  "array_bool_and",
  "array_bool_or",
  "array_bool_xor",
]);
