import { openSync, writeFileSync } from "node:fs";
import { constants, gzipSync } from "node:zlib";
import { UsageError } from "../../core/errors.js";
import type { Model } from "../../ir/model.js";
import { Prover } from "../../prover/prover.js";
import { statusOf } from "../durable/destination.js";
import { fileError } from "./messages.js";

function refuseOverwriting(path: string, others: Readonly<Record<string, string | undefined>>): void {
  const own = statusOf(path);
  for (const [role, other] of Object.entries(others)) {
    const status = other === undefined ? undefined : statusOf(other);
    if (own?.isFile() && status?.dev === own.dev && status.ino === own.ino)
      throw new UsageError(`--proof would overwrite the ${role}`);
  }
}

/**
 * Empties the file, so that no earlier proof is taken for this run's, and with a model, starts a proof in it.
 * Search waits for each write, so nothing piles up. Each is a gzip member of its own.
 */
export function openProof(path: string, files: { file: string; output: string }, model?: Model): Prover | undefined {
  if (path === "-") throw new UsageError("--proof needs the name of a file, since standard output is for solutions");
  refuseOverwriting(path, { model: files.file, output: files.output === "-" ? undefined : files.output });
  const writing = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw fileError("write", path, error);
    }
  };
  const descriptor = writing(() => openSync(path, "w"));
  const packed = (text: string): string | Buffer =>
    path.endsWith(".gz") ? gzipSync(text, { level: constants.Z_BEST_SPEED }) : text;
  return model && new Prover(model, (text) => writing(() => writeFileSync(descriptor, packed(text))));
}
