import { EOL } from "node:os";
import { finished } from "node:stream/promises";
import ndjson from "ndjson";
import type { Output } from "./output.js";

/** Writes a record as a line of JSON. Await what it gives, so that a slow reader holds the writer back. */
export type WriteRecord = (record: object) => Promise<void> | undefined;

/**
 * Has `produce` write records. Whatever it wrote reaches the output, even if it then fails.
 * Not for a whole model: on a million constraints, ndjson takes three times as long as `JSON.stringify`.
 */
export async function writeRecords(output: Output, produce: (write: WriteRecord) => Promise<void>): Promise<void> {
  let hasRoom = true;
  const lines = ndjson.stringify().on("data", (line: string) => {
    // ndjson ends a line in the system's way, but a stream is the same bytes everywhere.
    hasRoom = output.writeLine(line.slice(0, -EOL.length));
  });
  try {
    await produce((record) => {
      lines.write(record);
      return hasRoom ? undefined : output.flush();
    });
  } finally {
    await finished(lines.end());
  }
}
