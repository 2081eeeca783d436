import type { CpModel } from "../builder/cp-model.js";
import { UsageError } from "../core/errors.js";
import type { Run } from "../run/run.js";
import { LimitError } from "./errors.js";
import type { Model } from "./model.js";
import { checkSolveOptions, type SolveOptions } from "./options.js";
import { Request } from "./request.js";
import type { CpSolution, Solution, Summary } from "./results.js";

/** The solutions of one search. It starts when the first is asked for, and can be iterated once. */
export interface Search<Found = Solution> extends AsyncIterable<Found> {
  /** How the search ended, once it has. After a limit, an abort or a `break`, the status is `stopped`. */
  readonly summary: Summary | undefined;
}

/** A loop that just ended would pass a part of the answer off as the whole. */
function throwIfStopped(run: Run, signal?: AbortSignal): void {
  if (run.status !== "stopped") return;
  signal?.throwIfAborted();
  throw new LimitError(run.solutions);
}

class SolutionStream implements Search {
  summary: Summary | undefined;
  readonly #request: Request;
  readonly #signal: AbortSignal | undefined;
  #started = false;

  constructor(request: Request, signal?: AbortSignal) {
    this.#request = request;
    this.#signal = signal;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Solution> {
    if (this.#started) throw new UsageError("a search can be iterated only once: call solve again");
    this.#started = true;
    const request = this.#request;
    const run = request.start();
    let status: Summary["status"] = "stopped";
    // Kept apart from the solution, which the loop may change.
    let index = 0;
    let objective: Solution["objective"];
    try {
      for await (const { values, count } of run.batches()) {
        for (const line of request.lines(values, count, index + 1)) {
          this.#signal?.throwIfAborted();
          const solution = request.solution(line);
          ({ index, objective } = solution);
          yield solution;
        }
      }
      throwIfStopped(run, this.#signal);
      status = run.status;
    } finally {
      this.summary = { type: "summary", status, ...request.figures(run, { index, objective }) };
    }
  }
}

/** Searches a model. The loop over the result ends without an error only if the answer is complete. */
export function solve(model: CpModel, options?: SolveOptions): Search<CpSolution>;
export function solve(model: Model | CpModel, options?: SolveOptions): Search;
export function solve(model: Model | CpModel, options: SolveOptions = {}): Search {
  checkSolveOptions(options);
  return new SolutionStream(new Request(model, options), options.signal);
}

/** How many solutions `solve` gives with `all`. It is faster, as no record is made. */
export async function count(model: Model | CpModel, options: Omit<SolveOptions, "all" | "show"> = {}): Promise<number> {
  checkSolveOptions(options);
  const run = new Request(model, { ...options, all: true }, "count").start();
  for await (const _ of run.batches());
  throwIfStopped(run, options.signal);
  return run.solutions;
}
