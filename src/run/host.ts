import type { Model } from "../ir/model.js";
import type { WorkerPool, WorkerSetup } from "./protocol.js";

/** All that makes one run differ from the next. Tests put a seeded one in its place. */
export interface Host {
  /** In milliseconds. */
  now(): number;
  /** Starts all but the first of some workers, or by default of as many as the machine has room for. */
  startWorkers(model: Model, count: number | undefined, setupOf: (thread: number) => WorkerSetup): Promise<WorkerPool>;
}

export const MACHINE: Host = {
  now: () => performance.now(),
  async startWorkers(model, count, setupOf) {
    // Loaded late, so that short runs pay nothing for threads.
    const { startThreads } = await import("./threads/thread-pool.js");
    return startThreads(model, count, setupOf);
  },
};
