import type { Model } from "../ir/model.js";
import type { WorkerPool, WorkerSetup } from "./protocol.js";
import { NO_THREADS } from "./threads/no-threads.js";

/** All that makes one run differ from the next. Tests put a seeded one in its place. */
export interface Host {
  /** In milliseconds. */
  now(): number;
  /** Starts all but the first of some workers, or by default of as many as the machine has room for. */
  startWorkers(model: Model, count: number | undefined, setupOf: (thread: number) => WorkerSetup): Promise<WorkerPool>;
}

export const MACHINE: Host = {
  // Node would load a dozen modules for `performance`.
  now: Date.now,
  async startWorkers(model, count, setupOf) {
    // Loaded late, so that short runs pay nothing for threads. In a user's bundle, Node's modules may be out of reach.
    const threads = await import("./threads/thread-pool.js").catch(() => undefined);
    return threads?.startThreads(model, count, setupOf) ?? NO_THREADS;
  },
};
