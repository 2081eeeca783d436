import type { Outcome } from "../search/search.js";
import type { Solver } from "../search/solver.js";
import { Donor } from "./donor.js";
import type { Command, Report, WorkerState } from "./protocol.js";
import { type BufferSetup, NO_SOLUTIONS, SolutionBuffer } from "./solution-buffer.js";

export interface SearchWorkerSetup extends BufferSetup {
  readonly nodeLimit?: number;
}

/** Findings go out once in this many steps, or with a solution. */
const STEPS_BETWEEN_FINDINGS = 8;

/** One thread's share in a run: it searches the tasks that it is given, a short step at a time. */
export class SearchWorker {
  private readonly buffer: SolutionBuffer;
  private readonly donor: Donor;
  private job = 0;
  private activity: "waiting" | "running" | "halting" = "waiting";
  private solutionsLeft = 0;
  private workLimit = Infinity;
  private loadedAt = 0;
  private stepsToFindings = Infinity;

  /** The clock is in milliseconds. */
  constructor(
    readonly solver: Solver,
    private readonly setup: SearchWorkerSetup,
    now: () => number = Date.now,
  ) {
    this.buffer = new SolutionBuffer(solver, setup, now);
    this.donor = new Donor(solver);
  }

  /** How long speculation may last. It grows with the run, so that changing tasks costs little. */
  private get lease(): number {
    return Math.max(8 * this.solver.thresholds.slice, this.solver.work / 8);
  }

  obey(command: Command): void {
    const { solver } = this;
    switch (command.kind) {
      case "start":
        // Whatever is left of a job that was called off is not wanted.
        this.buffer.take();
        if (command.mayBeFirst) this.buffer.checkNext();
        solver.load(command.assignment);
        this.job = command.job;
        this.loadedAt = solver.work;
        this.stepsToFindings = Infinity;
        this.donor.cancel();
        break;
      case "go":
        this.activity = "running";
        this.solutionsLeft = command.quota.solutions;
        this.workLimit = command.quota.isSpeculative ? solver.work + this.lease : Infinity;
        break;
      case "halt":
        if (this.activity === "running") this.activity = "halting";
        break;
      case "tighten":
        solver.tighten(command.best);
        break;
      case "donate":
        this.donor.ask(command.near);
        break;
      case "publish":
        this.stepsToFindings = 0;
        break;
      case "receive":
        solver.receive(command.findings);
        break;
      case "favour-order":
        solver.favourOrder();
        break;
      case "keep-order":
        solver.keepOrder();
        break;
    }
  }

  /** Works for a few milliseconds at most. Gives nothing if it is waiting for commands. */
  step(): Report | undefined {
    if (this.activity === "waiting") return undefined;
    const { solver, buffer } = this;
    const isHalting = this.activity === "halting";
    const { slice } = solver.thresholds;
    const donations = isHalting
      ? undefined
      : this.donor.answer({ slice, lease: this.lease, onTask: solver.work - this.loadedAt });
    // Another thread is waiting for the donations, so they leave at once.
    const state = isHalting ? "halted" : donations?.length ? "running" : this.search();
    if (state !== "running") this.activity = "waiting";
    const waits = state === "running" && buffer.prefersToWait;
    const { count, values, costs, nodes } = waits ? NO_SOLUTIONS : buffer.take();
    return {
      count,
      values,
      costs,
      nodes,
      job: this.job,
      state,
      donations,
      findings: waits ? undefined : this.findings(count > 0),
      floor: solver.floor,
      progress: solver.progress(),
      isLearning: solver.isLearning,
      effort: solver.effort,
      totalWork: solver.work,
    };
  }

  private search(): WorkerState {
    const { solver, buffer } = this;
    const { nodeLimit } = this.setup;
    for (let hasFound = false; this.solutionsLeft > 0; this.solutionsLeft--, hasFound = true) {
      const unseen = hasFound ? Math.min(buffer.roomForUnseen, this.solutionsLeft - 1) : 0;
      const outcome = buffer.isFull ? "paused" : unseen > 0 ? this.runPast(unseen) : solver.run(nodeLimit);
      if (outcome === "finished" || outcome === "node-limit") return outcome;
      if (outcome === "paused") {
        if (solver.isExhausted) return "exhausted";
        // Leaving a task would lose the clauses learnt in it.
        return solver.work > this.workLimit && !solver.isLearning ? "spent" : "running";
      }
      buffer.add();
    }
    return "spent";
  }

  private runPast(most: number): Outcome {
    const [outcome, passed] = this.solver.runPast(most, this.setup.nodeLimit);
    this.buffer.count += passed;
    this.solutionsLeft -= passed;
    return outcome;
  }

  private findings(hasSolutions: boolean): Report["findings"] {
    if (this.stepsToFindings === Infinity || (--this.stepsToFindings > 0 && !hasSolutions)) return undefined;
    this.stepsToFindings = STEPS_BETWEEN_FINDINGS;
    return this.solver.share();
  }
}
