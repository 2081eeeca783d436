import { type Costs, isCheaper } from "../search/costs.js";
import type { Path } from "../search/path.js";
import type { Report, Solutions, WorkerLink } from "./protocol.js";
import type { Sharing } from "./sharing.js";
import type { Standing } from "./standing.js";

/** A stretch of the search, with the solutions found in it that have yet to be released. */
export class Task {
  /** Who has it. */
  worker: WorkerLink | undefined;
  /** While nobody has it, what remains; nothing once it is finished. */
  rest: Path | undefined;
  /** It was put aside for running too far ahead. */
  isParked = false;
  /** In a race, it is a copy of the whole search, which comes after the tasks that share that out. */
  isRival = false;
  /** What it has found and not released, and how many solutions that is. */
  readonly batches: Solutions[] = [];
  held = 0;
  hasFoundAny = false;
  progress = 0;

  constructor(
    /** All of it, with the tasks that it has since given away. */
    readonly origin: Path,
    /** A guess at its share of the whole search. */
    public weight: number,
    public donor?: Task,
  ) {
    this.rest = origin;
  }

  get isWaiting(): boolean {
    return !this.worker && this.rest !== undefined;
  }

  /** Takes it from its worker, with what remains. */
  park(rest: Path | undefined): void {
    this.rest = rest;
    this.worker = undefined;
    this.isParked = true;
    this.weight *= 1 - this.progress;
    this.progress = 0;
  }
}

/** The tasks of a run in search order. It releases their solutions in the sequence that one thread would find. */
export class TaskList {
  tasks: Task[];
  solutions: number;
  best: Costs | undefined;
  /** No solution of the model is cheaper. */
  floor: Costs | undefined;
  isRacing: boolean;
  readonly isOrdered: boolean;
  /** In a race, all that is to be searched. */
  private readonly whole: Path;

  /** Each solution has `width` values. */
  constructor(
    from: Standing,
    sharing: Sharing,
    private readonly limit: number,
    private readonly width: number,
  ) {
    this.tasks = from.paths.map((path) => new Task(path, (1 - from.progress) / from.paths.length));
    this.solutions = from.solutions;
    this.best = from.best;
    this.whole = from.paths[0];
    this.isRacing = sharing === "race";
    this.isOrdered = sharing === "ordered" || sharing === "alone";
  }

  get wanted(): number {
    return this.limit - this.solutions;
  }

  get isOver(): boolean {
    return this.tasks.length === 0 || this.wanted <= 0;
  }

  /** Whether a task's solutions can be released as they come. */
  isDue(task: Task): boolean {
    return !this.isOrdered || task === this.tasks[0];
  }

  /** The costs that a task must beat. A later task's would hide solutions that one thread reports on its way. */
  boundFor(task: Task): Costs | undefined {
    let bound = this.best;
    for (const earlier of this.tasks) {
      const costs = earlier.batches.at(-1)?.costs.at(-1);
      if (costs && isCheaper(costs, bound)) bound = costs;
      if (earlier === task) break;
    }
    return bound;
  }

  addRival(): Task {
    const rival = new Task(this.whole, 0);
    rival.isRival = true;
    this.tasks.push(rival);
    return rival;
  }

  record(task: Task, report: Report): void {
    if (this.tasks.length === 0) return;
    const { count, costs, state, donations = [] } = report;
    if (count > 0) task.batches.push(report);
    task.held += count;
    task.hasFoundAny ||= count > 0;
    task.progress = report.progress;
    if (donations.length > 0) {
      task.weight /= 2;
      const weight = (task.weight * (1 - task.progress)) / donations.length;
      this.tasks.splice(this.tasks.indexOf(task) + 1, 0, ...donations.map((path) => new Task(path, weight, task)));
    }
    if (this.isRacing && ((state === "finished" && task.isRival) || count > costs.length)) {
      task.weight = this.tasks[0].weight;
      task.isRival = false;
      this.tasks = [task];
      this.isRacing = false;
    }
  }

  raiseFloor(floor: Costs): void {
    if (!this.floor || isCheaper(this.floor, floor)) this.floor = floor;
  }

  /** Drops every task, since none has a solution that is still wanted. */
  clear(): void {
    this.tasks = [];
    this.isRacing = false;
  }

  /** Takes out the next solutions that are due, if there are any. */
  release(): Solutions | undefined {
    while (this.wanted > 0) {
      if (this.best && this.floor && !isCheaper(this.floor, this.best)) this.clear();
      this.dropFinished();
      if (this.tasks.every((it) => it.isRival)) this.clear();
      const task = this.tasks.find((it) => it.held > 0 && this.isDue(it));
      if (!task) return undefined;
      const batch = task.batches.shift() as Solutions;
      task.held -= batch.count;
      // The costs fall, so those that an earlier task has beaten come first.
      const first = batch.costs.findLastIndex((costs) => !isCheaper(costs, this.best)) + 1;
      const end = Math.min(batch.count, first + this.wanted);
      if (end < batch.count) {
        task.batches.unshift(this.slice(batch, end, batch.count));
        task.held += batch.count - end;
      }
      if (end === first) continue;
      this.solutions += end - first;
      this.best = batch.costs[end - 1];
      return this.slice(batch, first, end);
    }
    return undefined;
  }

  private slice({ values, costs, nodes }: Solutions, start: number, end: number): Solutions {
    const { width } = this;
    return {
      count: end - start,
      values: values.subarray(start * width, end * width),
      costs: costs.slice(start, end),
      nodes: nodes?.subarray(start, end),
    };
  }

  private dropFinished(): void {
    for (const task of this.tasks.filter(({ worker, rest, held }) => !worker && !rest && held === 0)) {
      this.tasks.splice(this.tasks.indexOf(task), 1);
      for (const other of this.tasks) if (other.donor === task) other.donor = task.donor;
    }
  }

  /** What is left, in order. A task that holds solutions back must be searched again, with all that it gave away. */
  remaining(): Path[] {
    const repeated = new Set<Task | undefined>();
    return this.tasks.flatMap((task) => {
      if (task.isRival) return [];
      const isCovered = repeated.has(task.donor);
      if (isCovered || task.held > 0) repeated.add(task);
      if (isCovered) return [];
      const path = task.held > 0 ? task.origin : task.worker ? task.worker.frontier() : task.rest;
      return path ? [path] : [];
    });
  }

  progress(): number {
    const left = this.tasks.reduce((sum, { weight, progress }) => sum + weight * (1 - progress), 0);
    return Math.max(0, 1 - left);
  }
}
