import type { Claims } from "../../support/harness.js";
import type { Generator } from "../../support/random-model.js";

/** A constraint that is too long, or too tight, for the plain generator to make. */
export interface Shape {
  count: number;
  /** Whether this is the propagator, in the form, that the shape is for. */
  reaches(propagator, store): boolean;
  make(generator: Generator): Claims;
}

export const is = (name) => (propagator) => propagator.constructor.name === name;

export const interval = (low, length) => Array.from({ length }, (_, i) => low + i);

export const some = (g, values, count) =>
  g.random
    .shuffled(values)
    .slice(0, count)
    .sort((a, b) => a - b);

/** Adds the constraint, sometimes under a new control variable. `isFeasible` gets the domains before that one. */
export function addMaybeImplied(g, constraint, isFeasible) {
  const control = g.variables.length;
  const isImplied = g.chance(40);
  g.add(isImplied ? { name: "reifyimply", args: [constraint, g.variable([0, 1])] } : constraint);
  return (domains) => (isImplied && domains[control].includes(0)) || isFeasible(domains.slice(0, control));
}

export function addInAnyForm(g, constraint) {
  const name = g.pick([undefined, undefined, "reifyimply", "reify"]);
  g.add(name ? { name, args: [constraint, g.variable([0, 1])] } : constraint);
  return { strength: name ? "partial" : "domain" };
}

/** Adds the constraint, sometimes under a control variable. */
export function addMaybeControlled(g, name, ...args) {
  const control = g.pick([undefined, undefined, undefined, "reifyimply", "reify"]);
  g.add(control ? { name: control, args: [{ name, args }, g.variable([0, 1])] } : { name, args });
  return {};
}
