import type { Model } from "../ir/model.js";
import { BOUND_ITEMS } from "../ir/record-shapes.js";
// biome-ignore format: a list
import {
  atLeast, integer, listOf, listOr, object, oneOf, type Shape, satisfying, text, tuple, versionOf,
} from "../ir/shapes.js";

export const PROOF_VERSION = 1;
/** The most facts, and the most nogoods and inequalities, that a proof may have at one time. */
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

export interface InequalityRecord {
  readonly type: "inequality";
  readonly id: number;
  /** Each is a weight, and a variable's name or a fact. */
  readonly terms: readonly (readonly [number, string | FactId])[];
  readonly atMost: number;
  /** Each is a multiplier, and the name of one of the model's rows or the number of an inequality. */
  readonly from?: readonly (readonly [number, string | number])[];
  readonly divisor?: number;
  readonly cases?: readonly FactId[];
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
  | { readonly type: "delete"; readonly ids: readonly number[] }
  /** Each step assumes a fact, or if it is 0, refutes the last assumption. */
  | { readonly type: "search"; readonly steps: readonly FactId[] }
  | { readonly type: "withdraw" }
  | { readonly type: "solution"; readonly values: readonly number[] };

export type ProofRecord = HeaderRecord | Step | ({ readonly type: "claim" } & Claim);

const exact = satisfying("an integer within ±(2^53 - 1)", Number.isSafeInteger);
const positive = satisfying("an integer from 1 to 2^53 - 1", (it) => Number.isSafeInteger(it) && (it as number) > 0);
const nameOrNumber: Shape = (value, depth) => (typeof value === "string" ? text : exact)(value, depth);
const values = listOr(listOf(integer), integer);
const part = object({ index: positive, of: positive, where: listOf(tuple(...BOUND_ITEMS)) });

/** schema/proof.schema.json says the same. */
export const PROOF_SHAPES: Readonly<Record<ProofRecord["type"], Shape>> = {
  proof: object({ type: text, version: versionOf("proof", PROOF_VERSION), model: text }, { part }),
  fact: object({ type: text, id: positive, var: text, in: listOf(tuple(integer, integer)) }),
  nogood: object({ type: text, id: positive, facts: listOf(exact) }),
  inequality: object(
    { type: text, id: positive, terms: listOf(tuple(exact, nameOrNumber)), atMost: exact },
    { from: listOf(tuple(positive, nameOrNumber)), divisor: positive, cases: listOf(exact) },
  ),
  delete: object({ type: text, ids: listOf(positive) }),
  search: object({ type: text, steps: listOf(exact) }),
  withdraw: object({ type: text }),
  solution: object({ type: text, values: listOf(integer) }),
  claim: object({ type: text, status: oneOf(STATUSES), solutions: atLeast(0) }, { objective: values, bound: values }),
};
