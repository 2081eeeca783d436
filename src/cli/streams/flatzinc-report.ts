import { MAX_VALUE } from "../../core/domain.js";
import { counted, quoted } from "../../core/printable.js";
import type { Model } from "../../ir/model.js";
import { variableCount } from "../../ir/names.js";
import type { Run } from "../../run/run.js";
import type { Costs } from "../../search/costs.js";
import type { Outline } from "../../syntax/flatzinc/reader.js";
import type { FlatZincWriter } from "../../syntax/flatzinc/solution-writer.js";
import { uptime } from "../supervision/handover.js";
import { warn } from "./messages.js";
import type { Output } from "./output.js";

interface Job {
  readonly model: Model;
  readonly outline: Outline;
  readonly writer: FlatZincWriter;
  /** The most solutions to write. */
  readonly limit: number;
  /** Two solutions may look alike, and then only the first is written. */
  readonly mayRepeat: boolean;
  /** Only the last solution is written. */
  readonly keepsLast: boolean;
}

/** Solutions are remembered, to leave out repeats, until their text comes to this many characters. */
const MAX_REMEMBERED = 2 ** 27;

const seconds = (time: number): number => Number(time.toFixed(3));

/** Writes what a FlatZinc solver has to say: solutions, the verdict and statistics. */
export class FlatZincReport {
  private readonly seen = new Set<string>();
  private remembered = 0;
  private written = 0;
  private setUpTime = 0;

  constructor(
    private readonly output: Output,
    private readonly flags: { readonly statistics?: boolean; readonly verbose?: boolean },
  ) {}

  /** Time ran out before the model was read. */
  unread(): void {
    this.output.writeLine("=====UNKNOWN=====");
    this.statistics({ solutions: 0, nodes: 0, failures: 0, restarts: 0, initTime: seconds(uptime()), solveTime: 0 });
  }

  /** Notes the end of a stage of setting up. */
  phase(name: string): void {
    this.setUpTime = uptime();
    this.log(name);
  }

  async search(run: Run, job: Job): Promise<void> {
    const { model } = job;
    const variables = model.declarations.reduce((count, { shape }) => count + variableCount(shape), 0);
    this.phase(`read ${counted(variables, "variable")} and ${counted(model.constraints.length, "constraint")}`);
    await this.writeSolutions(run, job);
    this.log(`${run.status} after ${counted(run.nodes, "node")}`);
    const verdict = this.verdictOf(run, job);
    if (verdict) this.output.writeLine(verdict);
    this.statistics({
      objective: objectiveAt(run.best, model),
      objectiveBound: objectiveAt(run.bound, model),
      solutions: job.mayRepeat ? this.written : run.solutions,
      nodes: run.nodes,
      failures: run.failures,
      restarts: run.restarts,
      variables,
      peakMem: Math.round(process.resourceUsage().maxRSS / 1024),
      initTime: seconds(this.setUpTime),
      solveTime: seconds(uptime() - this.setUpTime),
    });
  }

  private async writeSolutions(run: Run, { model, writer, limit, mayRepeat, keepsLast }: Job): Promise<void> {
    const { output } = this;
    const width = writer.terms.length;
    let last = "";
    for await (const { values, count } of run.batches()) {
      if (count === 0) continue;
      if (model.objective) this.log(`objective ${objectiveAt(run.best, model)} after ${counted(run.nodes, "node")}`);
      const textOf = (solution: number): string => writer.write(values.subarray(solution * width), 1);
      let text = "";
      if (keepsLast) last = textOf(count - 1);
      else if (!mayRepeat) text = writer.write(values, count);
      else for (let i = 0; i < count && this.written < limit; i++) text += this.unlessSeen(textOf(i));
      if (!output.write(text) || output.isTerminal) await output.flush();
      if (this.written === limit) break;
    }
    output.write(last);
  }

  private unlessSeen(solution: string): string {
    if (this.seen.has(solution)) return "";
    this.remembered += solution.length;
    if (this.remembered <= MAX_REMEMBERED) this.seen.add(solution);
    this.written++;
    return solution;
  }

  private verdictOf(run: Run, { model, outline }: Job): string | undefined {
    if (run.status === "stopped" || run.status === "solved")
      return run.solutions === 0 ? "=====UNKNOWN=====" : undefined;
    if (run.status === "unsatisfiable" && outline.cut !== undefined) {
      warn(
        `fzn-minion: warning: no solution has an objective of ${outline.cut} or better; worse ones are out of range`,
      );
      return "=====UNKNOWN=====";
    }
    const [first] = outline.unbounded;
    if (first !== undefined) {
      warn(`fzn-minion: warning: variables without bounds, such as ${quoted(first)}, were kept within ±${MAX_VALUE}`);
    }
    if (run.status === "unsatisfiable") return "=====UNSATISFIABLE=====";
    // An objective that only the range of our integers has stopped is not known to be the best.
    return outline.hasUnboundedObjective && Math.abs(objectiveAt(run.best, model) ?? 0) === MAX_VALUE
      ? undefined
      : "==========";
  }

  private statistics(figures: Readonly<Record<string, number | undefined>>): void {
    if (!this.flags.statistics) return;
    for (const [name, figure] of Object.entries(figures)) {
      if (Number.isFinite(figure)) this.output.writeLine(`%%%mzn-stat: ${name}=${figure}`);
    }
    this.output.writeLine("%%%mzn-stat-end");
  }

  private log(event: string): void {
    if (this.flags.verbose) warn(`fzn-minion: ${uptime().toFixed(2)} s: ${event}`);
  }
}

/** A run's costs as a value of the objective. */
function objectiveAt(costs: Costs | undefined, { objective }: Model): number | undefined {
  return objective && costs && (objective.direction === "maximise" ? 0 - costs[0] : costs[0]);
}
