import { UsageError } from "../core/errors.js";
import { MAX_THREADS } from "../core/limits.js";
import { RecordError } from "../ir/record-error.js";
import { VALUE_ORDERS } from "../ir/records.js";
import { atLeast, flag, listOf, listOr, object, oneOf, type Shape, satisfying, text } from "../ir/shapes.js";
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
  /** In seconds, from when the first solution is asked for. Reaching it throws a LimitError. */
  readonly timeLimit?: number;
  /** Reaching it throws a LimitError. */
  readonly nodeLimit?: number;
  readonly varOrder?: VarOrder;
  readonly valOrder?: (typeof VALUE_ORDERS)[number];
  readonly seed?: number;
  readonly preprocess?: Consistency;
  readonly learn?: LearningMode;
  /** Let the solver pick its own order. */
  readonly free?: boolean;
  readonly threads?: number;
  /** Verify every solution against the model, and not just a sample. */
  readonly check?: boolean;
  /** Aborting it ends the search, which throws the signal's reason. */
  readonly signal?: AbortSignal;
}

function checker<Options>(shapes: Record<keyof Options, Shape>): (options: Options) => void {
  const optional =
    (shape: Shape): Shape =>
    (value, depth) =>
      value === undefined ? undefined : shape(value, depth);
  const entries = Object.entries<Shape>(shapes).map(([name, shape]) => [name, optional(shape)]);
  const whole = object({}, Object.fromEntries(entries));
  return (options) => {
    try {
      whole(options, 0);
    } catch (error) {
      throw error instanceof RecordError
        ? new UsageError(`${["options", ...error.path].join(".")}: ${error.reason}`)
        : error;
    }
  };
}

const signal = satisfying("an AbortSignal", (value) => value instanceof AbortSignal);

export const checkReadOptions: (options: ReadOptions) => void = checker<ReadOptions>({ source: text, signal });

export const checkSolveOptions: (options: SolveOptions) => void = checker<SolveOptions>({
  all: flag,
  limit: atLeast(1),
  show: listOr(
    listOf(text),
    satisfying('"all" or a list of names', (value) => value === "all"),
  ),
  timeLimit: satisfying("a number of seconds above 0", (value) => typeof value === "number" && value > 0),
  nodeLimit: atLeast(1),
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
});
