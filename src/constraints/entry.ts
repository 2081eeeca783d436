import type { Domain } from "../core/domain.js";
import { counted } from "../core/printable.js";
import type { Term } from "../core/term.js";
import type { ArgumentKind, ArgumentsOf, ArgumentTypes, ConstraintName, SIGNATURES } from "./signatures.js";

/**
 * What propagation promises when no variable is repeated: that every remaining value has a support (`domain`), that
 * the ends of every domain have one within the others' ends (`bounds`), or less than either (`partial`).
 */
export type Strength = "domain" | "bounds" | "partial";

/** Arguments under an assignment: a term has become its value, and a constraint its truth. */
interface GroundTypes extends Omit<ArgumentTypes, "constraint" | "constraints"> {
  constraint: boolean;
  constraints: readonly boolean[];
}
type Ground<Kinds> = { -readonly [I in keyof Kinds]: GroundTypes[Kinds[I] & ArgumentKind] };

/** Why a constraint is ill-formed, and the index of the argument to blame. */
export interface Fault {
  readonly argument: number;
  readonly reason: string;
}

export type DomainOf = (term: Term) => Domain;

export interface Entry<Name extends ConstraintName> {
  /** What `meaning` calls the arguments, such as `"x, y"`. */
  readonly parameters: string;
  readonly meaning: string;
  readonly strength: Strength;
  /** Other names for it, in lower case. */
  readonly aliases?: readonly string[];
  /** What the signature alone does not say about well-formed arguments. */
  readonly check?: (args: ArgumentsOf<Name>, domainOf: DomainOf) => Fault | undefined;
  readonly holds: (args: Ground<(typeof SIGNATURES)[Name]>) => boolean;
}

export type Family = { readonly [Name in ConstraintName]?: Entry<Name> };

/** The check that the list at index `argument` is as long as an earlier one. */
export function sameLength(first: readonly number[], second: readonly number[], argument: number): Fault | undefined {
  if (first.length === second.length) return undefined;
  const lengths = `${counted(first.length, "entry", "entries")} and the other ${second.length}`;
  return { argument, reason: `needs lists of the same length, but one has ${lengths}` };
}

export const isZeroOne = (domain: Domain): boolean => domain.every((end) => end === 0 || end === 1);

export const countOf = (values: readonly number[], test: (value: number, index: number) => boolean): number =>
  values.filter(test).length;
