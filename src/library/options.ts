import { MAX_THREADS } from "../core/limits.js";
import { VALUE_ORDERS } from "../ir/records.js";
import { atLeast, flag, listOf, listOr, oneOf, optionsChecker, satisfying, text } from "../ir/shapes.js";
import {
  CONSISTENCIES,
  type Consistency,
  LEARNING_MODES,
  type LearningMode,
  VAR_ORDERS,
  type VarOrder,
} from "../search/options.js";

export interface ReadOptions {
  /** What errors call the input, such as its file name. */
  readonly source?: string;
  readonly signal?: AbortSignal;
}

/** Each but `signal` means what the flag of minion-solve with the same name does. */
export interface SolveOptions {
  /** Find every solution. Without it, search ends at the first, unless the model has an objective. */
  readonly all?: boolean;
  /** Find at most this many solutions. */
  readonly limit?: number;
  /** The names that a solution's `values` holds. By default, those that the model prints. */
  readonly show?: "all" | readonly string[];
  /** In seconds, from when the first solution is asked for. Reaching it makes `solve` and `count` throw a LimitError. */
  readonly timeLimit?: number;
  /** Reaching it makes `solve` and `count` throw a LimitError. */
  readonly nodeLimit?: number;
  /** Stop, as at a limit, once no solution can beat the best by more than this share of it. */
  readonly gap?: number;
  readonly varOrder?: VarOrder;
  readonly valOrder?: (typeof VALUE_ORDERS)[number];
  readonly seed?: number;
  readonly preprocess?: Consistency;
  readonly learn?: LearningMode;
  /** Let the solver pick its own order. That is the default for a `CpModel`, unless an order is given. */
  readonly free?: boolean;
  readonly threads?: number;
  /** Verify every solution against the model, and not just a sample. */
  readonly check?: boolean;
  /** Aborting it ends the search, and `solve` and `count` throw the signal's reason. */
  readonly signal?: AbortSignal;
}

export type ExplainOptions = Pick<SolveOptions, "timeLimit" | "signal">;

export const deadlineOf = ({ timeLimit }: ExplainOptions): number | undefined =>
  timeLimit === undefined ? undefined : Date.now() + 1000 * timeLimit;

const signal = satisfying("an AbortSignal", (value) => value instanceof AbortSignal);

export const checkReadOptions: (options: ReadOptions) => void = optionsChecker<ReadOptions>({ source: text, signal });

const SEARCH_SHAPES = {
  limit: atLeast(1),
  show: listOr(
    listOf(text),
    satisfying('"all" or a list of names', (value) => value === "all"),
  ),
  timeLimit: satisfying("a number of seconds above 0", (value) => typeof value === "number" && value > 0),
  nodeLimit: atLeast(1),
  gap: satisfying("a share from 0 to below 1", (value) => typeof value === "number" && value >= 0 && value < 1),
  varOrder: oneOf(VAR_ORDERS),
  valOrder: oneOf(VALUE_ORDERS),
  seed: atLeast(0),
  preprocess: oneOf(CONSISTENCIES),
  learn: oneOf(LEARNING_MODES),
  free: flag,
  check: flag,
  threads: satisfying(
    `an integer from 1 to ${MAX_THREADS}`,
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MAX_THREADS,
  ),
  signal,
};

export const checkSolveOptions: (options: SolveOptions) => void = optionsChecker<SolveOptions>({
  all: flag,
  ...SEARCH_SHAPES,
});

type Watched = Omit<SolveOptions, "all"> & { readonly onProgress?: unknown };

export const checkFindBestOptions: (options: Watched) => void = optionsChecker<Watched>({
  ...SEARCH_SHAPES,
  onProgress: satisfying("a function", (value) => typeof value === "function"),
});

export const checkExplainOptions: (options: ExplainOptions) => void = optionsChecker<ExplainOptions>({
  timeLimit: SEARCH_SHAPES.timeLimit,
  signal,
});
