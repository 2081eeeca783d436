// Writing that survives a power cut.
import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { mayBeInUse } from "../process/platform.js";

/** In milliseconds. */
const PATIENCE = 10_000;
const RETRY_DELAY = 20;

/** Waits until the disk has all of an open file, if it is of a kind that can be synced. */
export function sync(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!["EINVAL", "ENOTSUP", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

/** Waits until the disk has a file's name, which is part of its folder. */
export function syncName(path: string): void {
  let folder: number;
  try {
    folder = openSync(dirname(path), "r");
  } catch {
    return; // A folder can be writable without being readable.
  }
  try {
    sync(folder);
  } finally {
    closeSync(folder);
  }
}

/** Windows will not replace a file that some program has open. */
function renameWhenFree(from: string, to: string): void {
  for (const end = Date.now() + PATIENCE; ; ) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!mayBeInUse(error) || Date.now() >= end) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_DELAY);
    }
  }
}

/** At every moment the file is whole: the old one or the new. */
export function replaceFile(path: string, text: string): void {
  const draft = `${path}.new.tmp`;
  try {
    rmSync(draft, { force: true });
    const descriptor = openSync(draft, "wx");
    try {
      writeFileSync(descriptor, text);
      sync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameWhenFree(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
  syncName(path);
}
