import type { Constraint } from "../constraints/signatures.js";
import type { Domain } from "../core/domain.js";
import type { Term } from "../core/term.js";
import type { Direction, Heuristic, PartRecord, ValueOrder, VariableKind } from "./records.js";

/**
 * A model with every name resolved and every matrix expression expanded. It is plain data, so it can be sent to a
 * worker thread.
 */
export interface Model {
  readonly source: string;
  /** The domain of each variable. Constants are variables too: those that no declaration covers. */
  readonly domains: readonly Domain[];
  readonly declarations: readonly Declaration[];
  readonly constraints: readonly Constraint[];
  /**
   * The whole search order, defaults filled in: every declared variable is in some block. Only the last block can be
   * auxiliary, and it holds the unlisted variables too.
   */
  readonly blocks: readonly SearchBlock[];
  readonly objective?: Objective;
  /** Values to try first: at most one for each declared variable, and within its domain. No term is negated. */
  readonly hints?: readonly Hint[];
  /** The print rows, defaults filled in. */
  readonly print: readonly (readonly Term[])[];
  /** Every name that stands for variables, aliases included, in order of declaration. */
  readonly names: ReadonlyMap<string, Nested<Term>>;
  /** The names that a solution's `values` holds by default: the variables and matrices that the model prints. */
  readonly printedNames: readonly string[];
  /** Which part of a split this is. The part's bounds are among the constraints. */
  readonly part?: Pick<PartRecord, "index" | "of" | "where">;
}

export type Nested<Leaf> = Leaf | readonly Nested<Leaf>[];

/** A scalar or a matrix. Its variables are numbered from `first`, last index fastest. */
export interface Declaration {
  readonly name: string;
  readonly shape: readonly number[];
  readonly kind: VariableKind;
  readonly domain: Domain;
  readonly first: number;
}

export interface SearchBlock {
  readonly terms: readonly Term[];
  /** One for each term. */
  readonly valueOrders: readonly ValueOrder[];
  readonly heuristic: Heuristic;
  /** Only one completion of an auxiliary block is sought. */
  readonly auxiliary: boolean;
}

export interface Objective {
  readonly direction: Direction;
  /** Never empty; the first is the most significant. */
  readonly terms: readonly Term[];
}

export interface Hint {
  readonly term: Term;
  readonly value: number;
}
