import type { Domain } from "../../core/domain.js";
import type { Call, Reference, Vector } from "../../ir/records.js";
import type { Scope } from "./scope.js";
import { describe, IntegerSet, List, type Value, Variable } from "./values.js";

/** An argument that its predicate cannot take. */
export class Mismatch extends Error {}

/** Turns an argument into what a translation works with, or throws a Mismatch. */
export type Parameter<Type> = (value: Value, scope: Scope) => Type;

function refuse(wanted: string, value: Value): never {
  throw new Mismatch(`expected ${wanted}, but found ${describe(value)}`);
}

export const constant = (value: Value): number =>
  typeof value === "object" ? refuse("a constant", value) : Number(value);

/** A Boolean serves as 0 or 1. */
export function int(value: Value): Reference {
  if (value instanceof Variable) return value.reference;
  return typeof value === "object" ? refuse("an integer", value) : Number(value);
}

export function bool(value: Value): Reference {
  if (value instanceof Variable && value.isBoolean) return value.reference;
  return typeof value === "boolean" ? Number(value) : refuse("a Boolean", value);
}

export const set = (value: Value): Domain => (value instanceof IntegerSet ? value.domain : refuse("a set", value));
export const statedSet = (value: Value): Domain => (value instanceof IntegerSet ? value.stated : set(value));

export const list = (value: Value): List => (value instanceof List ? value : refuse("an array", value));
export const constants = (value: Value): number[] => list(value).items.map(constant);
export const ints = (value: Value): Reference[] => list(value).items.map(int);
export const bools = (value: Value): Reference[] => list(value).items.map(bool);

/** A declared array goes by its name, since many constraints may name the same long one. */
export function vector(value: Value, scope: Scope): Vector {
  const { name } = list(value);
  if (name !== undefined) scope.alias(name, () => ints(value));
  return name ?? ints(value);
}

export interface Predicate {
  readonly parameters: readonly Parameter<unknown>[];
  /** Gives the one constraint that says the same, so that it can be reified. It may define variables on the way. */
  readonly translate: (args: never, scope: Scope) => Call;
}

export function predicate<const Types extends readonly unknown[]>(
  parameters: { readonly [I in keyof Types]: Parameter<Types[I]> },
  translate: (args: Types, scope: Scope) => Call,
): Predicate {
  return { parameters, translate };
}
