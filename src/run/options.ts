import type { Term } from "../core/term.js";
import type { SearchOptions } from "../search/options.js";
import type { TreeObserver } from "../search/ordered/tree-search.js";
import type { Solver } from "../search/solver.js";
import type { Witness } from "../search/witness.js";
import type { Standing } from "./standing.js";

export interface RunOptions extends SearchOptions {
  /** The terms whose values are wanted from each solution. With none, solutions are only counted. */
  readonly terms: readonly Term[];
  /** The most solutions to find, with those of the run that this one carries on. */
  readonly limit: number;
  /** The most nodes for this run alone. Keeps it on one thread. */
  readonly nodeLimit?: number;
  /** On the clock of `Date.now()`. */
  readonly deadline?: number;
  /** Stops the run, as a limit would, once no solution can be better than the best by more than this share of it. */
  readonly gap?: number;
  /** Stops the run as a limit would. */
  readonly signal?: AbortSignal;
  /** By default one at first, and all cores once the run proves long. */
  readonly threads?: number;
  /** Check every solution against the model, and not just a sample. */
  readonly check?: boolean;
  /** Keeps the run on one thread, and ends a batch at each solution and, even if it is empty, at each pause. */
  readonly observer?: TreeObserver;
  /** Gives a batch at each pause, even an empty one, so that the reader can follow `bound`. */
  readonly yieldsAtPauses?: boolean;
  /** The run must have one thread, and start from the beginning. */
  readonly witness?: Witness;
  readonly onPhase?: (phase: "compiled" | "propagated" | "preprocessed", solver: Solver) => void;
  /** Where an earlier run of the same model and order stopped. */
  readonly from?: Standing;
  /** Makes `remaining` exact even if the run ends at `limit`. */
  readonly resumable?: boolean;
  /** Called every `interval` milliseconds, between batches, with all threads at rest. */
  readonly checkpoints?: { readonly interval: number; save(standing: Standing): Promise<void> };
}
