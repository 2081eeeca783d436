import type { Path } from "../search/path.js";
import type { Order, Report, Searcher } from "./searcher.js";

/** A searcher as the foreman sees it, on whichever thread it runs. */
export interface Hand {
  send(order: Order): void;
  /** What it has done since it was last asked. */
  collect(): readonly Report[];
  /** What remains of its piece. Exact unless it is running. */
  frontier(): Path | undefined;
}

/** The searcher on the foreman's own thread. */
export class LocalHand implements Hand {
  private readonly reports: Report[] = [];

  constructor(private readonly searcher: Searcher) {}

  /** Returns false if it had nothing to do. */
  step(): boolean {
    const report = this.searcher.step();
    if (report) this.reports.push(report);
    return report !== undefined;
  }

  send(order: Order): void {
    this.searcher.obey(order);
  }

  collect(): readonly Report[] {
    return this.reports.splice(0);
  }

  frontier(): Path | undefined {
    return this.searcher.solver.frontier();
  }
}
