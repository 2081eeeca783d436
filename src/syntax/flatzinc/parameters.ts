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

export const itemsOf = (value: Value): readonly Value[] =>
  value instanceof List ? value.items : refuse("an array", value);

export const constants = (value: Value): number[] => itemsOf(value).map(constant);
export const ints = (value: Value): Reference[] => itemsOf(value).map(int);
export const bools = (value: Value): Reference[] => itemsOf(value).map(bool);

/** Makes something once for each array. Many constraints may name the same long one. */
function oncePerArray<Type>(parameter: Parameter<Type>): Parameter<Type> {
  const made = new WeakMap<object, Type>();
  return (value, scope) => {
    if (!(value instanceof List) || value.name === undefined) return parameter(value, scope);
    if (!made.has(value)) made.set(value, parameter(value, scope));
    return made.get(value) as Type;
  };
}

export const sharedConstants = oncePerArray(constants);

/** A declared array goes by its name. */
export const vector = oncePerArray((value, scope): Vector => {
  const references = ints(value);
  const { name } = value as List;
  if (name !== undefined) scope.alias(name, references);
  return name ?? references;
});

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
