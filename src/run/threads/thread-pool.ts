import { availableParallelism, freemem } from "node:os";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Model } from "../../ir/model.js";
import type { Path } from "../../search/path.js";
import type { Command, Report, WorkerLink, WorkerPool, WorkerSetup } from "../protocol.js";
import type { SetupMessage, WorkerMessage } from "./messages.js";
import { packModel } from "./model-transfer.js";

/** What a thread takes before it has a model, in bytes. */
const THREAD_MEMORY = 2 ** 25;
/** The longest wait for news, in milliseconds, so that limits and signals are noticed. */
const NAP = 20;

/** The worker's bundle lies beside every other, and the sources use the built one. */
const WORKER_FILE = join(__dirname, __filename.endsWith(".ts") ? "../../../dist" : ".", "worker.cjs");

/** One for each core, as far as half of the free memory allows: each holds its own copy of the model. */
function automaticThreads(): number {
  const heap = getHeapStatistics();
  const each = THREAD_MEMORY + heap.used_heap_size + heap.external_memory;
  return Math.min(availableParallelism(), 1 + Math.floor(freemem() / 2 / each));
}

class ThreadLink implements WorkerLink {
  // Left to itself, Node would pass on the program's flags and open its standard streams.
  readonly worker = new Worker(WORKER_FILE, { execArgv: [], stdout: true, stderr: true });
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
  private readonly links: ThreadLink[];
  private packing: Generator<void, Uint8Array> | undefined;
  private readonly arrivals: WorkerLink[] = [];
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  /** Starts a thread for each setup. */
  constructor(
    model: Model,
    private readonly setups: readonly WorkerSetup[],
  ) {
    this.links = setups.map(() => this.startThread());
    if (setups.length > 0) this.packing = packModel(model);
  }

  private startThread(): ThreadLink {
    const link = new ThreadLink();
    const fail = (cause: unknown): void => {
      this.failure ??= new Error(`a search thread died: ${cause}`, { cause });
      this.wake?.();
    };
    link.worker
      .on("message", (message: WorkerMessage) => {
        if (message === "ready") this.arrivals.push(link);
        else link.receive(message);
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
    await (isIdle ? this.news() : new Promise(setImmediate));
    if (this.failure) throw this.failure;
    const packed = this.packing?.next();
    if (packed?.done) {
      this.packing = undefined;
      for (const [i, { worker }] of this.links.entries())
        worker.postMessage({ ...this.setups[i], packedModel: packed.value } satisfies SetupMessage);
    }
    return this.arrivals.splice(0);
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
    for (const { worker } of this.links) void worker.terminate();
  }
}

/** Starts all but the first of some threads, or by default of as many as the machine has room for. */
export function startThreads(
  model: Model,
  threads: number | undefined,
  setupOf: (thread: number) => WorkerSetup,
): WorkerPool {
  const setups = Array.from({ length: (threads ?? automaticThreads()) - 1 }, (_, i) => setupOf(i + 1));
  return new ThreadPool(model, setups);
}
