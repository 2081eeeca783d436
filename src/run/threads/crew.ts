import { availableParallelism, freemem } from "node:os";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Model } from "../../ir/model.js";
import type { Path } from "../../search/path.js";
import type { Hand } from "../hand.js";
import type { Order, Report } from "../searcher.js";
import type { Briefing, WorkerMessage } from "./messages.js";
import { packModel } from "./model-transfer.js";

/** What a thread takes before it has a model, in bytes. */
const THREAD_MEMORY = 2 ** 25;
/** The longest wait for news, in milliseconds, so that limits and signals are noticed. */
const NAP = 20;

/** The worker's bundle lies beside every other, and the sources use the built one. */
const WORKER_FILE = join(__dirname, __filename.endsWith(".ts") ? "../../../dist" : ".", "worker.cjs");

/** One for each core, as far as half of the free memory allows: each holds its own copy of the model. */
export function automaticThreads(): number {
  const heap = getHeapStatistics();
  const each = THREAD_MEMORY + heap.used_heap_size + heap.external_memory;
  return Math.min(availableParallelism(), 1 + Math.floor(freemem() / 2 / each));
}

class RemoteHand implements Hand {
  // Left to itself, Node would pass on the program's flags and open its standard streams.
  readonly worker = new Worker(WORKER_FILE, { execArgv: [], stdout: true, stderr: true });
  readonly reports: Report[] = [];
  private job = 0;
  private rest: Path | undefined;

  receive(report: Exclude<WorkerMessage, "ready">): void {
    this.reports.push(report);
    if (report.job === this.job && report.state !== "running") this.rest = report.rest;
  }

  send(order: Order): void {
    if (order.kind === "start") [this.job, this.rest] = [order.job, order.path];
    this.worker.postMessage(order);
  }

  collect(): readonly Report[] {
    return this.reports.splice(0);
  }

  frontier(): Path | undefined {
    return this.rest;
  }
}

/** The worker threads of one run. */
export class Crew {
  private readonly hands: RemoteHand[];
  private packing: Generator<void, Uint8Array> | undefined;
  private readonly arrivals: Hand[] = [];
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  /** Starts a thread for each briefing. */
  constructor(
    model: Model,
    private readonly briefings: readonly Omit<Briefing, "packedModel">[],
  ) {
    this.hands = briefings.map(() => this.hire());
    if (briefings.length > 0) this.packing = packModel(model);
  }

  private hire(): RemoteHand {
    const hand = new RemoteHand();
    const fail = (cause: unknown): void => {
      this.failure ??= new Error(`a search thread died: ${cause}`, { cause });
      this.wake?.();
    };
    hand.worker
      .on("message", (message: WorkerMessage) => {
        if (message === "ready") this.arrivals.push(hand);
        else hand.receive(message);
        this.wake?.();
      })
      .on("error", fail)
      .on("messageerror", fail)
      .on("exit", (code) => fail(`it exited with code ${code}`))
      // A run that its caller abandons must not keep the program alive.
      .unref();
    return hand;
  }

  /** Call between steps. Gives the threads that have become ready, and throws if one has died. */
  tend(): Hand[] {
    if (this.failure) throw this.failure;
    const packed = this.packing?.next();
    if (packed?.done) {
      this.packing = undefined;
      for (const [i, { worker }] of this.hands.entries())
        worker.postMessage({ ...this.briefings[i], packedModel: packed.value } satisfies Briefing);
    }
    return this.arrivals.splice(0);
  }

  /** Resolves when a thread has something to say, or else soon. */
  news(): Promise<void> {
    if (this.hands.some((hand) => hand.reports.length > 0)) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, NAP);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  dismiss(): void {
    for (const { worker } of this.hands) void worker.terminate();
  }
}
