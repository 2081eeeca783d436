import type { Path } from "../search/path.js";
import type { Command, Report, WorkerLink } from "./protocol.js";
import type { SearchWorker } from "./search-worker.js";

/** The worker on the scheduler's own thread. */
export class LocalLink implements WorkerLink {
  private readonly reports: Report[] = [];

  constructor(private readonly worker: SearchWorker) {}

  /** Returns false if it had nothing to do. */
  step(): boolean {
    const report = this.worker.step();
    if (report) this.reports.push(report);
    return report !== undefined;
  }

  send(command: Command): void {
    this.worker.obey(command);
  }

  collect(): readonly Report[] {
    return this.reports.splice(0);
  }

  frontier(): Path | undefined {
    return this.worker.solver.frontier();
  }
}
