import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { UsageError } from "../core/errors.js";
import { RecordError } from "../ir/record-error.js";
import { BEGINNING, type Standing } from "../run/agenda.js";
import type { CheckpointFormat } from "../run/checkpoint.js";
import { fileError } from "./messages.js";

/** The file of `--checkpoint`. At every moment it holds one whole checkpoint. */
export class CheckpointFile {
  /** Where the last run stopped. A missing or empty file stands for the beginning. */
  readonly standing: Standing;
  private target: string;

  constructor(
    private readonly path: string,
    private readonly format: CheckpointFormat,
  ) {
    this.target = path;
    try {
      this.standing = this.load();
    } catch (error) {
      if (error instanceof RecordError) throw new UsageError(`cannot resume from ${path}: ${error.reason}`);
      throw fileError("read", path, error);
    }
  }

  private load(): Standing {
    const status = statSync(this.path, { throwIfNoEntry: false });
    if (!status) return BEGINNING;
    // Saving renames a new file over this one, which must not happen to a device or a link.
    if (!status.isFile()) throw new RecordError("it is not a regular file");
    this.target = realpathSync(this.path);
    return status.size === 0 ? BEGINNING : this.format.read(readFileSync(this.target, "utf8"));
  }

  save(standing: Standing): void {
    const draft = `${this.target}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, this.format.write(standing), { flush: true });
      renameSync(draft, this.target);
    } catch (error) {
      rmSync(draft, { force: true });
      throw fileError("write", this.path, error);
    }
  }
}
