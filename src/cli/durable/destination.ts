import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { UsageError } from "../../core/errors.js";
import type { Model } from "../../ir/model.js";
import type { SearchOptions } from "../../search/options.js";
import { EXIT_STOPPED } from "../process/exit-codes.js";
import type { Interruption } from "../process/interruption.js";
import { withNullDevice } from "../process/platform.js";
import { warn } from "../streams/messages.js";
import { type Output, openOutput } from "../streams/output.js";
import type { Checkpointing } from "./checkpointing.js";
import type { OutputFile } from "./output-file.js";

/** The flags of minion-solve that say what it reads and writes. */
interface Files {
  readonly file: string;
  readonly output: string;
  readonly checkpoint?: string;
  readonly count?: boolean;
}

/** In big integers, since on Windows the numbers of two files can round to one double. */
export function statusOf(path: string): BigIntStats | undefined {
  try {
    return path === "-" ? fstatSync(0, { bigint: true }) : statSync(withNullDevice(path), { bigint: true });
  } catch {
    return undefined; // Opening it will say what is wrong.
  }
}

/** Where minion-solve writes: standard output or a file of its own, and perhaps a checkpoint. */
export class Destination {
  checkpointing: Checkpointing | undefined;
  private opened: Output | undefined;

  constructor(
    private readonly files: Files,
    private readonly interruption: Interruption,
  ) {
    if (files.output === "-") this.opened = openOutput("-", { onReaderGone: () => this.loseReader() });
  }

  /** Standard output, unless `open` has opened a file. */
  get output(): Output {
    this.opened ??= openOutput();
    return this.opened;
  }

  /** Without the model there is no telling whose checkpoint it is, so that and its output are left alone. */
  async open(model: Model | undefined, options: SearchOptions): Promise<void> {
    const { checkpoint, output, count } = this.files;
    if (checkpoint === undefined) {
      if (output !== "-") (await this.openFile())?.cutTo(0);
      return;
    }
    if (!model) return;
    const { Checkpointing } = await import("./checkpointing.js");
    this.checkpointing = await Checkpointing.open(checkpoint, model, options);
    const file = output === "-" ? undefined : await this.openFile();
    await this.checkpointing.resume({ output: this.output, file, getsSolutions: !count });
    this.interruption.mayCutShort = () => this.mayCutShort();
  }

  private async openFile(): Promise<OutputFile | undefined> {
    const { file: input, output: path, checkpoint } = this.files;
    if (statusOf(path)?.isFile() === false) {
      if (checkpoint) throw new UsageError(`with --checkpoint, --output takes a regular file, and ${path} is none`);
      this.opened = openOutput(path);
      return undefined;
    }
    const { OutputFile } = await import("./output-file.js");
    const file = await OutputFile.open(path);
    const { dev, ino } = statSync(path, { bigint: true });
    for (const [role, other] of Object.entries({ model: input, checkpoint })) {
      const status = other === undefined ? undefined : statusOf(other);
      if (status?.dev === dev && status.ino === ino) throw new UsageError(`--output would overwrite the ${role}`);
    }
    this.opened = file.output;
    return file;
  }

  /** The last checkpoint is worth waiting for, but a reader that has stopped reading is not. */
  private mayCutShort(): boolean {
    if (!this.output.isHeldUp) return false;
    if (this.checkpointing?.isBehind)
      warn(
        "minion-solve: the reader is not reading, so there is no last checkpoint; the next run may repeat solutions",
      );
    return true;
  }

  /** Exiting at once keeps a checkpoint from counting solutions that had no reader. */
  private loseReader(): void {
    const { checkpoint } = this.files;
    if (checkpoint === undefined || this.checkpointing?.isFinished) process.exit();
    warn(`minion-solve: stopped, as the reader has gone; ${checkpoint} holds the work that remains`);
    process.exit(EXIT_STOPPED);
  }
}
