import { closeSync, fstatSync, openSync, writeFileSync } from "node:fs";
import { sync } from "../durable/sync.js";
import { withNullDevice } from "../process/platform.js";
import { handover } from "../supervision/handover.js";
import { fileError } from "./messages.js";
import { watchReader } from "./reader-watch.js";

const STANDARD_OUTPUT = 1;
const BUFFER_SIZE = 2 ** 16;
/** How a write says that its reader has gone. macOS adds ENOTCONN, and Windows EOF. */
const NO_READER = ["EPIPE", "ECONNRESET", "ENOTCONN", "EOF"];

const unclosed = new Set<Output>();
let produced = 0;

/** How many characters the command has given to standard output. */
export const standardOutputLength = (): number => produced;

/** A command that was started again produces its output from the beginning, and the first part is out already. */
function unwritten(text: string): string {
  const repeated = (handover?.written ?? 0) - produced;
  produced += text.length;
  return repeated > 0 ? text.slice(repeated) : text;
}

export interface OutputOptions {
  /** Called once if the reader goes away; later writes are dropped. By default the process exits quietly. */
  readonly onReaderGone?: () => void;
  /** Keep what a file already holds. */
  readonly append?: boolean;
}

/** Gathers text, and writes it when there is a good amount or at the next turn of the event loop. */
export class Output {
  readonly isTerminal: boolean;
  /** Set where a write could block: a pipe, socket or terminal on standard output. */
  private readonly stream?: NodeJS.WriteStream;
  private pending = "";
  private scheduled = false;
  private broken = false;
  private written: Promise<void> = Promise.resolve();
  private failure?: Error;

  constructor(
    private readonly descriptor: number,
    private readonly name: string,
    private readonly onReaderGone: () => void = exitQuietly,
  ) {
    const status = fstatSync(descriptor);
    if (descriptor === STANDARD_OUTPUT && !status.isFile()) {
      this.stream = process.stdout.on("error", () => {}); // Each write's callback gets the error too.
      if (status.isFIFO()) watchReader(() => unclosed.has(this) && this.loseReader());
    }
    this.isTerminal = this.stream?.isTTY === true;
    unclosed.add(this);
  }

  /** False asks the caller to await `flush()` before it writes more, so that a slow reader holds it back. */
  write(text: string): boolean {
    this.pending += text;
    if (this.pending.length >= BUFFER_SIZE) this.send();
    else if (!this.scheduled) {
      this.scheduled = true;
      setImmediate(() => {
        this.scheduled = false;
        this.send();
      });
    }
    return this.stream === undefined || this.stream.writableLength < BUFFER_SIZE;
  }

  writeLine(line: string): boolean {
    return this.write(`${line}\n`);
  }

  /** Waits until the system has taken everything written so far. */
  async flush(): Promise<void> {
    this.send();
    await this.written;
    if (this.failure) throw this.failure;
  }

  /** Waits until, if this is a file, the disk has everything written so far. */
  async sync(): Promise<void> {
    await this.flush();
    try {
      if (!this.stream) sync(this.descriptor);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Whether some of what was written is waiting for a reader. */
  get isHeldUp(): boolean {
    return (this.stream?.writableLength ?? 0) > 0;
  }

  async close(): Promise<void> {
    await this.flush();
    if (!unclosed.delete(this) || this.descriptor === STANDARD_OUTPUT) return;
    try {
      closeSync(this.descriptor);
    } catch (error) {
      this.fail(error);
    }
  }

  private send(): void {
    const { stream } = this;
    const pending = this.descriptor === STANDARD_OUTPUT ? unwritten(this.pending) : this.pending;
    this.pending = "";
    if (pending === "" || this.broken) return;
    if (stream) {
      this.written = new Promise((done) => {
        stream.write(pending, (error) => {
          done();
          if (error) this.fail(error);
        });
      });
      return;
    }
    try {
      writeFileSync(this.descriptor, pending);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Thrown from a callback, the error still ends the command: `runProgram` catches it. */
  private fail(error: unknown): void {
    if (this.broken) return;
    const { code = "" } = error as NodeJS.ErrnoException;
    if (this.stream && NO_READER.includes(code)) {
      this.loseReader();
      return;
    }
    this.broken = true;
    this.failure = fileError("write", this.name, error);
    throw this.failure;
  }

  private loseReader(): void {
    if (this.broken) return;
    this.broken = true;
    this.onReaderGone();
  }
}

/** Closes every output, even if one of them fails. */
export async function closeOutputs(): Promise<void> {
  const results = await Promise.allSettled([...unclosed].map((output) => output.close()));
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

function exitQuietly(): void {
  closeOutputs().then(() => process.exit());
}

/** Opens a file, or standard output for `-`. Open standard output once, and before starting any thread. */
export function openOutput(path = "-", { onReaderGone, append }: OutputOptions = {}): Output {
  const name = path === "-" ? "standard output" : path;
  try {
    const descriptor = path === "-" ? STANDARD_OUTPUT : openSync(withNullDevice(path), append ? "a" : "w");
    return new Output(descriptor, name, onReaderGone);
  } catch (error) {
    throw fileError("write", name, error);
  }
}
