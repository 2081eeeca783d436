import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { nextTurn } from "../../core/next-turn.js";
import { isOutOfMemory } from "../../core/out-of-memory.js";
import type { Model } from "../../ir/model.js";
import type { Path } from "../../search/path.js";
import type { Command, Report, WorkerLink, WorkerPool, WorkerSetup } from "../protocol.js";
import type { SetupMessage, WorkerMessage } from "./messages.js";
import { packModel } from "./model-transfer.js";
import { NO_THREADS } from "./no-threads.js";
import { addressSpaceLimit } from "./resources.js";
import { measureRoom, threadCount } from "./thread-count.js";

/** The longest wait for news, in milliseconds, so that limits and signals are noticed. */
const NAP = 20;

/** The text of worker.ts's bundle, which the build puts into the library. */
declare const WORKER_SOURCE: string | undefined;

function startWorker(): Worker {
  // Left to itself, Node would pass on the program's flags and open its standard streams.
  const options = { execArgv: [], stdout: true, stderr: true };
  // Some versions of V8 reserve half a gigabyte for code.
  const resourceLimits = addressSpaceLimit() < Infinity ? { codeRangeSizeMb: 64 } : {};
  if (typeof WORKER_SOURCE === "string") return new Worker(WORKER_SOURCE, { ...options, resourceLimits, eval: true });
  // For the commands, the bundle lies beside theirs. The sources use the built one.
  const file = join(__dirname, __filename.endsWith(".ts") ? "../../../dist" : ".", "worker.cjs");
  return new Worker(file, { ...options, resourceLimits });
}

const lacksResources = (error: unknown): boolean =>
  isOutOfMemory(error) || (error as NodeJS.ErrnoException).code === "ERR_WORKER_INIT_FAILED";

class ThreadLink implements WorkerLink {
  readonly worker = startWorker();
  readonly reports: Report[] = [];
  private job = 0;
  private rest: Path | undefined;

  receive(report: Exclude<WorkerMessage, "ready">): void {
    this.reports.push(report);
    if (report.job === this.job && report.state !== "running") this.rest = report.rest;
  }

  send(command: Command): void {
    if (command.kind === "start") [this.job, this.rest] = [command.job, command.assignment.path];
    this.worker.postMessage(command);
  }

  collect(): readonly Report[] {
    return this.reports.splice(0);
  }

  frontier(): Path | undefined {
    return this.rest;
  }
}

/** The worker threads of one run. */
class ThreadPool implements WorkerPool {
  private readonly links: ThreadLink[] = [];
  private packing: Generator<void, Uint8Array> | undefined;
  private readonly arrivals: WorkerLink[] = [];
  private isClosed = false;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  /** Starts a thread for each setup, or as many as the system allows. */
  constructor(
    model: Model,
    private readonly setups: readonly WorkerSetup[],
  ) {
    try {
      while (this.links.length < setups.length) this.links.push(this.startThread());
    } catch {
      // The system has no more threads to give, or Node has no permission for them.
    }
    if (this.links.length > 0) this.packing = packModel(model);
  }

  private startThread(): ThreadLink {
    const link = new ThreadLink();
    let state: "starting" | "ready" | "excused" = "starting";
    const fail = (cause: unknown): void => {
      // Until it is ready a thread has no task, so the run loses nothing with it.
      if (state === "starting" && lacksResources(cause)) state = "excused";
      if (state !== "excused" && !this.isClosed)
        this.failure ??= new Error(`a search thread died: ${cause}`, { cause });
      this.wake?.();
    };
    link.worker
      .on("message", (message: WorkerMessage) => {
        if (message === "ready") {
          state = "ready";
          this.arrivals.push(link);
        } else link.receive(message);
        this.wake?.();
      })
      .on("error", fail)
      .on("messageerror", fail)
      .on("exit", (code) => fail(`it exited with code ${code}`))
      // A run that its caller abandons must not keep the program alive.
      .unref();
    return link;
  }

  /** Throws if a thread has died. */
  async poll(isIdle: boolean): Promise<WorkerLink[]> {
    await (isIdle ? this.news() : nextTurn());
    if (this.failure) throw this.failure;
    try {
      this.sendModel();
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      this.close();
    }
    return this.arrivals.splice(0);
  }

  /** Packs some more of the model, and sends it to every thread once it is whole. */
  private sendModel(): void {
    const packed = this.packing?.next();
    if (!packed?.done) return;
    this.packing = undefined;
    for (const [i, { worker }] of this.links.entries())
      worker.postMessage({ ...this.setups[i], packedModel: packed.value } satisfies SetupMessage);
  }

  /** Resolves when a thread has something to say, or else soon. */
  private news(): Promise<void> {
    if (this.links.some((link) => link.reports.length > 0)) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, NAP);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  close(): void {
    this.isClosed = true;
    this.packing = undefined;
    for (const { worker } of this.links) void worker.terminate();
  }
}

/** Starts all but the first of some threads, or by default of as many as the machine has room for. */
export function startThreads(
  model: Model,
  threads: number | undefined,
  setupOf: (thread: number) => WorkerSetup,
): WorkerPool {
  const setups = Array.from({ length: threadCount(threads, measureRoom()) - 1 }, (_, i) => setupOf(i + 1));
  return setups.length > 0 ? new ThreadPool(model, setups) : NO_THREADS;
}
