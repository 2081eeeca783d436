import { readerOf } from "../compile/read-back.js";
import type { Costs } from "../search/costs.js";
import type { Solver } from "../search/solver.js";
import type { Solutions, WorkerSetup } from "./protocol.js";
import { Verifier } from "./verifier.js";

const BATCH_VALUES = 2 ** 14;

export interface BufferSetup extends Pick<WorkerSetup, "terms" | "checksAll"> {
  /** Note the count of nodes at each solution. */
  readonly countsNodes?: boolean;
  /** Hold only one solution. */
  readonly oneAtATime?: boolean;
}

export const NO_SOLUTIONS: Solutions = { count: 0, values: new Int32Array(), costs: [] };

/**
 * The solutions that a worker has yet to report. It checks those that it is told to, and a sample of the rest.
 * Any improving solution may prove to be the optimum, so none leaves unless it is checked, or a better one is.
 */
export class SolutionBuffer {
  count = 0;
  private readonly capacity: number;
  private readonly read: (values: Int32Array, start: number) => void;
  private readonly values: Int32Array;
  private readonly nodes: Float64Array | undefined;
  private costs: Costs[] = [];
  private verifier: Verifier | undefined;
  private isNextChecked = false;
  private isLastChecked = true;

  constructor(
    private readonly solver: Solver,
    private readonly setup: BufferSetup,
    private readonly now: () => number,
  ) {
    const { terms, oneAtATime, countsNodes } = setup;
    const { problem } = solver;
    this.read = readerOf(problem, terms);
    this.capacity = oneAtATime ? 1 : Math.ceil(BATCH_VALUES / Math.max(terms.length, problem.costs.length, 1));
    this.values = new Int32Array(this.capacity * terms.length);
    if (countsNodes && terms.length > 0) this.nodes = new Float64Array(this.capacity);
  }

  get isFull(): boolean {
    return this.count === this.capacity;
  }

  /** How many solutions may be added to `count` and nothing more, before one that is added in full. */
  get roomForUnseen(): number {
    const { terms, checksAll } = this.setup;
    return terms.length > 0 || checksAll || this.costs.length > 0 ? 0 : this.capacity - this.count - 1;
  }

  /** Whether `take` would have to check a solution before there is time for that. */
  get prefersToWait(): boolean {
    return !this.isLastChecked && !this.isFull && this.verifier?.isAffordable === false;
  }

  checkNext(): void {
    this.isNextChecked = true;
  }

  /** Adds the solution that the engine is at. */
  add(): void {
    const { solver, setup, nodes } = this;
    const { best } = solver;
    const isSampled = this.count === 0 && !best && this.verifier?.isAffordable !== false;
    const isChecked = setup.checksAll || this.isNextChecked || isSampled;
    if (isChecked || best) {
      this.verifier ??= new Verifier(solver.problem, this.now);
      this.verifier.capture(best);
      if (isChecked) this.verifier.check();
      this.isLastChecked = isChecked;
      this.isNextChecked = false;
    }
    this.read(this.values, this.count * setup.terms.length);
    if (nodes) nodes[this.count] = solver.nodes;
    if (best) this.costs.push(best);
    this.count++;
  }

  take(): Solutions {
    const { count, costs } = this;
    if (count === 0) return NO_SOLUTIONS;
    if (!this.isLastChecked) this.verifier?.check();
    this.isLastChecked = true;
    this.count = 0;
    this.costs = [];
    return {
      count,
      costs,
      values: this.values.slice(0, count * this.setup.terms.length),
      nodes: this.nodes?.slice(0, count),
    };
  }
}
