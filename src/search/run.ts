import type { Term } from "../core/term.js";
import type { Model } from "../ir/model.js";
import type { Status } from "../ir/solutions.js";
import type { SearchOptions } from "./options.js";
import { Pacer } from "./pacer.js";
import type { Path } from "./path.js";
import { Solver } from "./solver.js";
import type { Outcome, TreeObserver } from "./tree-search.js";

export interface RunOptions extends SearchOptions {
  /** The terms whose values are wanted from each solution. With none, solutions are only counted. */
  readonly terms: readonly Term[];
  /** The most solutions to find. */
  readonly limit: number;
  readonly nodeLimit?: number;
  /** On the clock of `Date.now()`. */
  readonly deadline?: number;
  /** Stops the run as a limit would. */
  readonly signal?: AbortSignal;
  /** By default one at first, and all cores once the run proves long. */
  readonly threads?: number;
  /** Keeps the run on one thread, and ends a batch at each solution and, even if it is empty, at each pause. */
  readonly observer?: TreeObserver;
  readonly onPhase?: (phase: "compiled" | "propagated" | "preprocessed", solver: Solver) => void;
}

/** Some solutions, in order. It is valid until the next batch is asked for. */
export interface Batch {
  readonly count: number;
  /** The values of the wanted terms, solution by solution. */
  readonly values: Int32Array;
  /** The count of nodes at each solution, if any terms are wanted and one thread is searching. */
  readonly nodes?: Float64Array;
}

const BATCH_VALUES = 2 ** 14;

/** One search of a model from start to end, within its limits, that leaves the event loop free. */
export class Run {
  /** Final once `batches` has ended. */
  status: Status = "stopped";
  solutions = 0;
  private solver: Solver | undefined;

  constructor(
    private readonly model: Model,
    private readonly options: RunOptions,
  ) {}

  get nodes(): number {
    return this.solver?.nodes ?? 0;
  }

  /** The costs of the best solution: the objective's values, negated when maximising. */
  get best(): readonly number[] | undefined {
    return this.solver?.best;
  }

  /** A guess at the share of the search that is done. */
  get progress(): number {
    return this.solver?.progress() ?? 0;
  }

  /** What is left to search, in order. */
  remaining(): Path[] {
    const path = this.solver ? this.solver.frontier() : [];
    return path ? [path] : [];
  }

  /** Search goes on only while the next batch is awaited, so a slow reader holds it back. */
  async *batches(): AsyncGenerator<Batch> {
    const { model, options } = this;
    const { terms, limit } = options;
    const pacer = new Pacer(options.deadline, options.signal);
    const solver = await pacer.complete(Solver.create(model, { ...options, enumerates: limit > 1 }, options));
    if (!solver) return;
    options.onPhase?.("compiled", solver);
    if ((await pacer.complete(solver.prepare("None"))) === undefined) return;
    options.onPhase?.("propagated", solver);
    if ((await pacer.complete(solver.prepare())) === undefined) return;
    options.onPhase?.("preprocessed", solver);
    this.solver = solver;
    solver.load();
    const read = solver.problem.reader(terms);
    const capacity = options.observer ? 1 : Math.ceil(BATCH_VALUES / terms.length);
    const nodes = terms.length === 0 ? undefined : new Float64Array(capacity);
    const values = new Int32Array(terms.length === 0 ? 0 : capacity * terms.length);
    const fill = (): Outcome => {
      const first = this.solutions;
      for (const last = Math.min(limit, first + capacity); this.solutions < last; this.solutions++) {
        const outcome = solver.run(options.nodeLimit);
        if (outcome !== "solution") return outcome;
        read(values, (this.solutions - first) * terms.length);
        if (nodes) nodes[this.solutions - first] = solver.nodes;
      }
      return "solution";
    };
    let outcome: Outcome;
    do {
      const before = this.solutions;
      outcome = fill();
      if (this.solutions > before || options.observer) yield { count: this.solutions - before, values, nodes };
      if (outcome === "finished")
        this.status = this.solutions === 0 ? "unsatisfiable" : model.objective ? "optimal" : "complete";
      else if (this.solutions >= limit) this.status = "solved";
    } while (this.status === "stopped" && outcome !== "node-limit" && (await pacer.proceed()));
  }
}
