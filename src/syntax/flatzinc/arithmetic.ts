// The arithmetic in which FlatZinc and Minion differ. Minion's division rounds down, and FlatZinc's towards 0.
import { lowest } from "../../core/domain.js";
import type { Call, Reference } from "../../ir/records.js";
import { allOf, anyOf, atLeast, atMost, call, is, magnitudeOf } from "./calls.js";
import type { Scope } from "./scope.js";

type Operands = readonly [Reference, Reference, Reference];

const mayBeNegative = (x: Reference, scope: Scope): boolean => lowest(scope.domainOf(x)) < 0;

function absolute(x: Reference, scope: Scope): Reference {
  if (typeof x === "number") return Math.abs(x);
  if (!mayBeNegative(x, scope)) return x;
  return scope.define([0, magnitudeOf(scope.domainOf(x))], (size) => call("abs", size, x));
}

/** That z is, but for its sign, what Minion's operation gives on the sizes of x and y. */
function bySize(operation: "div" | "modulo", [x, y, z]: Operands, scope: Scope): Call {
  return call(operation, absolute(x, scope), absolute(y, scope), absolute(z, scope));
}

export function quotient([x, y, z]: Operands, scope: Scope): Call {
  if (!mayBeNegative(x, scope) && !mayBeNegative(y, scope)) return call("div", x, y, z);
  return allOf([
    bySize("div", [x, y, z], scope),
    anyOf([atMost(x, -1), atMost(y, -1), atLeast(z, 0)]),
    anyOf([atLeast(x, 1), atLeast(y, 1), atLeast(z, 0)]),
    anyOf([atMost(x, -1), atLeast(y, 1), atMost(z, 0)]),
    anyOf([atLeast(x, 1), atMost(y, -1), atMost(z, 0)]),
  ]);
}

/** The remainder has the sign of x. */
export function remainder([x, y, z]: Operands, scope: Scope): Call {
  if (!mayBeNegative(x, scope)) return call("modulo", x, absolute(y, scope), z);
  return allOf([
    bySize("modulo", [x, y, z], scope),
    anyOf([atMost(x, -1), atLeast(z, 0)]),
    anyOf([atLeast(x, 1), atMost(z, 0)]),
  ]);
}

/** A negative power is 1 divided by the positive one, which is 0 where Minion's has no value. */
export function power([x, y, z]: Operands, scope: Scope): Call {
  const exact = call("pow", x, y, z);
  if (!mayBeNegative(y, scope)) return exact;
  return anyOf([exact, allOf([atMost(y, -1), call("w-notinrange", x, [-1, 1]), is(z, 0)])]);
}
