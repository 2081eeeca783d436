import { type Costs, isCheaper } from "../search/costs.js";
import type { Assignment, Effort, Findings, Plan } from "../search/solver.js";
import type { ProofSchedule } from "./proof-schedule.js";
import type { Quota, Report, WorkerLink, WorkerState } from "./protocol.js";
import type { Quotas } from "./quotas.js";
import type { RaceSchedule } from "./race-schedule.js";
import type { Task, TaskList } from "./task-list.js";

/** What a worker is doing. */
interface Job {
  /** Tells its reports from late ones about the worker's earlier jobs. */
  readonly id: number;
  /** Without one, the job is the proof that no wanted solution is left in the whole model. */
  readonly task: Task | undefined;
  state: WorkerState;
  bound: Costs | undefined;
  /** It has been asked to donate, and has yet to answer. */
  isAsked: boolean;
  /** It had nothing to donate when it last answered. */
  hasRefused: boolean;
  publishes: boolean;
  /** It has been halted so that its worker can do something else. */
  isRecalled: boolean;
}

export interface SchedulerSetup {
  readonly quotas: Quotas;
  /** Free search reports solutions. */
  readonly isFree: boolean;
  /** If free search may try for a proof beside the ordered search. */
  readonly proof?: ProofSchedule;
  /** If the threads of a race may turn to sharing out its first task. */
  readonly race?: RaceSchedule;
}

const UNLIMITED: Quota = { solutions: Infinity, isSpeculative: false };

/** Keeps the workers busy with the tasks, has the idle ones steal from the others, and passes on what they find out. */
export class Scheduler {
  private readonly workers: WorkerLink[] = [];
  private readonly jobs = new Map<WorkerLink, Job>();
  private readonly efforts = new Map<WorkerLink, Effort>();
  /** Findings wait here until the solutions that they rest on have been released. */
  private readonly post: { readonly from: WorkerLink; readonly findings: Findings }[] = [];
  private readonly earlierSolutions: number;
  private mostWork = 0;
  /** Whether the search of the first task learns. */
  private isLearning = false;
  private nextId = 0;

  constructor(
    private readonly list: TaskList,
    private readonly setup: SchedulerSetup,
  ) {
    this.earlierSolutions = list.solutions;
  }

  /** One of the workers' counts, added up. */
  total(count: keyof Effort): number {
    let total = 0;
    for (const effort of this.efforts.values()) total += effort[count];
    return total;
  }

  add(worker: WorkerLink): void {
    this.setup.quotas.workerCount = this.workers.push(worker);
    if (this.workers.length === 2) this.workers[0].send({ kind: "favour-order" });
  }

  stateOf(worker: WorkerLink): WorkerState | undefined {
    return this.jobs.get(worker)?.state;
  }

  get isAnyRunning(): boolean {
    return this.workers.some((worker) => this.stateOf(worker) === "running");
  }

  haltAll(): void {
    for (const worker of this.jobs.keys()) worker.send({ kind: "halt" });
  }

  collect(): void {
    for (const worker of this.workers) for (const report of worker.collect()) this.note(worker, report);
  }

  private note(worker: WorkerLink, report: Report): void {
    const { list } = this;
    const { state, donations, findings, floor } = report;
    this.efforts.set(worker, report.effort);
    this.mostWork = Math.max(this.mostWork, report.totalWork);
    if (floor) list.raiseFloor(floor);
    const job = this.jobs.get(worker);
    if (job?.id !== report.job) return;
    job.state = state;
    if (job.task === list.tasks[0]) this.isLearning = report.isLearning;
    if (donations) [job.isAsked, job.hasRefused] = [false, donations.length === 0];
    const wasRacing = list.isRacing;
    if (job.task) list.record(job.task, report);
    else if (state === "finished") list.clear();
    else if (state === "exhausted") this.setup.proof?.end();
    if (findings && this.coversAll(job)) this.post.push({ from: worker, findings });
    if (state === "finished" || state === "exhausted") this.takeBack(worker, job);
    if (wasRacing && !list.isRacing) this.callOffAllBut(worker);
  }

  /** Whether a job takes in every other, so that what is true of its wanted solutions is true of theirs. */
  private coversAll({ task }: Job): boolean {
    return task === undefined || task.isRival || (this.list.isRacing && !this.setup.race?.isSplit);
  }

  private callOffAllBut(winner: WorkerLink): void {
    for (const worker of this.jobs.keys()) {
      if (worker === winner) continue;
      worker.send({ kind: "halt" });
      this.jobs.delete(worker);
    }
  }

  private takeBack(worker: WorkerLink, { task, state }: Job): void {
    task?.park(state === "finished" || task.isRival ? undefined : worker.frontier());
    this.jobs.delete(worker);
  }

  /** Gives the commands that are due. The list must have released all that it can. */
  dispatch(): void {
    const { jobs } = this;
    const wantsProver = this.reviewProof();
    const rivalsWanted = this.reviewRace();
    for (const [worker, job] of jobs) this.supervise(worker, job);
    for (const { from, findings } of this.post.splice(0))
      for (const worker of jobs.keys()) if (worker !== from) worker.send({ kind: "receive", findings });
    const idle = this.workers.filter((worker) => !jobs.has(worker));
    const rivalsMissing = rivalsWanted - [...jobs.values()].filter(({ task }) => task?.isRival).length;
    for (let missing = wantsProver ? 1 : rivalsMissing; missing > 0; missing--) {
      const worker = idle.pop();
      if (worker) this.start(worker, wantsProver ? undefined : this.list.addRival());
      else this.recall(this.list.tasks.findLast((task) => task.worker && !task.isRival)?.worker);
    }
    let unused = 0;
    for (const worker of idle) {
      const task = this.nextTask();
      if (task) this.start(worker, task);
      else unused++;
    }
    if (unused > 0) this.steal(unused);
  }

