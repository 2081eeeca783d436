import type { Model } from "../ir/model.js";
import { BOUND_ITEMS } from "../ir/record-shapes.js";
// biome-ignore format: a list
import {
  atLeast, integer, listOf, listOr, object, oneOf, type Shape, satisfying, text, tuple, versionOf,
} from "../ir/shapes.js";

export const PROOF_VERSION = 1;
/** The most facts, and the most derived steps, that a proof may have at one time. */
export const MAX_LIVE = 16_000_000;

export const STATUSES = ["unsatisfiable", "optimal", "complete", "solved", "stopped"] as const;

/** The number of a fact, or its negative for the opposite. */
export type FactId = number;

export interface HeaderRecord {
  readonly type: "proof";
  readonly version: number;
  /** The fingerprint of the model, with the bounds of its part. */
  readonly model: string;
  readonly part?: Part;
}

export type Part = NonNullable<Model["part"]>;

/** An integer. One that a double could not hold is a string of digits. */
export type Whole = number | string;

/** The terms add up to at most a limit. Each is a weight, and a variable's name or a fact. */
export interface Statement {
  readonly terms: readonly (readonly [Whole, string | FactId])[];
  readonly atMost: Whole;
}

/** Each is a multiplier, and the name of a row or the number of an inequality. */
export type Multiples = readonly (readonly [Whole, string | number])[];

/** Why the opposite of an inequality cannot hold. */
export interface Evidence {
  readonly cases?: readonly FactId[];
  readonly from?: Multiples;
  /** With this, `from` is for when it holds, and `otherwise` for when it does not. */
  readonly split?: Statement;
  readonly otherwise?: Multiples;
}

export interface InequalityRecord extends Statement, Evidence {
  readonly type: "inequality";
  readonly id: number;
}

/** What a summary of minion-solve says, in its words. */
export interface Claim {
  readonly status: (typeof STATUSES)[number];
  readonly solutions: number;
  readonly objective?: number | readonly number[];
  readonly bound?: number | readonly number[];
}

export type Step =
  | {
      readonly type: "fact";
      readonly id: number;
      readonly var: string;
      readonly in: readonly (readonly [number, number])[];
    }
  | { readonly type: "nogood"; readonly id: number; readonly facts: readonly FactId[] }
  | InequalityRecord
  | { readonly type: "combination"; readonly id: number; readonly from: Multiples }
  | { readonly type: "delete"; readonly ids: readonly number[] }
  /** Each step assumes a fact, or if it is 0, refutes the last assumption. */
  | { readonly type: "search"; readonly steps: readonly FactId[] }
  | { readonly type: "withdraw" }
  | { readonly type: "solution"; readonly values: readonly number[] };

export type ProofRecord = HeaderRecord | Step | ({ readonly type: "claim" } & Claim);

const exact = satisfying("an integer within ±(2^53 - 1)", Number.isSafeInteger);
const positive = satisfying("an integer from 1 to 2^53 - 1", (it) => Number.isSafeInteger(it) && (it as number) > 0);
const nameOrNumber: Shape = (value, depth) => (typeof value === "string" ? text : exact)(value, depth);
const orDigits =
  (number: Shape, digits: RegExp): Shape =>
  (value, depth) =>
    typeof value === "string" && digits.test(value) ? undefined : number(value, depth);
const whole = orDigits(exact, /^-?[1-9]\d{0,59}$/);
const multiples = listOf(tuple(orDigits(positive, /^[1-9]\d{0,59}$/), nameOrNumber));
const statement = { terms: listOf(tuple(whole, nameOrNumber)), atMost: whole };
const values = listOr(listOf(integer), integer);
const part = object({ index: positive, of: positive, where: listOf(tuple(...BOUND_ITEMS)) });

/** schema/proof.schema.json says the same. */
export const PROOF_SHAPES: Readonly<Record<ProofRecord["type"], Shape>> = {
  proof: object({ type: text, version: versionOf("proof", PROOF_VERSION), model: text }, { part }),
  fact: object({ type: text, id: positive, var: text, in: listOf(tuple(integer, integer)) }),
  nogood: object({ type: text, id: positive, facts: listOf(exact) }),
  inequality: object(
    { type: text, id: positive, ...statement },
    { cases: listOf(exact), from: multiples, split: object(statement), otherwise: multiples },
  ),
  combination: object({ type: text, id: positive, from: multiples }),
  delete: object({ type: text, ids: listOf(positive) }),
  search: object({ type: text, steps: listOf(exact) }),
  withdraw: object({ type: text }),
  solution: object({ type: text, values: listOf(integer) }),
  claim: object({ type: text, status: oneOf(STATUSES), solutions: atLeast(0) }, { objective: values, bound: values }),
};
