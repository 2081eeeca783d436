import type { WorkerPool } from "../protocol.js";
import { NO_THREADS } from "./no-threads.js";

export const startThreads = (): WorkerPool => NO_THREADS;
