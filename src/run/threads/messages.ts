import type { Path } from "../../search/path.js";
import type { Report, WorkerSetup } from "../protocol.js";

/** The first message to a worker. The rest are commands. */
export interface SetupMessage extends WorkerSetup {
  readonly packedModel: Uint8Array;
}

/** A worker says that it is ready, and then reports. Whenever it stops, it adds what remains of its task. */
export type WorkerMessage = "ready" | (Report & { readonly rest?: Path });
