import type { WorkerPool } from "../protocol.js";

/** Leaves a run to the thread that it began on. */
export const NO_THREADS: WorkerPool = { poll: async () => [], close() {} };
