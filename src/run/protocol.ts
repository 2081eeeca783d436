// What the scheduler and its workers say to each other. All of it is plain data, since it crosses threads.
import type { Term } from "../core/term.js";
import type { Costs } from "../search/costs.js";
import type { SearchOptions } from "../search/options.js";
import type { Path } from "../search/path.js";
import type { Assignment, Effort, Findings } from "../search/solver.js";

/** What a worker needs besides the model. */
export interface WorkerSetup {
  readonly options: SearchOptions;
  /** The variables of the paths that the run was given. */
  readonly pinned: readonly number[];
  /** The terms whose values are wanted from each solution. */
  readonly terms: readonly Term[];
  /** Check every solution against the model, and not just a sample. */
  readonly checksAll?: boolean;
}

/** How far a worker may go before it must ask again. */
export interface Quota {
  readonly solutions: number;
  /** An earlier task may yet make this work useless, so it should not go on for long. */
  readonly isSpeculative: boolean;
}

export type Command =
  /** With `mayBeFirst`, the job's first solution may be the first that the run writes. */
  | { readonly kind: "start"; readonly job: number; readonly assignment: Assignment; readonly mayBeFirst: boolean }
  | { readonly kind: "go"; readonly quota: Quota }
  | { readonly kind: "halt" }
  | { readonly kind: "tighten"; readonly best: Costs }
  /** With `near`, what is wanted is the work that comes next in order, rather than the most work. */
  | { readonly kind: "donate"; readonly near: boolean }
  /** Report findings for the rest of this job. */
  | { readonly kind: "publish" }
  | { readonly kind: "receive"; readonly findings: Findings }
  | { readonly kind: "favour-order" }
  /** Leave free search for the rest of this job, so that parts of it can be given away. */
  | { readonly kind: "keep-order" };

/** Some solutions, in order. */
export interface Solutions {
  readonly count: number;
  /** The values of the wanted terms, solution by solution. */
  readonly values: Int32Array;
  /** One for each solution when optimising, and otherwise none. */
  readonly costs: readonly Costs[];
  /** The count of nodes at each solution, if any terms are wanted and one thread is searching. */
  readonly nodes?: Float64Array;
}

/**
 * A worker that is `halted` by a command, or has `spent` its quota, does nothing until it is told to go.
 * One that was only to prove is `exhausted` when it has nothing more to prove.
 */
export type WorkerState = "running" | "halted" | "spent" | "finished" | "exhausted" | "node-limit";

/** What one step of a worker did. */
export interface Report extends Solutions {
  readonly job: number;
  readonly state: WorkerState;
  /** The answer to `donate`: tasks given away, in order. They come after all that the worker keeps. */
  readonly donations?: readonly Path[];
  /** These may rest on the bound that this report's solutions set, but on none that is still unreported. */
  readonly findings?: Findings;
  /** No solution of the model is cheaper. */
  readonly floor?: Costs;
  readonly progress: number;
  readonly isLearning: boolean;
  /** Of all its jobs so far. */
  readonly effort: Effort;
  readonly totalWork: number;
}

/** A worker as the scheduler sees it, on whichever thread it runs. */
export interface WorkerLink {
  send(command: Command): void;
  /** What it has done since it was last asked. */
  collect(): readonly Report[];
  /** What remains of its task. Exact unless it is running. */
  frontier(): Path | undefined;
}

/** The workers of a run beyond the one on its own thread. */
export interface WorkerPool {
  /**
   * Lets their messages in, and gives those that have become ready. If the caller `isIdle`, waits a little for news.
   */
  poll(isIdle: boolean): Promise<readonly WorkerLink[]>;
  close(): void;
}
