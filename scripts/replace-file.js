import { renameSync, rmSync, writeFileSync } from "node:fs";

/** Replaces a file in one step, so that a command which starts during the build never reads half of it. */
export function replaceFile(path, content) {
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, content);
  try {
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary);
    // Windows will not replace a file that some program has open, but may let it be written.
    if (process.platform !== "win32") throw error;
    writeFileSync(path, content);
  }
}
