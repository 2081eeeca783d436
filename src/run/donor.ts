import { highest, lowest } from "../core/domain.js";
import type { Path } from "../search/path.js";
import type { Solver } from "../search/solver.js";

/** The steps for which a request waits for a branch that has proved to hold some work. */
const PATIENCE = 4;
const MAX_DONATIONS = 64;

/** How much work has gone by, in the engine's units. */
export interface Ages {
  /** The least that is worth a message. */
  readonly slice: number;
  /** For how long a worker may speculate. */
  readonly lease: number;
  readonly onTask: number;
}

/** Decides what a worker gives up when another has nothing to do. */
export class Donor {
  private request: { readonly near: boolean; waited: number } | undefined;

  constructor(private readonly solver: Solver) {}

  ask(near: boolean): void {
    this.request ??= { near, waited: 0 };
  }

  cancel(): void {
    this.request = undefined;
  }

  /** Call at each step. Gives the tasks, in order and perhaps none, once a request is to be answered. */
  answer(ages: Ages): Path[] | undefined {
    const { request, solver } = this;
    if (!request) return undefined;
    let donations = this.proven(request.near, ages);
    if (donations.length === 0) {
      if (++request.waited <= PATIENCE) return undefined;
      // The subtrees are tiny, so this is nearly all there is. In halves, it keeps two threads busy.
      const path = solver.isLearning ? undefined : solver.donate();
      if (path) donations = this.halvesOf(path);
    }
    this.request = undefined;
    return donations;
  }

  /** The opposites of branches that have been searched for a while. */
  private proven(near: boolean, { slice, lease, onTask }: Ages): Path[] {
    const { solver } = this;
    const donations: Path[] = [];
    const give = (age: number): boolean => {
      const path = solver.donate(age);
      if (path) donations.unshift(path);
      return path !== undefined;
    };
    // A worker that learns starts each task without its clauses, so it must keep enough to last.
    const keep = solver.isLearning ? Math.max(2 * slice, onTask / 4) : undefined;
    if (give(keep ?? slice / 4) && near) while (donations.length < MAX_DONATIONS && give(keep ?? lease / 4));
    return donations;
  }

  /** Cuts the range that a path's last step leaves to its variable. */
  private halvesOf(path: Path): Path[] {
    const last = path[path.length - 1];
    const domain = this.solver.problem.model.domains[last.variable];
    let [low, high] = [lowest(domain), highest(domain)];
    for (const { variable, relation, value } of path) {
      if (variable !== last.variable) continue;
      if (relation === ">=") low = Math.max(low, value);
      else high = Math.min(high, value);
    }
    if (low >= high) return [path];
    const middle = Math.floor((low + high) / 2);
    const lower = path.concat({ ...last, relation: "<=", value: middle });
    const upper = path.concat({ ...last, relation: ">=", value: middle + 1 });
    return last.relation === ">=" ? [lower, upper] : [upper, lower];
  }
}
