import type { Term } from "../../core/term.js";
import type { SearchOptions } from "../../search/options.js";
import type { Path } from "../../search/path.js";
import type { Report } from "../searcher.js";

/** The first message to a worker. The rest are orders. */
export interface Briefing {
  readonly packedModel: Uint8Array;
  readonly options: SearchOptions;
  readonly pinned: readonly number[];
  readonly terms: readonly Term[];
}

/** A worker says that it is ready, and then reports. Whenever it stops, it adds what remains of its piece. */
export type WorkerMessage = "ready" | (Report & { readonly rest?: Path });
