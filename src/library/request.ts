import { CpModel, isFree } from "../builder/cp-model.js";
import { Evaluator } from "../builder/evaluator.js";
import type { Model as FlatModel } from "../ir/model.js";
import { SolutionWriter, shownNames } from "../ir/solution-writer.js";
import { objectivesOf } from "../run/objectives.js";
import { Run, type RunOptions } from "../run/run.js";
import { type Model, unwrap } from "./model.js";
import { deadlineOf, type SolveOptions } from "./options.js";
import type { Solution, Summary } from "./results.js";

/** One call's model and options: how to run it, and how to put what the run finds. */
export class Request {
  private readonly flat: FlatModel;
  private readonly options: SolveOptions;
  /** None if solutions are only counted. */
  private readonly writer: SolutionWriter | undefined;
  private started = 0;

  constructor(
    private readonly model: Model | CpModel,
    options: SolveOptions,
    wanted: "solutions" | "count" = "solutions",
  ) {
    const { varOrder, valOrder, show } = options;
    const free = options.free ?? (model instanceof CpModel && isFree(model) && !varOrder && !valOrder);
    this.flat = unwrap(model);
    this.options = { ...options, free };
    if (wanted === "solutions") this.writer = new SolutionWriter(this.flat, shownNames(this.flat, show));
  }

  start(more: Partial<RunOptions> = {}): Run {
    const { all, limit, show: _, timeLimit: __, ...rest } = this.options;
    this.started = performance.now();
    return new Run(this.flat, {
      ...rest,
      ...more,
      terms: this.writer?.terms ?? [],
      limit: limit ?? (all || this.flat.objective ? Infinity : 1),
      deadline: deadlineOf(this.options),
    });
  }

  /** A batch's solutions as JSON, numbered from `firstIndex`. */
  lines(values: Int32Array, count: number, firstIndex: number): string[] {
    return this.writer?.write(values, count, firstIndex).split("\n", count) ?? [];
  }

  solution(line: string): Solution {
    const solution: Solution = JSON.parse(line);
    if (!(this.model instanceof CpModel)) return solution;
    const evaluator = new Evaluator(this.model, solution.values);
    // Not enumerable, so that the record can still be copied, or posted from a worker.
    return Object.defineProperty(solution, "value", { value: (asked: unknown) => evaluator.answer(asked) });
  }

  /** The search may be ahead of its reader, so these figures end at the `last` solution that was given out. */
  figures(run: Run, last?: Pick<Solution, "index" | "objective">): Omit<Summary, "type" | "status"> {
    return {
      solutions: last?.index ?? 0,
      nodes: run.nodes,
      seconds: Math.round(performance.now() - this.started) / 1000,
      ...(last?.objective !== undefined && { objective: last.objective }),
      ...objectivesOf({ bound: run.bound }, this.flat.objective),
    };
  }
}
