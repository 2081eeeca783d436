import { createHash } from "node:crypto";
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, realpathSync, truncateSync } from "node:fs";
import { UsageError } from "../../core/errors.js";
import { counted } from "../../core/printable.js";
import { IS_WINDOWS } from "../process/platform.js";
import { fileError } from "../streams/messages.js";
import { Output } from "../streams/output.js";
import type { Checkpoint, OutputMark } from "./checkpoint-file.js";
import { openLocked } from "./file-lock.js";
import { syncName } from "./sync.js";

const NEWLINE = 10;
const CHUNK_SIZE = 2 ** 20;
/** A mark vouches for this many bytes before it. A digest of the whole file would have every resumption read it. */
const TAIL = 2 ** 12;

/** The file of `--output`, locked. A checkpoint marks a place in it, and a resumed run cuts it back to there. */
export class OutputFile {
  readonly output: Output;

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
  ) {
    this.output = new Output(descriptor, path);
  }

  /** Changes nothing in the file yet. */
  static async open(path: string): Promise<OutputFile> {
    const file = new OutputFile(path, await openLocked(path));
    syncName(realpathSync(path));
    return file;
  }

  /** The present end of the file. */
  mark(): OutputMark {
    return this.markAt(fstatSync(this.descriptor).size);
  }

  cutTo(bytes: number): void {
    try {
      // There a descriptor that appends may not truncate.
      if (IS_WINDOWS) truncateSync(this.path, bytes);
      else ftruncateSync(this.descriptor, bytes);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }

  /** Where the solutions that a checkpoint counts end. Throws if the file does not hold them. */
  endOfSolutions({ standing: { solutions }, output: mark }: Checkpoint, checkpointPath: string): number {
    if (solutions === 0) return 0;
    // Without a mark, the earlier runs wrote to standard output.
    const end = mark?.bytes
      ? this.markAt(mark.bytes).tail === mark.tail
        ? mark.bytes
        : undefined
      : this.scan(solutions);
    if (end !== undefined) return end;
    throw new UsageError(
      `cannot resume: ${this.path} does not hold the ${counted(solutions, "solution")} that ${checkpointPath} ` +
        "counts; restore it, or remove the checkpoint to start over",
    );
  }

  private markAt(bytes: number): OutputMark {
    const tail = this.read(Math.max(0, bytes - TAIL), Math.min(bytes, TAIL));
    return { bytes, tail: createHash("sha256").update(tail).digest("hex").slice(0, 16) };
  }

  /** The end of line `index`, if that line is the solution with this index: then none before it is lost or repeated. */
  private scan(index: number): number | undefined {
    let [lines, start] = [0, 0];
    for (let offset = 0, chunk = this.read(0, CHUNK_SIZE); chunk.length > 0; chunk = this.read(offset, CHUNK_SIZE)) {
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) {
        if (++lines === index) {
          const opening = `{"type":"solution","index":${index},`;
          return this.read(start, opening.length).toString() === opening ? offset + at + 1 : undefined;
        }
        start = offset + at + 1;
      }
      offset += chunk.length;
    }
    return undefined;
  }

  private read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    try {
      return buffer.subarray(0, readSync(this.descriptor, buffer, 0, length, position));
    } catch (error) {
      throw fileError("read", this.path, error);
    }
  }
}

/** Whether standard output is a file that may end in the middle of a line. */
export function standardOutputMayBeBroken(): boolean {
  const status = fstatSync(1);
  if (!status.isFile() || status.size === 0) return false;
  try {
    const descriptor = openSync("/dev/stdout", "r");
    const last = Buffer.alloc(1);
    readSync(descriptor, last, 0, 1, status.size - 1);
    closeSync(descriptor);
    return last[0] !== NEWLINE;
  } catch {
    return true; // Only Linux lets us look. An empty line does less harm than a lost solution.
  }
}
