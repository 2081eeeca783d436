import { readFileSync, realpathSync, statSync } from "node:fs";
import { UsageError } from "../../core/errors.js";
import { RecordError } from "../../ir/record-error.js";
import { atLeast, flag, isObject, object, text } from "../../ir/shapes.js";
import type { CheckpointFormat } from "../../run/checkpoint.js";
import { BEGINNING, type Standing } from "../../run/standing.js";
import { withNullDevice } from "../process/platform.js";
import { fileError } from "../streams/messages.js";
import { lockThrough } from "./file-lock.js";
import { replaceFile } from "./sync.js";

/** A place in the file of `--output`: its offset, and a digest of the bytes just before it. */
export interface OutputMark {
  readonly bytes: number;
  readonly tail: string;
}

/** Where a search stands, and what became of its solutions. */
export interface Checkpoint {
  readonly standing: Standing;
  /** Where the solutions that `standing` counts end. */
  readonly output?: OutputMark;
  /** The run went on after this save, and may have written more. */
  readonly writing?: boolean;
}

const WRITTEN = object({}, { output: object({ bytes: atLeast(0), tail: text }), writing: flag });

function parse(json: string, format: CheckpointFormat): Checkpoint {
  let record: unknown;
  try {
    record = JSON.parse(json);
  } catch {
    // The format says what is wrong.
  }
  if (!isObject(record)) return { standing: format.read(json) };
  const { output, writing, ...rest } = record;
  const standing = format.read(JSON.stringify(rest));
  const written = { ...(output !== undefined && { output }), ...(writing !== undefined && { writing }) };
  WRITTEN(written, 0);
  return { standing, ...written } as Checkpoint;
}

/** The file of `--checkpoint`. At every moment it holds one whole checkpoint, and one run at most has it open. */
export class CheckpointFile {
  private constructor(
    readonly path: string,
    /** Where the path leads, if it is a link. */
    private readonly target: string,
    private readonly format: CheckpointFormat,
    private unlock: (() => void) | undefined,
  ) {}

  static async open(path: string, format: CheckpointFormat): Promise<CheckpointFile> {
    let target = path;
    try {
      const status = statSync(withNullDevice(path), { throwIfNoEntry: false });
      // Saving renames a new file over this one, which must not happen to a device or a link.
      if (status && !status.isFile()) throw new UsageError(`cannot resume from ${path}: it is not a regular file`);
      if (status) target = realpathSync(path);
    } catch (error) {
      throw error instanceof UsageError ? error : fileError("read", path, error);
    }
    // A lock on the file itself would be gone with the first save.
    return new CheckpointFile(path, target, format, await lockThrough(`${target}.lock`, path));
  }

  /** Where the last run stopped. A missing or empty file stands for the beginning. */
  load(): Checkpoint {
    try {
      if (!statSync(this.target, { throwIfNoEntry: false })?.size) return { standing: BEGINNING };
      return parse(readFileSync(this.target, "utf8"), this.format);
    } catch (error) {
      if (error instanceof RecordError) throw new UsageError(`cannot resume from ${this.path}: ${error.reason}`);
      throw fileError("read", this.path, error);
    }
  }

  save({ standing, ...written }: Checkpoint): void {
    const record = { ...JSON.parse(this.format.write(standing)), ...written };
    try {
      replaceFile(this.target, `${JSON.stringify(record)}\n`);
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }

  close(): void {
    this.unlock?.();
    this.unlock = undefined;
  }
}
