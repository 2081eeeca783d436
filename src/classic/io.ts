import type { Report } from "./report.js";
import type { FileSwitch } from "./settings.js";
import type { Sink } from "./sink.js";

/** What a classic run needs from the process. */
export interface ClassicIo {
  readonly stdout: Sink;
  readonly files: Partial<Readonly<Record<FileSwitch, Sink>>>;
  /** Asks search to stop. */
  readonly signal: AbortSignal;
  readonly report: Report;
}
