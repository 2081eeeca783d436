// The program of a worker thread. The build bundles it as dist/worker.cjs.
import { type MessagePort, parentPort } from "node:worker_threads";
import { Solver } from "../../search/solver.js";
import { THRESHOLDS } from "../../tuning/thresholds.js";
import { Pacer } from "../pacer.js";
import type { Command } from "../protocol.js";
import { SearchWorker } from "../search-worker.js";
import type { SetupMessage, WorkerMessage } from "./messages.js";
import { unpackModel } from "./model-transfer.js";

/** With nothing else to tell, a worker reports its nodes once in this many steps. */
const QUIET_STEPS = 16;

const port = parentPort as MessagePort;
const post = (message: WorkerMessage): void => port.postMessage(message);

function serve(worker: SearchWorker): void {
  let isScheduled = false;
  let steps = 0;
  // Commands arrive between steps.
  const schedule = (): void => {
    if (!isScheduled) setImmediate(step);
    isScheduled = true;
  };
  const step = (): void => {
    isScheduled = false;
    const report = worker.step();
    if (!report) return;
    if (report.state !== "running") post({ ...report, rest: worker.solver.frontier() });
    else if (report.count > 0 || report.donations || report.findings || ++steps % QUIET_STEPS === 0) post(report);
    schedule();
  };
  port.on("message", (command: Command) => {
    worker.obey(command);
    schedule();
  });
  post("ready");
}

port.once("message", async ({ packedModel, options, pinned, ...setup }: SetupMessage) => {
  const pacer = new Pacer();
  // The run has proved long, so there is no point in warming up JavaScript.
  const thresholds = options.thresholds ?? { ...THRESHOLDS, firstKernel: 0 };
  const solver = (await pacer.complete(
    Solver.create(unpackModel(packedModel), { ...options, thresholds }, { pinned }),
  )) as Solver;
  await pacer.complete(solver.prepare());
  serve(new SearchWorker(solver, setup));
});
