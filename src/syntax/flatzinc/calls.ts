// Small constraints of the catalogue that translations are put together from.
import { type Domain, highest, lowest, MAX_VALUE } from "../../core/domain.js";
import type { Argument, Call, Reference } from "../../ir/records.js";

export const call = (name: string, ...args: Argument[]): Call => ({ name, args });

export const truth = (holds: boolean): Call => call(String(holds));
export const allOf = (parts: readonly Call[]): Call => (parts.length === 1 ? parts[0] : call("watched-and", parts));
export const anyOf = (parts: readonly Call[]): Call => call("watched-or", parts);
export const negated = (constraint: Call): Call => call("reify", constraint, 0);
export const is = (x: Reference, value: number): Call => call("w-literal", x, value);
export const atLeast = (x: Reference, value: number): Call => call("w-inrange", x, [value, MAX_VALUE]);
export const atMost = (x: Reference, value: number): Call => call("w-inrange", x, [-MAX_VALUE, value]);

export const within = (x: Reference, domain: Domain): Call =>
  domain.length === 0 ? truth(false) : call("w-inintervalset", x, domain);

/** The opposite of a Boolean variable or constant. */
export const not = (b: Reference): Reference => (typeof b === "number" ? 1 - b : `!${b}`);

export const magnitudeOf = (domain: Domain): number => Math.max(0 - lowest(domain), highest(domain));