  /** Recalls the prover if it is no longer wanted, and tells whether one is wanted that is not there. */
  private reviewProof(): boolean {
    const { list } = this;
    const { proof } = this.setup;
    if (!proof || this.workers.length < 2) return false;
    if (list.solutions > 0 && !list.best) proof.end();
    proof.review(this.mostWork, list.progress(), this.isLearning);
    const prover = this.workers.find((worker) => this.jobs.has(worker) && !this.jobs.get(worker)?.task);
    if (!proof.isWanted) this.recall(prover);
    return proof.isWanted && !prover;
  }

  /** Recalls the rivals if they are no longer wanted, and tells how many are. */
  private reviewRace(): number {
    const { list, workers } = this;
    const { race } = this.setup;
    if (!list.isRacing || workers.length < 2) return 0;
    const wasSplit = race?.isSplit;
    race?.review(this.mostWork, list.progress(), this.isLearning);
    if (race?.isSplit && !wasSplit) list.tasks[0].worker?.send({ kind: "keep-order" });
    if (race?.wantsRivals !== false) return workers.length - 1;
    for (const task of list.tasks) if (task.isRival) this.recall(task.worker);
    return 0;
  }

  private recall(worker: WorkerLink | undefined): void {
    const job = worker && this.jobs.get(worker);
    if (!job || job.isRecalled) return;
    job.isRecalled = true;
    worker.send({ kind: "halt" });
  }

  private supervise(worker: WorkerLink, job: Job): void {
    const { list } = this;
    const { task } = job;
    const best = this.boundFor(task);
    if (best && isCheaper(best, job.bound)) worker.send({ kind: "tighten", best });
    job.bound = best;
    if (!job.publishes && this.jobs.size > 1 && this.coversAll(job)) {
      job.publishes = true;
      worker.send({ kind: "publish" });
    }
    if (job.state === "running") return;
    const quota = this.quotaFor(task);
    if (!job.isRecalled && quota.solutions > 0 && (job.state === "halted" || !task || list.isDue(task))) {
      job.state = "running";
      worker.send({ kind: "go", quota });
    } else this.takeBack(worker, job);
  }

  private boundFor(task: Task | undefined): Costs | undefined {
    return task ? this.list.boundFor(task) : this.list.best;
  }

  private quotaFor(task: Task | undefined): Quota {
    return task ? this.setup.quotas.of(task) : UNLIMITED;
  }

  /** The earliest that waits. If that one has already run too far ahead, it is better to steal from those before it. */
  private nextTask(): Task | undefined {
    const { list } = this;
    const task = list.tasks.find((it) => it.isWaiting);
    if (!task || list.isDue(task)) return task;
    if (task.isParked && this.victims().some(([, job]) => !job.hasRefused)) return undefined;
    return this.quotaFor(task).solutions > 0 ? task : undefined;
  }

  private start(worker: WorkerLink, task: Task | undefined): void {
    const id = this.nextId++;
    const bound = this.boundFor(task);
    const assignment: Assignment = { path: task?.rest ?? [], best: bound, plan: this.planFor(task) };
    if (task) task.worker = worker;
    this.jobs.set(worker, {
      id,
      task,
      bound,
      state: "running",
      isAsked: false,
      hasRefused: false,
      publishes: false,
      isRecalled: false,
    });
    worker.send({ kind: "start", job: id, assignment, mayBeFirst: this.list.solutions === this.earlierSolutions });
    worker.send({ kind: "go", quota: this.quotaFor(task) });
  }

  private planFor(task: Task | undefined): Plan {
    const { list } = this;
    if (!task) return "free";
    if (!this.setup.isFree) return this.setup.proof && this.workers.length === 1 ? "both" : "ordered";
    // Free search would go back over what the open steps have passed. That does no harm if it gave no solution to repeat.
    const hasPassedSolutions = (this.earlierSolutions > 0 || task.hasFoundAny) && task.rest?.some((step) => step.open);
    if (hasPassedSolutions && !list.best) return "ordered";
    return task.isRival ? "free" : this.setup.race?.isSplit ? "ordered" : "both";
  }

  /** Those whose donations would come before every task that waits, in order. */
  private victims(): [WorkerLink, Job][] {
    const victims: [WorkerLink, Job][] = [];
    for (const { worker, isWaiting, isRival } of this.list.tasks) {
      if (isWaiting || isRival) break;
      if (worker) victims.push([worker, this.jobs.get(worker) as Job]);
    }
    return victims;
  }

  private steal(wanted: number): void {
    let needed = wanted;
    for (const [worker, job] of this.victims()) {
      // A donation would only wait if there is no room for its solutions.
      if (needed === 0 || this.setup.quotas.after(job.task as Task) <= 0) return;
      if (!job.hasRefused) needed--;
      if (!job.isAsked) worker.send({ kind: "donate", near: this.list.isOrdered });
      job.isAsked = true;
    }
  }
}
