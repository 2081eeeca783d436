import { UsageError } from "../core/errors.js";
import type { Term } from "../core/term.js";
import type { Model as FlatModel } from "../ir/model.js";
import { SolutionWriter, shownNames } from "../ir/solution-writer.js";
import type { SolutionRecord, SummaryRecord } from "../ir/solutions.js";
import { objectivesOf } from "../run/objectives.js";
import { Run } from "../run/run.js";
import { LimitError } from "./errors.js";
import { type Model, unwrap } from "./model.js";
import { checkSolveOptions, type SolveOptions } from "./options.js";

/** The record that minion-solve writes. */
export type Solution = SolutionRecord & Required<Pick<SolutionRecord, "index" | "values" | "print">>;

/** The record that minion-solve --summary ends with. */
export type Summary = Pick<
  SummaryRecord,
  "type" | "status" | "solutions" | "nodes" | "seconds" | "objective" | "bound"
>;

/** The solutions of one search. It starts when the first is asked for, and can be iterated once. */
export interface Search extends AsyncIterable<Solution> {
  /** How the search ended, once it has. After a limit, an abort or a `break`, the status is `stopped`. */
  readonly summary: Summary | undefined;
}

function startRun(model: FlatModel, options: SolveOptions, terms: readonly Term[]): Run {
  const { all, limit, show: _, timeLimit, ...rest } = options;
  return new Run(model, {
    ...rest,
    terms,
    limit: limit ?? (all || model.objective ? Infinity : 1),
    deadline: timeLimit === undefined ? undefined : Date.now() + 1000 * timeLimit,
  });
}

/** A loop that just ended would pass a part of the answer off as the whole. */
function throwIfStopped(run: Run, signal?: AbortSignal): void {
  if (run.status !== "stopped") return;
  signal?.throwIfAborted();
  throw new LimitError(run.solutions);
}

class SolutionStream implements Search {
  summary: Summary | undefined;
  readonly #model: FlatModel;
  readonly #options: SolveOptions;
  readonly #writer: SolutionWriter;
  #started = false;

  constructor(model: FlatModel, options: SolveOptions) {
    this.#model = model;
    this.#options = options;
    this.#writer = new SolutionWriter(model, shownNames(model, options.show));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Solution> {
    if (this.#started) throw new UsageError("a search can be iterated only once: call solve again");
    this.#started = true;
    const { signal } = this.#options;
    const start = performance.now();
    const run = startRun(this.#model, this.#options, this.#writer.terms);
    let status: Summary["status"] = "stopped";
    let solutions = 0;
    // The search may be ahead of the loop, so its best solution need not have been given out.
    let objective: Solution["objective"];
    try {
      for await (const { values, count } of run.batches()) {
        for (const line of this.#writer.write(values, count, solutions + 1).split("\n", count)) {
          signal?.throwIfAborted();
          solutions++;
          const solution: Solution = JSON.parse(line);
          objective = solution.objective;
          yield solution;
        }
      }
      throwIfStopped(run, signal);
      status = run.status;
    } finally {
      const seconds = Math.round(performance.now() - start) / 1000;
      const objectives = {
        ...(objective !== undefined && { objective }),
        ...objectivesOf({ bound: run.bound }, this.#model.objective),
      };
      this.summary = { type: "summary", status, solutions, nodes: run.nodes, seconds, ...objectives };
    }
  }
}

/** Searches a model. The loop over the result ends without an error only if the answer is complete. */
export function solve(model: Model, options: SolveOptions = {}): Search {
  checkSolveOptions(options);
  return new SolutionStream(unwrap(model), { ...options });
}

/** How many solutions `solve` gives with `all`. It is faster, as no record is made. */
export async function count(model: Model, options: Omit<SolveOptions, "all" | "show"> = {}): Promise<number> {
  checkSolveOptions(options);
  const run = startRun(unwrap(model), { ...options, all: true }, []);
  for await (const _ of run.batches());
  throwIfStopped(run, options.signal);
  return run.solutions;
}
