import { UsageError } from "../../core/errors.js";
import type { Model } from "../../ir/model.js";
import { CheckpointFormat } from "../../run/checkpoint.js";
import type { Run } from "../../run/run.js";
import type { Standing } from "../../run/standing.js";
import type { SearchOptions } from "../../search/options.js";
import { warn } from "../streams/messages.js";
import type { Output } from "../streams/output.js";
import { type Checkpoint, CheckpointFile } from "./checkpoint-file.js";
import { type OutputFile, standardOutputMayBeBroken } from "./output-file.js";

interface Target {
  readonly output: Output;
  /** The file behind `output`, if the run owns it. */
  readonly file?: OutputFile;
  /** False if solutions are only counted. */
  readonly getsSolutions: boolean;
}

/** Keeps a checkpoint in step with the solutions that have been written. */
export class Checkpointing {
  /** Solutions may have been written that the checkpoint does not count. */
  isBehind = false;
  /** The checkpoint holds the whole answer. */
  isFinished = false;
  private target: Target | undefined;

  private constructor(
    private readonly file: CheckpointFile,
    private readonly found: Checkpoint,
  ) {}

  static async open(path: string, model: Model, options: SearchOptions): Promise<Checkpointing> {
    const file = await CheckpointFile.open(path, new CheckpointFormat(model, options));
    process.once("exit", () => file.close());
    return new Checkpointing(file, file.load());
  }

  /** Where this run starts. */
  get from(): Standing {
    return this.found.standing;
  }

  /** Undoes, or else reports, what an earlier run wrote after its last save. */
  async resume(target: Target): Promise<void> {
    const { found } = this;
    const { path } = this.file;
    const { output, file, getsSolutions } = target;
    if (file) {
      if (!getsSolutions && found.output?.bytes)
        throw new UsageError(`${path} belongs to a file of solutions, so --count cannot be used with --output`);
      file.cutTo(getsSolutions ? file.endOfSolutions(found, path) : 0);
    } else if (found.writing && getsSolutions) {
      warn(
        `minion-solve: the last run with ${path} ended abruptly, so solutions from index ` +
          `${found.standing.solutions + 1} on may be repeated, and its last line cut off; --output prevents that`,
      );
      // Otherwise the first new solution would be lost in the broken line.
      if (standardOutputMayBeBroken()) output.write("\n");
    }
    this.target = target;
    this.isBehind = getsSolutions;
    // A file that cannot be written should show now, and not hours on.
    await this.save(found.standing);
  }

  async save(standing: Standing, writing = this.isBehind): Promise<void> {
    // A checkpoint may count only solutions that a power cut cannot take.
    await this.target?.output.sync();
    this.file.save({ standing, output: this.target?.file?.mark(), writing: writing || undefined });
  }

  /** The last save, of a run that has ended. */
  async finish(run: Run): Promise<void> {
    await this.save(run.standing(), false);
    this.isBehind = false;
    this.isFinished = run.status !== "stopped";
    this.file.close();
  }
}
