import { renameSync, writeFileSync } from "node:fs";

/** Replaces a file in one step, so that a command which starts during the build never reads half of it. */
export function replaceFile(path, content) {
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, content);
  renameSync(temporary, path);
}
